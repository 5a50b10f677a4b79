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

/// Culls at one density in each step, where the curves are least known.
#[derive(Default)]
pub struct FreezingJob {
    freezing: Option<Freezing>,
    /// In rising order of density.
    known: Vec<Shares>,
}

impl Job for FreezingJob {
    type Request = Plan;
    type Answer = Vec<Shares>;
    const PRIORITY: Priority = Priority::Spare;

    fn step(&mut self, plan: &Plan, turn: Turn) -> Result<Step<Vec<Shares>>> {
        let density = next_density(&self.known);
        let freezing = match &mut self.freezing {
            Some(freezing) => freezing,
            none => none.insert(Freezing::new(*plan, Kernel::best(), turn.cancel)?),
        };
        let frozen = freezing.at(density, turn.cancel)?;
        let shares =
            Shares { density, of_replicas: frozen.share_with_frozen(), of_particles: frozen.frozen_fraction() };
        self.known.insert(self.known.partition_point(|known| known.density < density), shares);
        Ok(Step::answering(self.known.clone(), self.known.len() == POINTS))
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
