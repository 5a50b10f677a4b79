//! The jobs behind the window: a request goes in, and the newest answer comes out.
//!
//! A [`Job`] works in steps, and knows nothing of what runs it. A [`Runner`] takes those steps, and
//! a [`Backend`] advances and culls batches for them. `desktop_app` and `web_app` have a runner each.

mod averages;
pub mod backend;
mod culling;
mod folder;
mod forecast;
mod future_maps;
mod futures;
mod job;
mod numbered;
mod pace;
mod picture;
mod player;
mod runner;
mod scene;
mod snapshot;
mod sweep;
#[cfg(test)]
mod tests;
mod theory;
mod timeline;

pub use averages::{Averages, AveragesJob, AveragesRequest};
pub use backend::StepResult;
pub use culling::{FreezingCurve, FreezingJob, RemedyJob, Shares, Survey, SurveyJob};
pub use folder::{FolderContents, FolderJob, FolderRequest};
pub use forecast::{ForecastJob, Trial};
pub use future_maps::{ALL_BATCHES, FutureMapper, SampleFutures, has_room_for_futures};
pub use futures::{FuturesJob, FuturesRequest};
pub use job::{Job, Next, Step, StepContext, is_quick};
pub use numbered::Numbered;
pub use pace::Pace;
pub use picture::{Picture, PictureJob, PictureRequest};
pub use player::Player;
pub use runner::{JobWithBackend, Latest, Runner, RunnerNews, Scheduler, Wake};
pub use scene::Scene;
pub use snapshot::{Colouring, Details, Motion, Snapshot, Stuck};
pub use sweep::{SweepJob, SweepRequest};
pub use theory::{Theory, TheoryJob};
