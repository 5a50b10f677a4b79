//! The window as a desktop program, in which each job has a thread.

mod bench;
mod launch;
mod runner;

pub use bench::{bench, soak};
pub use launch::launch;
#[cfg(test)]
pub use runner::ThreadScheduler;
