//! Numbers with errors, and curves drawn through them.

mod form;
mod least_squares;
mod peak;
mod resampled;
mod trust;

pub(crate) use form::{Form, Formula, Parameter};
pub(crate) use least_squares::{Fit, fit};
pub(crate) use peak::Peak;
pub use resampled::Estimate;
pub(crate) use resampled::{Resampled, are_too_few, is_rough};
