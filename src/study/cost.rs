//! What runs cost, by rules that give the same on any machine.

use crate::engine::Tick;
use crate::run::Plan;
use crate::theory::binomial_sum;

/// Filling and culling a batch take about as long as so many units of its time.
const TIME_TO_SET_UP: f64 = 200.0;
/// One core with AVX2 needs about so long for a site and a unit of time, while the batch fits its cache.
const SECONDS_FOR_A_SITE: f64 = 6e-9;
/// A batch with so many sites is slower for each of them by a factor of 2, as it leaves the caches.
const SITES_AT_HALF_SPEED: f64 = 1e5;

/// A guess at the time at which a run ends. The relaxation time is guessed as a high power of one
/// over the chance that a hop is allowed, which is rough but gives the right order.
pub(super) fn rough_end(plan: &Plan) -> f64 {
    let model = plan.model;
    let density = model.density();
    let free = binomial_sum(model.degree() as i32 - 1, 0..=model.neighbour_limit() as i32, density, 1.0 - density);
    let latest = plan.latest_end().time();
    if plan.has_fixed_end() { latest } else { free.powi(-10).min(latest) }
}

/// Sorts plans by a guess at their cost. `--shard` deals out the points in this order, so it must never change.
pub fn quick_first(plans: &mut [Plan]) {
    let cost = |plan: &Plan| plan.model.sites() as f64 * rough_end(plan);
    plans.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
}

/// The seconds that a typical core needs for one batch up to `end`.
pub(super) fn batch_seconds(plan: &Plan, end: Tick) -> f64 {
    let sites = plan.model.sites() as f64;
    SECONDS_FOR_A_SITE * sites * (1.0 + (sites / SITES_AT_HALF_SPEED).sqrt()) * (end.time() + TIME_TO_SET_UP)
}
