//! A graph, a density and a rule that have been checked together.

use std::fmt;

use super::Shape;
use crate::error::{Error, Result};
use crate::formatting::{self, grouped};

pub(crate) fn check_neighbour_limit(neighbour_limit: u32, degree: usize) -> Result<()> {
    if (neighbour_limit as usize) < degree {
        return Ok(());
    }
    Err(Error::input(format!(
        "neighbour limit m = {neighbour_limit} is not between 0 and {}, as a site has {degree} neighbours",
        degree - 1
    )))
}

pub(crate) fn check_density(density: f64) -> Result<()> {
    if density > 0.0 && density < 1.0 {
        return Ok(());
    }
    let cure = if density > 1.0 && density < 100.0 {
        format!("; for {density}% write {}", formatting::density(density / 100.0))
    } else {
        "; both ends are left out, since nothing can move there".into()
    };
    Err(Error::input(format!("density {density:?} is not between 0 and 1{cure}").replace(".0 is", " is")))
}

/// A Kob-Andersen model that can be simulated: a graph, a density and the rule's limit m.
///
/// A particle hops to an empty neighbour if it has at most m occupied neighbours before the hop
/// and at most m after it.
///
/// ```
/// use kascope::{Model, Shape};
///
/// let model = Model::new(Shape::Cubic { side: 20, layers: 1 }, 0.8, 3)?;
/// assert_eq!((model.sites(), model.particles()), (8000, 6400));
/// assert!(Model::new(Shape::Cubic { side: 20, layers: 1 }, 85.0, 3).is_err());
/// # Ok::<(), kascope::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Model {
    shape: Shape,
    sites: usize,
    asked_density: f64,
    neighbour_limit: u32,
}

impl Model {
    /// Checks the parameters. The graph holds round(ρN) particles, which must leave at least one
    /// particle and one hole; N is at most 2²⁴, and m is below the degree.
    pub fn new(shape: Shape, density: f64, neighbour_limit: u32) -> Result<Self> {
        let sites = shape.checked_sites()?;
        check_density(density)?;
        check_neighbour_limit(neighbour_limit, shape.degree())?;
        let model = Self { shape, sites, asked_density: density, neighbour_limit };
        if !(1..sites).contains(&model.particles()) {
            return Err(Error::input(format!(
                "density {density:?} puts {} particles on {} sites; there must be at least one particle and one hole",
                grouped(model.particles()),
                grouped(sites)
            )));
        }
        Ok(model)
    }

    /// The graph.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// N.
    pub fn sites(&self) -> usize {
        self.sites
    }

    /// round(ρN).
    pub fn particles(&self) -> usize {
        (self.asked_density * self.sites as f64).round() as usize
    }

    /// The density really obtained, particles / N, which every formula uses.
    pub fn density(&self) -> f64 {
        self.particles() as f64 / self.sites as f64
    }

    /// m.
    pub fn neighbour_limit(&self) -> u32 {
        self.neighbour_limit
    }

    /// The density as it was given, for labels and run files.
    pub(crate) fn asked_density(&self) -> f64 {
        self.asked_density
    }

    pub(crate) fn degree(&self) -> usize {
        self.shape.degree()
    }

    pub(crate) fn at_density(&self, density: f64) -> Result<Self> {
        Self::new(self.shape, density, self.neighbour_limit)
    }

    /// q for one replica in which `shared` sites hold a particle both now and at the start:
    /// (shared/N − ρ²) / (ρ(1 − ρ)).
    pub(crate) fn overlap(&self, shared: f64) -> f64 {
        let density = self.density();
        (shared / self.sites as f64 - density * density) / (density * (1.0 - density))
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let density = formatting::density(self.asked_density);
        write!(f, "{}, m = {}, ρ = {density}", self.shape, self.neighbour_limit)
    }
}
