//! Times that lie between the measuring times.

use crate::engine::Tick;
use crate::fit::Resampled;

/// The time at a place between ticks.
pub fn time_at(place: &Resampled) -> Resampled {
    place.map(|place| Tick::at(0).time() * libm::pow(10.0, place / 10.0))
}

/// Where a curve with a value at each tick first falls to 1/e, interpolated in log t; none if it never does.
pub fn time_of_fall(curve: &[Resampled]) -> Option<Resampled> {
    let level = (-1f64).exp();
    let before = curve.iter().position(|point| point.value < level)?.checked_sub(1)?;
    let ends = [&curve[before], &curve[before + 1]];
    Some(time_at(&Resampled::derive(&ends, |y| Some(vec![before as f64 + (y[0] - level) / (y[0] - y[1])]))?[0]))
}
