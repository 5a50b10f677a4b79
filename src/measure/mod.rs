//! What is read off a batch or one of its replicas: overlaps, culling, hops and clusters.

mod clusters;
mod counter;
mod cull;
mod hops;
mod sample;
mod sums;
#[cfg(test)]
mod tests;

pub use clusters::Clusters;
pub use cull::{Census, cull};
pub use hops::Tracer;
pub use sample::{Class, FROZEN_DEPTH, Sample};
pub use sums::{Sums, g4_reach};
