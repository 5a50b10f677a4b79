//! The window. Data goes round one way: `panels` show the `state` and return actions, `app` applies
//! them, the state gives requests, and jobs answer. docs/architecture.md follows one slider move round.

mod app;
#[cfg(not(target_family = "wasm"))]
mod bench;
mod controller;
mod file_job;
mod keys;
#[cfg(not(target_family = "wasm"))]
mod launch;
mod paint;
mod panels;
mod state;
#[cfg(test)]
mod tests;
#[cfg(target_family = "wasm")]
mod web_page;
mod widgets;

#[cfg(target_family = "wasm")]
pub use web_page::main;
#[cfg(not(target_family = "wasm"))]
pub use {
    bench::{bench, soak},
    file_job::read,
    launch::launch,
    state::opened::Opened,
};
