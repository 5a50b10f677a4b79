//! The threads behind the window: commands in, the newest answers out.
//!
//! One thread plays the watched replica at the viewer's pace. Each other question that the window
//! has, from "what is frozen?" to a whole sweep, is a [`Task`] with a thread of its own.

mod averages;
mod fault;
mod mailbox;
mod pace;
mod player;
pub mod questions;
mod snapshot;
mod survey;
mod task;
#[cfg(test)]
mod tests;
mod timeline;
mod viewer;

pub use averages::{Averages, Averaging, Sweep, averager, sweeper};
pub use fault::{catch_panic, panic_message};
pub use mailbox::Wake;
pub use pace::Pace;
pub use player::Player;
pub use snapshot::{Colouring, Details, Scene, Snapshot, Stuck};
pub use survey::{Survey, surveyor};
pub use task::{Priority, Task};
pub use viewer::{Order, Steering, Viewer};

use crate::error::Cancel;
use crate::model::Model;

/// Whether the first answer about a model takes only a few milliseconds.
pub fn is_quick(model: &Model) -> bool {
    model.sites() <= 100_000
}

/// The switch for that answer. A quick one is never given up, or a slider that moves in every
/// frame would never get one.
fn unless_quick(model: &Model, cancel: &Cancel) -> Cancel {
    if is_quick(model) { Cancel::default() } else { cancel.clone() }
}
