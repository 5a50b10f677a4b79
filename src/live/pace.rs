//! How fast the picture's time runs.

use std::f64::consts::LN_10;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pace {
    /// Quickly over the times at which little has happened, then a decade in three seconds until the sample has relaxed; then steady.
    Auto,
    /// One hop of the watched replica at a time, slowly enough to follow.
    Hops,
    /// Units of time a second.
    Rate(f64),
    FlatOut,
}

impl Pace {
    pub const SECONDS_A_HOP: f64 = 0.5;
    const SECONDS_A_DECADE: f64 = 3.0;
    /// The clock hurries while the overlap is above this. It does so only up to the time below,
    /// or a frozen sample would soon be at a time that a slider cannot catch up with.
    const HURRIES_ABOVE: f64 = 0.8;
    const HURRIES_UNTIL: f64 = 100.0;
    const HURRIED_SECONDS_A_DECADE: f64 = 0.6;
    /// A logarithmic clock would never leave t = 0, so before this time it runs evenly.
    const EVEN_UNTIL: f64 = 0.05;

    /// Units of time a second at `time`, for a sample that has this `overlap` with its start, and
    /// whose overlap fell to 1/e at `relaxed`.
    pub fn rate(self, time: f64, overlap: f64, relaxed: Option<f64>) -> f64 {
        match self {
            Self::Auto => {
                let hurries = overlap > Self::HURRIES_ABOVE && time < Self::HURRIES_UNTIL;
                let seconds = if hurries { Self::HURRIED_SECONDS_A_DECADE } else { Self::SECONDS_A_DECADE };
                time.min(relaxed.unwrap_or(f64::INFINITY)).max(Self::EVEN_UNTIL) * LN_10 / seconds
            }
            Self::Hops => 0.0,
            Self::Rate(rate) => rate,
            Self::FlatOut => f64::MAX,
        }
    }
}
