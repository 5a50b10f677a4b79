//! What every reader of samples gives.

use crate::model::{Model, Shape};
use crate::run::{GivenSites, Past};

/// Particles on a lattice.
#[derive(Debug, Clone, PartialEq)]
pub struct Configuration {
    pub model: Model,
    /// Decides how layers are joined. It also decides the picks, together with the past or else the occupied sites.
    pub seed: u64,
    pub sites: GivenSites,
    /// None if neither the file nor the user gives its time.
    pub past: Option<Past>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ReadSample {
    pub configuration: Configuration,
    /// All that was assumed to get it, in sentences for the user.
    pub notes: Vec<String>,
}

/// m for a file that gives none.
pub fn default_neighbour_limit(shape: Shape, notes: &mut Vec<String>) -> u32 {
    let limit = shape.degree() as u32 / 2;
    notes.push(format!("it gives no neighbour_limit, so m = {limit}, the default; -m sets it"));
    limit
}
