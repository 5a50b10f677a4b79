//! The window. Data goes round one way: `panels` show the `state` and return actions, `app` applies
//! them, the state gives requests, and jobs answer. docs/architecture.md follows one slider move round.

pub mod app;
mod controller;
mod keys;
pub mod paint;
mod panels;
pub mod state;
#[cfg(test)]
mod tests;
mod widgets;

pub use state::jobs::files::read;
pub use state::opened::Opened;
