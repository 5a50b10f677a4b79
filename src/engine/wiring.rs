//! From a picked bond to the sites that decide its swap.

use std::sync::Arc;

use super::Bits;
use super::bits::Cache;
use super::blocks::Pick;
use crate::error::{Cancel, Result};
use crate::model::{Graph, HalfBond, Lattice, MAX_DEGREE, MAX_SITES, Row};

/// The sites at and around the two ends of a bond. Each half holds the z − 1 other neighbours of
/// one end and then that end itself; what follows is padding.
///
/// Sites are stored times [`Stencil::SCALE`], as the offset of their word in eighths of a word, because
/// CPUs scale an index by 2, 4 or 8 for free and not by 64.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub struct Stencil(pub [[u32; MAX_DEGREE]; 2]);

impl Stencil {
    pub const SCALE: u32 = 8;
}

// The sum of two scaled sites fits in an entry.
const _: () = assert!(2 * MAX_SITES as u64 * Stencil::SCALE as u64 <= u32::MAX as u64);

/// A graph, with the tables from which the kernel gets a pick's stencil.
///
/// The kernel reads and writes the words of a stencil with no bounds check. So [`Wiring::new`]
/// checks that no pick can give a stencil with a site outside the graph.
#[derive(Debug)]
pub struct Wiring {
    graph: Arc<Graph>,
    classes: Option<Classes>,
}

/// On a plain lattice, sites that lie alike with respect to the periodic edges have the same
/// stencils but for a shift. Reading those few from the fastest cache saves two of a pick's
/// fourteen cache lines.
#[derive(Debug)]
struct Classes {
    of_site: Vec<u8>,
    /// For each class and axis, the stencil less the picked site, in wrapping arithmetic.
    offsets: Box<[[Stencil; 4]; 64]>,
}

impl Wiring {
    pub fn new(graph: impl Into<Arc<Graph>>, cancel: &Cancel) -> Result<Self> {
        let graph = graph.into();
        let Some(lattice) = graph.shape().plain_lattice() else {
            assert_rows_stay_inside(graph.rows(), cancel)?;
            return Ok(Self { graph, classes: None });
        };
        let classes = Classes::new(&graph, lattice, cancel)?;
        Ok(Self { graph, classes: Some(classes) })
    }

    #[inline]
    pub fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    pub(super) fn resolver(&self) -> Resolver<'_> {
        match &self.classes {
            Some(Classes { of_site, offsets }) => Resolver::Classes(ByClass { of_site, offsets }),
            None => Resolver::Rows(ByRows(self.graph.rows())),
        }
    }
}

/// Panics if a row names a site that has no row, which would be a bug in building the graph.
fn assert_rows_stay_inside(rows: &[Row], cancel: &Cancel) -> Result<()> {
    for (site, row) in rows.iter().enumerate() {
        cancel.check_at(site)?;
        assert!(row.iter().all(|end| end.site() < rows.len()), "a neighbour of site {site} is outside the graph");
    }
    Ok(())
}

pub enum Resolver<'a> {
    Classes(ByClass<'a>),
    Rows(ByRows<'a>),
}

/// A way from picks to stencils. Each pick passes through the three steps in turn, with time
/// between them for the prefetches to arrive.
pub trait Resolve: Copy {
    const IS_PLAIN_LATTICE: bool;

    /// Prefetches the tables of the picked site.
    #[inline(always)]
    fn fetch_near<B: Bits>(self, _pick: Pick) {}

    /// Prefetches those of the site at the bond's other end.
    #[inline(always)]
    fn fetch_far<B: Bits>(self, _pick: Pick) {}

    /// Writes the pick's stencil. `degree` is the graph's; only so many entries of each half are sites.
    fn write(self, degree: usize, pick: Pick, stencil: &mut Stencil);
}

#[derive(Clone, Copy)]
pub struct ByClass<'a> {
    of_site: &'a [u8],
    offsets: &'a [[Stencil; 4]; 64],
}

impl Resolve for ByClass<'_> {
    const IS_PLAIN_LATTICE: bool = true;

    #[inline(always)]
    fn write(self, _degree: usize, pick: Pick, stencil: &mut Stencil) {
        let offsets = &self.offsets[usize::from(self.of_site[pick.site()]) % 64][pick.slot() % 4];
        *stencil = shifted(offsets, pick.site() as u32 * Stencil::SCALE);
    }
}

#[derive(Clone, Copy)]
pub struct ByRows<'a>(&'a [Row]);

