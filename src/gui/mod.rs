//! The window. Data goes round one way: `panels` show the `state` and return actions, `app` applies
//! them, the state gives requests, and jobs answer. docs/architecture.md follows one slider move round.

mod app;
mod bench;
mod controller;
mod file_job;
mod keys;
mod launch;
mod paint;
mod panels;
mod state;
#[cfg(test)]
mod tests;
mod widgets;

pub use bench::{bench, soak};
pub use file_job::read;
pub use launch::launch;
pub use state::opened::Opened;
