//! Frozen shares against density.

pub mod table;

use std::sync::Arc;

use crate::engine::{BATCH_REPLICAS, Kernel};
use crate::error::{Cancel, Result};
use crate::fit::Estimate;
use crate::model::Graph;
use crate::run::{Frozen, Plan, cull_batch};

/// The density is moved, if need be, to leave a particle and a hole.
pub fn plan_at(plan: Plan, density: f64) -> Result<Plan> {
    let one = 1.0 / plan.model.sites_outside_walls() as f64;
    Ok(Plan { model: plan.model.at_density(density.clamp(one, 1.0 - one))?, ..plan })
}

/// The first batch of one plan, to be culled at any density.
pub struct Freezing {
    plan: Plan,
    graph: Arc<Graph>,
    kernel: Kernel,
}

impl Freezing {
    pub fn new(plan: Plan, kernel: Kernel, cancel: &Cancel) -> Result<Self> {
        Ok(Self { graph: plan.graph(0, cancel)?, plan, kernel })
    }

    pub fn at(&self, density: f64, cancel: &Cancel) -> Result<Frozen> {
        let plan = plan_at(self.plan, density)?;
        let realisation = plan.realisation_on(&self.graph, 0, cancel)?;
        Ok(Frozen::of(&[cull_batch(&realisation, plan.key(0), self.kernel, cancel)?]))
    }

    /// The density at which half of the replicas hold a frozen cluster.
    ///
    /// Raising the density adds particles to the same samples, and that never melts a cluster. So
    /// each replica has a threshold, this is their median, and it can be bisected for. Its error
    /// is the binomial one of the share, over the share's slope.
    pub fn half_frozen(&self, cancel: &Cancel) -> Result<Estimate> {
        let mut known: Vec<(f64, f64)> = vec![(0.0, 0.0), (1.0, 1.0)];
        let mut quantile = |share: f64| loop {
            let above = known.partition_point(|point| point.1 < share);
            let [(low, low_share), (high, high_share)] = [known[above - 1], known[above]];
            if high_share - low_share < 0.1 || high - low < 1e-5 {
                return Ok(low + (high - low) * (share - low_share) / (high_share - low_share));
            }
            let middle = (low + high) / 2.0;
            known.insert(above, (middle, self.at(middle, cancel)?.share_with_frozen()));
        };
        let lower = quantile(0.35)?;
        let value = quantile(0.5)?;
        let upper = quantile(0.65)?;
        Ok(Estimate::new(value, 0.5 / (BATCH_REPLICAS as f64).sqrt() * (upper - lower) / 0.3))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_within, cubic};

    #[test]
    fn half_of_fresh_replicas_are_frozen_at_the_half_frozen_density() {
        let plan = Plan::new(cubic(12, 0.5, 3));
        let cancel = Cancel::default();
        let half = Freezing::new(plan, Kernel::best(), &cancel).unwrap().half_frozen(&cancel).unwrap();
        let share = Plan::new(cubic(12, half.value, 3)).with_seed(9).cull().unwrap().share_with_frozen();
        assert_within(share, 0.5, 0.5 * (1.0 / 512.0 + 1.0 / 4096f64).sqrt(), 3.5, "share");
        assert!((1e-4..2e-3).contains(&half.error.unwrap()));
    }
}
