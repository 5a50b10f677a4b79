//! The table of neighbours.

use std::sync::OnceLock;

use super::bonds::{HalfBond, Row, join};
use super::{Lattice, Model, Shape, check_degree, random_regular};
use crate::error::{Cancel, Error, Result};
use crate::formatting::grouped;
use crate::huge_pages::HugePages;
use crate::stream::{Purpose, Stream, shuffle, stream};

/// A simple regular graph: every site has the same number of neighbours, from 3 to 8.
///
/// Sites are numbered from 0. On a lattice with M layers, the site in a layer at x, y, z has the
/// number layer + M·(x + Lx·(y + Ly·z)), where Lx and Ly are the sides along x and y.
#[derive(Debug)]
pub struct Graph {
    /// A graph from the user's table has the shape of a random one, since neither has positions.
    shape: Shape,
    is_from_table: bool,
    /// Every site that is named in them has a row.
    rows: HugePages<Row>,
    is_connected: OnceLock<bool>,
}

impl Graph {
    /// A graph of your own. The `table` holds the `degree` neighbours of site 0, then those of site 1,
    /// and so on. No site may name itself or name a neighbour twice, and both ends must name each bond.
    ///
    /// ```
    /// let tetrahedron = kascope::Graph::from_neighbours(3, &[1, 2, 3, 0, 2, 3, 0, 1, 3, 0, 1, 2])?;
    /// assert!(tetrahedron.neighbours(1).eq([0, 2, 3]));
    /// # Ok::<(), kascope::Error>(())
    /// ```
    pub fn from_neighbours(degree: usize, table: &[usize]) -> Result<Self> {
        let narrowed = |count: usize| u32::try_from(count).unwrap_or(u32::MAX);
        check_degree(narrowed(degree))?;
        if !table.len().is_multiple_of(degree) {
            let entries = grouped(table.len());
            return Err(Error::input(format!("{entries} neighbours are no whole number of rows of {degree}")));
        }
        let shape = Shape::RandomRegular { sites: narrowed(table.len() / degree), degree: narrowed(degree) };
        let sites = shape.checked_sites()?;
        let mut rows = HugePages::<Row>::zeroed(sites)?;
        for (site, neighbours) in table.chunks(degree).enumerate() {
            for (slot, &next) in neighbours.iter().enumerate() {
                let refusal = |fault: &str| Error::input(format!("site {site} has the neighbour {next}{fault}"));
                if next >= sites {
                    return Err(refusal(&format!(", and the sites are numbered from 0 to {}", sites - 1)));
                }
                if next == site {
                    return Err(refusal(", which is itself"));
                }
                if neighbours[..slot].contains(&next) {
                    return Err(refusal(" twice"));
                }
                let slot_back = table[next * degree..][..degree].iter().position(|&back| back == site);
                let slot_back = slot_back.ok_or_else(|| refusal(&format!(", but site {next} does not have {site}")))?;
                rows[site][slot] = HalfBond::new(next, slot_back);
            }
        }
        Ok(Self { shape, is_from_table: true, rows, is_connected: OnceLock::new() })
    }

    /// The model's graph at this seed; density and rule play no part.
    pub(crate) fn build(model: &Model, seed: u64, cancel: &Cancel) -> Result<Self> {
        Self::of_batch(model, seed, 0, cancel)
    }

    /// One of a seed's independent graphs. The first is the seed's own.
    pub(crate) fn of_batch(model: &Model, seed: u64, batch: u32, cancel: &Cancel) -> Result<Self> {
        let shape = model.shape();
        let mut rows = HugePages::zeroed(model.sites())?;
        let mut stream = stream(seed, Purpose::Graph { batch });
        match shape.lattice() {
            Some(lattice) => wire_lattice(&mut rows, lattice, &mut stream, cancel)?,
            None => random_regular::wire(&mut rows, shape.degree(), &mut stream, cancel)?,
        }
        Ok(Self { shape, is_from_table: false, rows, is_connected: OnceLock::new() })
    }

    pub(crate) fn shape(&self) -> Shape {
        self.shape
    }

    pub(crate) fn is_from_table(&self) -> bool {
        self.is_from_table
    }

    /// Whether bonds lead from every site to every other. A table or a small random graph can be in separate pieces.
    pub(crate) fn is_connected(&self) -> bool {
        self.shape.plain_lattice().is_some() || *self.is_connected.get_or_init(|| self.reaches_all_sites())
    }

    fn reaches_all_sites(&self) -> bool {
        let mut is_reached = vec![false; self.sites()];
        let mut to_visit = vec![0u32];
        is_reached[0] = true;
        while let Some(site) = to_visit.pop() {
            for next in self.neighbours(site as usize) {
                if !std::mem::replace(&mut is_reached[next], true) {
                    to_visit.push(next as u32);
                }
            }
        }
        !is_reached.contains(&false)
    }

    /// N, the number of sites.
    #[inline]
    pub fn sites(&self) -> usize {
        self.rows.len()
    }

    /// z, the number of neighbours of each site.
    #[inline]
    pub fn degree(&self) -> usize {
        self.shape.degree()
    }

    /// A row for each site. A hot loop takes this once, and not [`Self::row`] at every turn.
    #[inline(always)]
    pub(crate) fn rows(&self) -> &[Row] {
        &self.rows
    }

    #[inline(always)]
    pub(crate) fn row(&self, site: usize) -> &Row {
        &self.rows[site]
    }

    /// The x, y and z of a site of a lattice, with z = 0 on the square one. Other graphs have no positions.
    pub fn position(&self, site: usize) -> Option<[usize; 3]> {
        Some(self.shape.lattice()?.site_position(site)).filter(|_| site < self.sites())
    }

    /// The neighbours of a site. On a lattice they lie forward along each axis, and then backward along each.
    ///
    /// # Panics
    /// If the graph has no such site.
    #[inline(always)]
    pub fn neighbours(&self, site: usize) -> impl Iterator<Item = usize> {
        self.rows[site][..self.degree()].iter().map(|end| end.site())
    }
}

/// Joins the stacks at the two ends of every lattice bond by a random permutation of their layers.
fn wire_lattice(rows: &mut [Row], lattice: Lattice, stream: &mut Stream, cancel: &Cancel) -> Result<()> {
    let Lattice { dimensions, sides, layers } = lattice;
    let strides = [1, sides[0], sides[0] * sides[1]];
    let mut partners: Vec<usize> = (0..layers).collect();
    for line in (0..lattice.cells()).step_by(sides[0]) {
        let [_, y, z] = lattice.position(line);
        for x in 0..sides[0] {
            cancel.check()?;
            let cell = line + x;
            for (axis, (place, stride)) in [x, y, z].into_iter().zip(strides).enumerate().take(dimensions) {
                let next = if place + 1 < sides[axis] { cell + stride } else { cell - place * stride };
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
