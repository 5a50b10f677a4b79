//! The jobs behind the window: a request in, the newest answer out.
//!
//! A [`Job`] works in steps and knows nothing of what runs it. A [`Runner`] gives it a thread or,
//! in a browser, slices of the frames.

#[cfg(any(target_family = "wasm", test))]
mod assignment;
mod averages;
#[cfg(any(target_family = "wasm", test))]
mod crew;
mod culler;
mod culling;
mod folder;
mod forecast;
mod freezing;
mod job;
mod latest;
mod legs;
#[cfg(any(target_family = "wasm", test))]
mod messages;
mod numbered;
mod pace;
mod picture;
mod player;
#[cfg(any(target_family = "wasm", test))]
mod sliced;
mod snapshot;
mod survey;
mod sweep;
#[cfg(test)]
mod tests;
mod theory;
#[cfg(not(target_family = "wasm"))]
mod threaded;
mod timeline;
#[cfg(target_family = "wasm")]
mod web_worker;

pub use averages::{Averages, AveragesJob, AveragesRequest};
pub use folder::{FolderJob, FolderRequest, Results};
pub use forecast::{ForecastJob, Trial};
pub use freezing::{FreezingCurve, FreezingJob, Shares};
pub use job::{Job, Step, Turn, Wake, is_quick};
pub use latest::Latest;
pub use numbered::Numbered;
pub use pace::Pace;
pub use picture::{Picture, PictureJob, PictureRequest};
pub use player::Player;
#[cfg(target_family = "wasm")]
pub use sliced::Runner;
pub use snapshot::{Colouring, Details, Motion, Scene, Snapshot, Stuck};
pub use survey::{Survey, SurveyJob};
pub use sweep::{SweepJob, SweepRequest};
pub use theory::{Theory, TheoryJob};
#[cfg(not(target_family = "wasm"))]
pub use threaded::Runner;
