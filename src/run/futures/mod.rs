//! The futures of one sample, which physicists call the isoconfigurational ensemble.

mod group;
mod measurement;
mod sums;
#[cfg(test)]
mod tests;

pub use group::FutureStart;
pub use measurement::{FutureRequest, MeasuredFutures};
pub use sums::FuturePoint;
#[cfg(feature = "gui")]
pub use {
    group::FutureGroup,
    sums::{FutureSums, relaxation},
};
