//! The window as a web page, which has no threads that share memory. Jobs take their steps within
//! the frames, and web workers advance and cull their batches.
//!
//! The files that need no browser are also built for the desktop's tests.

mod backend;
#[cfg(target_family = "wasm")]
mod browser;
mod description;
mod messages;
#[cfg(target_family = "wasm")]
mod page;
mod runner;
#[cfg(test)]
mod tests;
mod worker;

#[cfg(target_family = "wasm")]
pub use browser::main;
