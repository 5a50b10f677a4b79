//! t4, the time at which χ4 peaks, and the height of that peak.

use super::{FrozenShares, Plan, Verdict};
use crate::engine::BATCH_REPLICAS;
use crate::fit::{Peak, Resampled};
use crate::observable::time_at;

/// With fewer batches from one time origin, the noise of a peak hides the bias of its smoothing.
const BATCHES_TO_SHOW_A_BIAS: usize = 64;

/// (t4, χ4 there), if χ4 has a peak that stands out of its noise.
pub fn chi4_peak(plan: &Plan, chi4: &[Resampled], batches: usize) -> Option<(Resampled, Resampled)> {
    // χ4 is 0 until the first hop. Where it is below this, it is far from any peak.
    const SMALLEST: f64 = 1e-9;
    let logarithms = Vec::from_iter(chi4.iter().map(|point| point.map(|chi4| libm::log(chi4.max(SMALLEST)))));
    let fine_peak = || Peak::fine(chi4, &logarithms, batches);
    let peak = if plan.time_average {
        fine_peak()?
    } else {
        let smoothed = Peak::of(chi4)?;
        let fine = if batches >= BATCHES_TO_SHOW_A_BIAS { fine_peak() } else { None };
        fine.filter(|fine| is_clearly_higher(fine, &smoothed)).unwrap_or(smoothed)
    };
    // The relative error of a variance from so many independent replicas. Unlike the jackknife's, it
    // is known however few the batches are.
    let least_noise = (2.0 / (batches * BATCH_REPLICAS) as f64).sqrt();
    let has_fallen = 1.0 - chi4.last()?.value / peak.height.value > 2.0 * least_noise;
    if !has_fallen || !peak.is_clear() {
        return None;
    }
    Some((time_at(&peak.place_with_full_error()?), peak.height))
}

/// Whether the smoothing has lowered the peak by more than three of its errors.
fn is_clearly_higher(fine: &Peak, smoothed: &Peak) -> bool {
    let height = smoothed.height.estimate();
    height.error.is_some_and(|error| fine.height.value - height.value > 3.0 * error)
}

/// Why χ4 shows no peak in a run that ends with this value of C, and what would give one.
pub fn why_no_peak(last_correlation: f64, frozen: Option<FrozenShares>) -> &'static str {
    /// Once C is this near to its floor, χ4 has reached its plateau.
    const LEVELLED_OFF: f64 = 0.01;
    let floor = frozen.map_or(0.0, |frozen| frozen.floor);
    let has_levelled_off = last_correlation - floor < LEVELLED_OFF;
    match (frozen.map(|frozen| frozen.verdict()), has_levelled_off) {
        (Some(Verdict::NeverRelaxes), _) | (Some(Verdict::LevelsOff), true) => {
            "χ4 shows no clear peak, since frozen particles keep the samples from relaxing; lower the density"
        }
        (Some(Verdict::LevelsOff), false) => {
            "χ4 has not clearly fallen from a peak, and frozen particles may hold it up; \
             a later --until may give t4, and otherwise lower the density"
        }
        (_, false) => "χ4 has not clearly fallen from a peak yet; a later --until goes further",
        (_, true) => "no peak of χ4 stands out of its noise; more --replicas or --time-average lower that noise",
    }
}
