//! From a picked bond to the sites that decide its swap.

use super::Bits;
use crate::error::{Cancel, Result};
use crate::model::{Graph, HalfBond, Lattice, MAX_DEGREE, Model};

/// The sites at and around the two ends of a bond. Each half holds the z − 1 other neighbours of
/// one end and then that end itself; what follows is padding.
///
/// Sites are stored times [`Stencil::SCALE`], as the offset of their word in 8-byte units, because
/// CPUs scale an index by 8 for free and not by 64.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub struct Stencil(pub [[u32; MAX_DEGREE]; 2]);

impl Stencil {
    pub const SCALE: u32 = 8;
}

/// A graph, with what the kernel needs to find its way round it quickly.
#[derive(Debug)]
pub struct Wiring {
    graph: Graph,
    classes: Option<Classes>,
}

/// On a plain lattice, sites that lie alike with respect to the periodic edges have the same
/// stencils but for a shift. Reading those few from the fastest cache saves two of a pick's
/// fourteen cache lines.
#[derive(Debug)]
struct Classes {
    of_site: Vec<u8>,
    /// For each class and axis, the stencil less the picked site, in wrapping arithmetic.
    offsets: Vec<[Stencil; 4]>,
}

impl Wiring {
    pub fn build(model: &Model, seed: u64, cancel: &Cancel) -> Result<Self> {
        let graph = Graph::build(model, seed, cancel)?;
        let classes = model.shape().plain_lattice().map(|lattice| Classes::new(&graph, lattice, cancel));
        Ok(Self { classes: classes.transpose()?, graph })
    }

    #[inline]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Writes a stencil for each pick. The first z entries of each half are sites of the graph.
    #[inline(always)]
    pub(super) fn resolve<B: Bits>(&self, picks: &[HalfBond], stencils: &mut [Stencil]) {
        if let Some(Classes { of_site, offsets }) = &self.classes {
            for (pick, stencil) in picks.iter().zip(stencils) {
                let offsets = &offsets[usize::from(of_site[pick.site()])][pick.slot() % 4];
                *stencil = shifted(offsets, pick.site() as u32 * Stencil::SCALE);
            }
        } else {
            let degree = self.graph.degree();
            // Three passes, so that no read of the table waits for another.
            for pick in picks {
                B::prefetch(std::ptr::from_ref(self.graph.row(pick.site())).cast());
            }
            for (pick, stencil) in picks.iter().zip(&mut *stencils) {
                write_half(&self.graph, degree, *pick, &mut stencil.0[0]);
                B::prefetch(std::ptr::from_ref(self.graph.row(self.graph.other_end(*pick).site())).cast());
            }
            for (pick, stencil) in picks.iter().zip(stencils) {
                write_half(&self.graph, degree, self.graph.other_end(*pick), &mut stencil.0[1]);
            }
        }
    }
}

#[inline(always)]
fn write_half(graph: &Graph, degree: usize, end: HalfBond, half: &mut [u32; MAX_DEGREE]) {
    let (row, last) = (graph.row(end.site()), (degree - 1) % MAX_DEGREE);
    for (entry, neighbour) in half.iter_mut().zip(row) {
        *entry = neighbour.site() as u32 * Stencil::SCALE;
    }
    half[end.slot()] = row[last].site() as u32 * Stencil::SCALE;
    half[last] = end.site() as u32 * Stencil::SCALE;
}

#[inline(always)]
fn shifted(stencil: &Stencil, shift: u32) -> Stencil {
    let mut moved = *stencil;
    for entry in moved.0.as_flattened_mut() {
        *entry = entry.wrapping_add(shift);
    }
    moved
}

impl Classes {
    fn new(graph: &Graph, lattice: Lattice, cancel: &Cancel) -> Result<Self> {
        // A stencil reaches one step back and two forward, so these are the places on an axis
        // from which it crosses the edge in different ways.
        let place = |coordinate: usize| match lattice.side - coordinate {
            1 => 3,
            2 => 2,
            _ => u8::from(coordinate > 0),
        };
        let mut of_site = Vec::with_capacity(graph.sites());
        let mut offsets = [None; 64];
        for site in 0..graph.sites() {
            cancel.check_at(site)?;
            let [x, y, z] = lattice.position(site).map(place);
            let class = x + 4 * y + 16 * z;
            of_site.push(class);
            offsets[usize::from(class)].get_or_insert_with(|| {
                [0, 1, 2, 3].map(|slot| {
                    let (mut stencil, pick) = (Stencil::default(), HalfBond::new(site, slot));
                    write_half(graph, graph.degree(), pick, &mut stencil.0[0]);
                    write_half(graph, graph.degree(), graph.other_end(pick), &mut stencil.0[1]);
                    shifted(&stencil, (site as u32 * Stencil::SCALE).wrapping_neg())
                })
            });
        }
        Ok(Self { of_site, offsets: offsets.into_iter().map(Option::unwrap_or_default).collect() })
    }
}
