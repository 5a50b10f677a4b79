//! Frozen shares against density, for a plan's graph and rule.

use super::culler::Culler;
use super::job::{Job, Step, Turn};
use crate::error::Result;
use crate::platform::Priority;
use crate::run::{Frozen, Plan};
use crate::study::frozen::plan_at;

const POINTS: usize = 30;

/// What culling one batch finds at one density.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shares {
    pub density: f64,
    pub of_replicas: f64,
    pub of_particles: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct FreezingCurve {
    /// Its density plays no part.
    pub plan: Plan,
    /// In rising order of density.
    pub shares: Vec<Shares>,
}

/// Culls at one density in each step, where a curve is least known. Earlier curves come first, and
/// those that are requested again are kept.
#[derive(Default)]
pub struct FreezingJob {
    curves: Vec<FreezingCurve>,
    culler: Culler,
}

impl Job for FreezingJob {
    type Request = Vec<Plan>;
    type Answer = Vec<FreezingCurve>;
    const PRIORITY: Priority = Priority::Spare;

    fn begin(&mut self, plans: &Vec<Plan>) {
        let curve_of = |&plan: &Plan| {
            let known = self.curves.iter().find(|curve| curve.plan == plan);
            FreezingCurve { plan, shares: known.map(|curve| curve.shares.clone()).unwrap_or_default() }
        };
        self.curves = plans.iter().map(curve_of).collect();
    }

    fn step(&mut self, _: &Vec<Plan>, turn: Turn) -> Result<Step<Vec<FreezingCurve>>> {
        let Some(FreezingCurve { plan, shares }) = self.curves.iter_mut().find(|curve| curve.shares.len() < POINTS)
        else {
            self.culler = Culler::default();
            return Ok(Step::answering(self.curves.clone(), true));
        };
        let density = next_density(shares);
        let plan = plan_at(*plan, density)?;
        let Some(culled) = self.culler.cull(&plan, 0, turn.cancel)? else { return Ok(Step::waiting_for_workers()) };
        let frozen = Frozen::of(&plan, &[culled.census]);
        let found = Shares { density, of_replicas: frozen.share_with_frozen(), of_particles: frozen.frozen_fraction() };
        shares.insert(shares.partition_point(|known| known.density < density), found);
        Ok(Step::answering(self.curves.clone(), false))
    }
}

/// The two ends first, and then the middle of the gap that is widest and over which the curves rise most.
fn next_density(known: &[Shares]) -> f64 {
    match known {
        [] => 0.3,
        [_] => 0.99,
        [lowest, _] if lowest.of_replicas > 0.0 => 0.01,
        _ => {
            let doubt = |gap: &[Shares]| {
                let rise = gap[1].of_replicas - gap[0].of_replicas + gap[1].of_particles - gap[0].of_particles;
                (gap[1].density - gap[0].density) * (rise + 0.001)
            };
            let gap = known.windows(2).max_by(|a, b| doubt(a).total_cmp(&doubt(b))).unwrap_or(known);
            (gap[0].density + gap[1].density) / 2.0
        }
    }
}
