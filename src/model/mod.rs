//! Checked parameters, and the graphs that they describe.

mod bonds;
mod graph;
mod lattice;
mod parameters;
mod random_regular;
mod shape;
#[cfg(test)]
mod tests;

pub(crate) use bonds::{HalfBond, MAX_DEGREE, Row};
pub use graph::Graph;
pub(crate) use lattice::Lattice;
pub use parameters::Model;
pub(crate) use parameters::{check_density, check_neighbour_limit};
pub use shape::Shape;
pub(crate) use shape::{GraphKind, MAX_SITES, check_degree};
