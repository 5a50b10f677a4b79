//! What a run has found for its observables, as curves and numbers with names.

use std::collections::BTreeMap;

use crate::engine::Tick;
use crate::error::Result;
use crate::fit::{Estimate, Resampled};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Estimates {
    /// A curve that a table holds is named after its column.
    pub curves: BTreeMap<&'static str, Vec<CurvePoint>>,
    /// Each is a value, or the reason why there is none.
    pub numbers: BTreeMap<&'static str, Result<Resampled>>,
    /// The lines of the report, under the name of their observable.
    pub reports: BTreeMap<&'static str, Vec<String>>,
}

/// A point of a curve over time, over one other [variable](super::Variable), or over both. That other variable is most
/// often a distance. A variable that the curve lacks is 0.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct CurvePoint {
    pub time: f64,
    pub distance: f64,
    pub value: Option<Estimate>,
}

impl CurvePoint {
    /// The curve that has these values at the ticks, from the first.
    pub fn over_time(values: &[Resampled]) -> Vec<Self> {
        let point = |(tick, value): (usize, &Resampled)| Self {
            time: Tick::at(tick).time(),
            distance: 0.0,
            value: Some(value.estimate()),
        };
        values.iter().enumerate().map(point).collect()
    }

    pub fn at_distance(distance: f64, value: Option<Estimate>) -> Self {
        Self { time: 0.0, distance, value }
    }
}

impl Estimates {
    /// Empty unless the curve is measured.
    pub fn curve(&self, name: &str) -> &[CurvePoint] {
        self.curves.get(name).map_or(&[], Vec::as_slice)
    }

    /// The values of a curve at one measuring time: one, or one for each distance.
    pub fn at_time(&self, name: &str, time: f64) -> impl Iterator<Item = Estimate> {
        self.curve(name).iter().filter(move |point| point.time == time).filter_map(|point| point.value)
    }

    pub fn number(&self, name: &str) -> Option<&Resampled> {
        self.numbers.get(name)?.as_ref().ok()
    }

    /// The lines of the observable with this name.
    pub fn report(&self, observable: &str) -> &[String] {
        self.reports.get(observable).map_or(&[], Vec::as_slice)
    }
}
