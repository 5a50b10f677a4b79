//! t4, the time at which χ4 peaks, and the height of that peak.

use super::Plan;
use crate::engine::BATCH_REPLICAS;
use crate::fit::{Resampled, fine_peak, peak};
use crate::observable::time_at;

/// (t4, χ4 there). Noise on a plateau has maxima too, so the curve must have fallen from this one
/// by more than twice the error that a variance from so many replicas has.
pub fn chi4_peak(plan: &Plan, chi4: &[Resampled], batches: usize) -> Option<(Resampled, Resampled)> {
    let curve: Vec<&Resampled> = chi4.iter().collect();
    let (place, height) = if plan.time_average {
        // χ4 is 0 until the first hop. Where it is below this, it is far from any peak.
        const FLOOR: f64 = 1e-9;
        let logarithms: Vec<Resampled> =
            chi4.iter().map(|point| point.map(|chi4| libm::log(chi4.max(FLOOR)))).collect();
        fine_peak(&curve, &logarithms.iter().collect::<Vec<_>>(), batches)?
    } else {
        peak(&curve)?
    };
    let replicas = batches * BATCH_REPLICAS;
    let fall = 1.0 - chi4.last()?.value / height.value;
    (fall > 2.0 * (2.0 / replicas as f64).sqrt()).then(|| (time_at(&place), height))
}
