//! Work made of many runs: storing and merging them, sweeps, their fits, and the whole paper.

mod analysis;
mod campaign;
pub mod charts;
mod density_fit;
pub mod diffusion;
mod extension;
pub mod frozen;
mod layout;
mod merge;
pub mod paper;
pub mod reproduce;
mod resume;
mod single_density;
pub mod sweep;

pub use analysis::{Analysis, Family, Outcome, Time, Trend};
pub use campaign::{Campaign, quick_first};
#[cfg(feature = "gui")]
pub use density_fit::LeftOut;
pub use density_fit::Quantity;
pub use extension::check_not_mixed;
pub use layout::Request;
pub use merge::merge;
