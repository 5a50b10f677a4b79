//! The futures of one sample, which physicists call the isoconfigurational ensemble.

mod future_run;
mod measurement;
mod start;
mod sums;
#[cfg(test)]
mod tests;

pub use measurement::{FutureRequest, MeasuredFutures};
pub use start::FutureStart;
pub use sums::FuturePoint;
#[cfg(feature = "gui")]
pub use {
    future_run::FutureRun,
    sums::{FutureSums, relaxation},
};
