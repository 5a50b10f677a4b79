//! The table of neighbours.

use bytemuck::{Pod, Zeroable};

use super::{Lattice, Model, Shape, random_regular};
use crate::error::{Cancel, Result};
use crate::huge_pages::HugePages;
use crate::stream::{Purpose, Stream, shuffle, stream};

pub const MAX_DEGREE: usize = 8;

/// One end of a bond: a site and one of its neighbour slots, packed as `site·8 + slot`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Pod, Zeroable)]
#[repr(transparent)]
pub struct HalfBond(u32);

impl HalfBond {
    #[inline(always)]
    pub fn new(site: usize, slot: usize) -> Self {
        Self((site * MAX_DEGREE + slot) as u32)
    }

    #[inline(always)]
    pub fn site(self) -> usize {
        self.0 as usize / MAX_DEGREE
    }

    #[inline(always)]
    pub fn slot(self) -> usize {
        self.0 as usize % MAX_DEGREE
    }

    /// `site·8 + slot`.
    #[inline(always)]
    pub fn packed(self) -> u32 {
        self.0
    }
}

/// For each slot of a site, the other end of that bond. Slots past the degree name site 0.
pub type Row = [HalfBond; MAX_DEGREE];

/// A simple regular graph. Every site named in its rows is below [`Self::sites`].
#[derive(Debug)]
pub struct Graph {
    shape: Shape,
    rows: HugePages<Row>,
}

impl Graph {
    /// The model's graph at this seed; density and rule play no part.
    pub fn build(model: &Model, seed: u64, cancel: &Cancel) -> Result<Self> {
        Self::of_batch(model, seed, 0, cancel)
    }

    /// One of a seed's independent graphs. The first is the seed's own.
    pub fn of_batch(model: &Model, seed: u64, batch: u32, cancel: &Cancel) -> Result<Self> {
        let shape = model.shape();
        let mut rows = HugePages::zeroed(model.sites())?;
        let mut stream = stream(seed, Purpose::Graph { batch });
        match shape.lattice() {
            Some(lattice) => wire_lattice(&mut rows, lattice, &mut stream, cancel)?,
            None => random_regular::wire(&mut rows, shape.degree(), &mut stream, cancel)?,
        }
        Ok(Self { shape, rows })
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    #[inline]
    pub fn sites(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub fn degree(&self) -> usize {
        self.shape.degree()
    }

    /// A row for each site. A hot loop takes this once, and not [`Self::row`] at every turn.
    #[inline(always)]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    #[inline(always)]
    pub fn row(&self, site: usize) -> &Row {
        &self.rows[site]
    }

    /// In the order of their slots, which on a lattice is that of [`Lattice::direction`].
    #[inline(always)]
    pub fn neighbours(&self, site: usize) -> impl Iterator<Item = usize> {
        self.rows[site][..self.degree()].iter().map(|end| end.site())
    }
}

pub(super) fn join(rows: &mut [Row], a: HalfBond, b: HalfBond) {
    rows[a.site()][a.slot()] = b;
    rows[b.site()][b.slot()] = a;
}

/// Joins the stacks at the two ends of every lattice bond by a random permutation of their layers.
fn wire_lattice(rows: &mut [Row], lattice: Lattice, stream: &mut Stream, cancel: &Cancel) -> Result<()> {
    let Lattice { dimensions, side, layers } = lattice;
    let strides = [1, side, side * side];
    let mut partners: Vec<usize> = (0..layers).collect();
    for line in (0..lattice.cells()).step_by(side) {
        let [_, y, z] = lattice.position(line);
        for x in 0..side {
            cancel.check()?;
            let cell = line + x;
            for (axis, (place, stride)) in [x, y, z].into_iter().zip(strides).enumerate().take(dimensions) {
                let next = if place + 1 < side { cell + stride } else { cell - place * stride };
                shuffle(&mut partners, stream);
                for (layer, partner) in partners.iter().enumerate() {
                    let forward = HalfBond::new(cell * layers + layer, axis);
                    join(rows, forward, HalfBond::new(next * layers + partner, axis + dimensions));
                }
            }
        }
    }
    Ok(())
}
