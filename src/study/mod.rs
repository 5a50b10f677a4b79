//! Work made of many runs: storing and merging them, sweeps, their fits, and the whole paper.

mod analysis;
mod campaign;
pub mod charts;
pub mod diffusion;
pub mod freezing;
pub mod frozen_table;
mod layout;
mod merge;
pub mod paper;
pub mod reproduce;
mod resume;
pub mod sweep;

pub use analysis::{Analysis, Family, Outcome, Time, Trend};
pub use campaign::{Campaign, quick_first};
pub use layout::Request;
pub use merge::merge;
