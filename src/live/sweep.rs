//! Several runs and their fits, for Compare and for kept curves.

use super::backend::StepResult;
use super::job::{Job, Step, StepContext};
use crate::platform::Priority;
use crate::run::{Plan, Run, Shard};
use crate::study::{Analysis, Outcome, quick_first};

#[derive(Debug, Clone, PartialEq)]
pub struct SweepRequest {
    pub plans: Vec<Plan>,
    /// The densities that enter the fits.
    pub fit_range: [f64; 2],
    /// If not, the work so far is kept for later.
    pub running: bool,
}

/// Carries out the plans of the smallest graph, and then all the others; in both groups the quick ones go first.
/// It keeps the work of those that are requested again.
#[derive(Default)]
pub struct SweepJob {
    runs: Vec<Run>,
}

impl Job for SweepJob {
    type Request = SweepRequest;
    type Answer = Analysis;
    const PRIORITY: Priority = Priority::Spare;

    fn begin(&mut self, request: &SweepRequest) {
        let mut plans = request.plans.clone();
        quick_first(&mut plans);
        // The smallest graph's fits are the first on the screen, and they need all of its points.
        let fewest_sites = plans.iter().map(|plan| plan.model.sites()).min();
        plans.sort_by_key(|plan| Some(plan.model.sites()) != fewest_sites);
        let mut earlier = std::mem::take(&mut self.runs);
        let run_of = |plan: Plan| match earlier.iter().position(|run| *run.plan() == plan) {
            Some(index) => earlier.swap_remove(index),
            None => Run::new(plan, Shard::WHOLE),
        };
        self.runs = plans.into_iter().map(run_of).collect();
    }

    fn step(&mut self, request: &SweepRequest, context: StepContext) -> StepResult<Step<Analysis>> {
        // The first step only answers with what there is.
        if !context.is_first {
            context.backend.advance(&mut self.runs, context.longest, context.cancel)?;
        }
        let analysis = Analysis::of(self.runs.iter().map(Outcome::of).collect(), request.fit_range);
        Ok(Step::answering(analysis, !request.running || self.runs.iter().all(Run::is_finished)))
    }
}
