//! From the integer sums of all batches at one lag to a number with an error.

use crate::fit::Resampled;
use crate::measure::Sums;

/// All batches at one lag. Sums stay integers until the last division, so no order of batches
/// and no cancellation can change a digit.
pub struct Lag<'a> {
    /// How many samples one batch's sums are over: its replicas times its time origins.
    pub samples: u128,
    pub batches: Vec<&'a Sums>,
}

impl Lag<'_> {
    /// Resamples a function of the number of batches and of the totals of `terms` over them.
    pub fn resample<const K: usize>(
        &self,
        terms: impl Fn(&Sums) -> [u128; K],
        statistic: impl Fn(u128, [u128; K]) -> f64,
    ) -> Resampled {
        let add = |totals: [u128; K], terms: [u128; K]| std::array::from_fn(|k| totals[k] + terms[k]);
        let count = self.batches.len();
        let totals = self.batches.iter().map(|sums| terms(sums)).fold([0; K], add);
        Resampled::jackknife(count, |left_out| match left_out.map(|batch| terms(self.batches[batch])) {
            Some(terms) => statistic(count as u128 - 1, std::array::from_fn(|k| totals[k] - terms[k])),
            None => statistic(count as u128, totals),
        })
    }
}
