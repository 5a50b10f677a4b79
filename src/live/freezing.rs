//! Frozen shares against density, for a plan's graph and rule.

use super::job::{Job, Step, Turn};
use crate::engine::Kernel;
use crate::error::Result;
use crate::platform::Priority;
use crate::run::Plan;
use crate::study::freezing::Freezing;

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
    /// The graph of the curve that is being worked on.
    freezing: Option<(Plan, Freezing)>,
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
            self.freezing = None;
            return Ok(Step::answering(self.curves.clone(), true));
        };
        self.freezing.take_if(|(built_for, _)| built_for != plan);
        let (_, freezing) = match &mut self.freezing {
            Some(kept) => kept,
            none => none.insert((*plan, Freezing::new(*plan, Kernel::best(), turn.cancel)?)),
        };
        let density = next_density(shares);
        let frozen = freezing.at(density, turn.cancel)?;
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
