//! The jobs behind the window: a request in, the newest answer out.
//!
//! A [`Job`] works in steps and knows nothing of what runs it. A [`Runner`] gives it a thread.

mod averages;
mod folder;
mod forecast;
mod freezing;
mod job;
mod latest;
mod legs;
mod numbered;
mod pace;
mod picture;
mod player;
mod runner;
mod snapshot;
mod survey;
mod sweep;
#[cfg(test)]
mod tests;
mod theory;
mod timeline;

pub use averages::{Averages, AveragesJob, AveragesRequest};
pub use folder::{FolderJob, FolderRequest, Results};
pub use forecast::{ForecastJob, Trial};
pub use freezing::{FreezingCurve, FreezingJob, Shares};
pub use job::{Job, Step, Turn, is_quick};
pub use latest::Latest;
pub use numbered::Numbered;
pub use pace::Pace;
pub use picture::{Picture, PictureJob, PictureRequest};
pub use player::Player;
pub use runner::{Runner, Wake};
pub use snapshot::{Colouring, Details, Motion, Scene, Snapshot, Stuck};
pub use survey::{Survey, SurveyJob};
pub use sweep::{SweepJob, SweepRequest};
pub use theory::{Theory, TheoryJob};
