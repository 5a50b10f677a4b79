//! Forecasting t* from the cage depth, and planning runs with it. docs/forecast.md has the method and its checks.
//!
//! All heavy work is cut into [`Probe`]s, each of which takes one thread for a second at most. [`Findings`] keeps
//! their results. A question to it gives either the answer or the probes that are still [`Missing`]. The
//! [`Forecaster`] performs those on threads, and the window has its backend perform them. An answer depends on the
//! question alone, so it is the same on any machine.

mod box_check;
mod checked;
mod cost;
mod culling;
mod decay;
mod expected;
mod findings;
mod forecaster;
mod measurement;
mod night;
mod outlook;
mod pilots;
mod probe;
mod regression;
mod size;
#[cfg(test)]
mod tests;
mod words;

pub use box_check::BoxCheck;
pub use cost::{Prices, check_cores};
pub use expected::{Expected, Reason};
pub use findings::{Derived, Findings, Missing};
pub use forecaster::Forecaster;
pub use night::{Budget, Night};
pub use outlook::Outlook;
pub use probe::{Finding, Probe, Task};
pub use words::how_timed;
