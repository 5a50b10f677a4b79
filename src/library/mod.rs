//! The parts of the library that exist only for other programs. They check what they are given, and
//! call the same code as the command line and the window.

mod batch;
mod checks;
mod control;
mod folder;
mod forecast;
mod futures;
mod options;
mod results;
mod runs;
mod sample;
mod saved;
mod tables;

pub use batch::Batch;
pub use control::Control;
pub use folder::{Loaded, load};
pub use forecast::{Forecast, PointForecast};
pub use futures::Futures;
pub use options::Options;
pub use results::{BatchSums, Results, Sweep};
pub use sample::Sample;
pub use tables::ResultTable;
