//! What is simulated, in three parts.
//!
//! | Part | Type | It says |
//! |---|---|---|
//! | geometry | [`Shape`] | the sites, their neighbours and, on a [`Lattice`], their positions and the vector of each bond |
//! | rule | a number | m |
//! | conditions | [`Conditions`] | the density of the start, the walls, the share of pinned particles and any reservoir |
//!
//! A [`Model`] holds the three, checked together. What is random in it is drawn once for each batch, which gives a
//! [`Realisation`]. The batch, its single replicas, their futures and their culling all take that one value.

mod bonds;
mod conditions;
mod graph;
mod lattice;
mod number_list;
mod parameters;
mod pins;
mod random_regular;
mod realisation;
mod reservoir;
mod shape;
mod sides;
#[cfg(test)]
mod tests;

pub(crate) use bonds::{HalfBond, MAX_DEGREE, Row};
pub use conditions::Walls;
pub(crate) use conditions::{Conditions, FreeSites, WallKind};
pub use graph::Graph;
pub(crate) use lattice::{AXIS_NAMES, Lattice};
pub(crate) use number_list::NumberList;
pub use parameters::Model;
pub(crate) use parameters::{check_density, check_neighbour_limit};
pub(crate) use pins::Pins;
pub(crate) use realisation::Realisation;
pub use reservoir::Reservoir;
pub(crate) use reservoir::{Schedule, Segment};
pub use shape::Shape;
pub(crate) use shape::{GraphKind, MAX_SITES, check_degree};
pub(crate) use sides::Sides;
