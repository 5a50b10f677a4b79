//! The observables that one run measures.

use super::Observable;
use super::definition::{Comparison, Definition, Measured, Origins, Sampling};
use super::estimates::Estimates;
use super::lag::Lag;
use crate::error::{Cancel, Result};
use crate::measure::Sums;
use crate::model::Model;

/// A set of observables. The default is empty, and measures C and χ4 alone.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Observables([bool; Observable::ALL.len()]);

impl Observables {
    pub fn with(mut self, observable: Observable) -> Self {
        self.0[observable as usize] = true;
        self
    }

    #[cfg(feature = "gui")]
    pub fn without(mut self, observable: Observable) -> Self {
        self.0[observable as usize] = false;
        self
    }

    /// With those that come with the model.
    pub fn with_those_of(self, model: &Model) -> Self {
        let comes = |observable: &Observable| observable.definition().comes_with.is_some_and(|comes| comes(model));
        Observable::ALL.iter().copied().filter(comes).fold(self, Self::with)
    }

    pub fn need_history(self) -> bool {
        self.definitions().any(|definition| definition.origins == Origins::Start)
    }

    pub fn contains(self, observable: Observable) -> bool {
        self.0[observable as usize]
    }

    pub fn iter(self) -> impl Iterator<Item = Observable> {
        Observable::ALL.iter().copied().filter(move |&observable| self.contains(observable))
    }

    pub fn definitions(self) -> impl Iterator<Item = &'static Definition> {
        self.iter().map(Observable::definition)
    }

    /// The overlap's sums, and then those of each observable in turn. One that does not use this origin has zeros.
    pub fn sum(self, comparison: &Comparison, cancel: &Cancel) -> Result<Sums> {
        let model = comparison.realisation.model();
        let mut sums = Sums::of_free_overlap(comparison.kernel, model, comparison.start, comparison.now);
        for definition in self.definitions() {
            sums.of_observables.extend(match (definition.origins, comparison.history) {
                (Origins::Start, None) => vec![0; (definition.largest_sums)(model).len()],
                _ => (definition.sum)(comparison, cancel)?,
            });
        }
        sums.of_observables.shrink_to_fit();
        Ok(sums)
    }

    /// For each of [`Sums::of_observables`], the most that one time origin can give.
    pub fn largest_sums(self, model: &Model) -> impl Iterator<Item = u64> {
        self.definitions().flat_map(|definition| (definition.largest_sums)(model))
    }

    /// The part of [`Sums::of_observables`] that belongs to one observable. It is empty unless that is in the set.
    pub fn sums_of<'a>(self, wanted: Observable, model: &Model, sums: &'a Sums) -> &'a [u64] {
        let mut rest = &sums.of_observables[..];
        for observable in self.iter() {
            let (own, later) = rest.split_at((observable.definition().largest_sums)(model).len());
            if observable == wanted {
                return own;
            }
            rest = later;
        }
        &[]
    }

    pub fn estimate(self, model: &Model, sampling: Sampling, frozen_fraction: f64, lags: &[Lag]) -> Estimates {
        let Sampling { time_average, waits, end_time } = sampling;
        let mut estimates = Estimates::default();
        let mut first_sum = 0;
        for definition in self.definitions() {
            let origins = definition.origins;
            let measured = Measured { model, time_average, waits, end_time, frozen_fraction, lags, origins, first_sum };
            (definition.estimate)(&measured, &mut estimates);
            first_sum += (definition.largest_sums)(model).len();
        }
        estimates
    }
}
