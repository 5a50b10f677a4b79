//! The table of neighbours.

use super::bonds::{HalfBond, Row, join};
use super::{Lattice, Model, Shape, random_regular};
use crate::error::{Cancel, Result};
use crate::huge_pages::HugePages;
use crate::stream::{Purpose, Stream, shuffle, stream};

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