impl ByRows<'_> {
    #[inline(always)]
    fn far_end(self, pick: Pick) -> HalfBond {
        self.0[pick.site()][pick.slot()]
    }

    #[inline(always)]
    fn write_half(self, degree: usize, site: usize, slot: usize, half: &mut [u32; MAX_DEGREE]) {
        let row = &self.0[site];
        let last = degree - 1;
        *half = row.map(|neighbour| neighbour.site() as u32 * Stencil::SCALE);
        half[slot % MAX_DEGREE] = row[last].site() as u32 * Stencil::SCALE;
        half[last] = site as u32 * Stencil::SCALE;
    }
}

impl Resolve for ByRows<'_> {
    const IS_PLAIN_LATTICE: bool = false;

    #[inline(always)]
    fn fetch_near<B: Bits>(self, pick: Pick) {
        B::prefetch(self.0.as_ptr().wrapping_add(pick.site()), Cache::First);
    }

    #[inline(always)]
    fn fetch_far<B: Bits>(self, pick: Pick) {
        B::prefetch(self.0.as_ptr().wrapping_add(self.far_end(pick).site()), Cache::First);
    }

    #[inline(always)]
    fn write(self, degree: usize, pick: Pick, stencil: &mut Stencil) {
        let far = self.far_end(pick);
        self.write_half(degree, pick.site(), pick.slot(), &mut stencil.0[0]);
        self.write_half(degree, far.site(), far.slot(), &mut stencil.0[1]);
    }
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
        let place = |side: usize, coordinate: usize| match side - coordinate {
            1 => 3,
            2 => 2,
            _ => u8::from(coordinate > 0),
        };
        let mut of_site = Vec::with_capacity(graph.sites());
        let mut offsets = [None; 64];
        let mut first_sites = [None; 64];
        let mut last_sites = [None; 64];
        for site in 0..graph.sites() {
            cancel.check_at(site)?;
            let position = lattice.position(site);
            let [x, y, z] = [0, 1, 2].map(|axis| place(lattice.sides[axis], position[axis]));
            let class = x + 4 * y + 16 * z;
            of_site.push(class);
            last_sites[usize::from(class)] = Some(site);
            offsets[usize::from(class)].get_or_insert_with(|| {
                first_sites[usize::from(class)] = Some(site);
                // Picks name the forward slots only. The other entries repeat those, and so are safe too.
                [0, 1, 2, 3].map(|slot| slot % lattice.dimensions).map(|slot| {
                    let mut stencil = Stencil::default();
                    ByRows(graph.rows()).write(graph.degree(), Pick::new(site, slot), &mut stencil);
                    shifted(&stencil, (site as u32 * Stencil::SCALE).wrapping_neg())
                })
            });
        }
        let classes = Self { of_site, offsets: Box::new(offsets.map(Option::unwrap_or_default)) };
        // A class's stencils move up in step with the site, so if they are inside the lattice at
        // its first and its last site, they are inside at every site between.
        for site in first_sites.into_iter().chain(last_sites).flatten() {
            classes.assert_stencils_stay_inside(site, graph.degree());
        }
        Ok(classes)
    }

    /// Panics if a pick at this site would take the kernel outside the lattice.
    fn assert_stencils_stay_inside(&self, site: usize, degree: usize) {
        let resolver = ByClass { of_site: &self.of_site, offsets: &self.offsets };
        let is_a_site = |entry: &u32| {
            entry.is_multiple_of(Stencil::SCALE) && ((entry / Stencil::SCALE) as usize) < self.of_site.len()
        };
        for slot in 0..4 {
            let mut stencil = Stencil::default();
            resolver.write(degree, Pick::new(site, slot), &mut stencil);
            let mut used = stencil.0.iter().flat_map(|half| &half[..degree]);
            assert!(used.all(is_a_site), "a stencil of site {site} reaches outside the lattice");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cubic;

    fn cubic_graph(side: u32) -> Graph {
        Graph::build(&cubic(side, 0.5, 3), 1, &Cancel::default()).unwrap()
    }

    #[test]
    #[should_panic(expected = "reaches outside the lattice")]
    fn offsets_that_leave_the_lattice_are_caught() {
        // With the wrong side, sites on the edge get the offsets of sites in the bulk.
        let wrong = Lattice { dimensions: 3, sides: [8; 3], layers: 1 };
        Classes::new(&cubic_graph(6), wrong, &Cancel::default()).unwrap();
    }

    #[test]
    #[should_panic(expected = "a neighbour of site 5 is outside the graph")]
    fn a_neighbour_one_past_the_last_site_is_caught() {
        let mut rows = cubic_graph(4).rows().to_vec();
        rows[5][2] = HalfBond::new(rows.len(), 0);
        assert_rows_stay_inside(&rows, &Cancel::default()).unwrap();
    }
}
