//! Numbers with errors, and curves drawn through them.

mod least_squares;
mod peak;
mod resampled;

pub(crate) use least_squares::{Fit, Form, fit};
pub(crate) use peak::{fine_peak, peak};
pub use resampled::Estimate;
pub(crate) use resampled::{Resampled, is_rough};
