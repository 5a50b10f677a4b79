//! Several runs and their fits, for Compare and for pinned curves.

use std::time::Duration;

use super::job::{Job, Step, Turn};
use super::legs::Legs;
use crate::error::Result;
use crate::platform::Priority;
use crate::run::{Plan, Run, Shard};
use crate::study::{Analysis, Outcome, quick_first};

const LONGEST_LEG: Duration = Duration::from_millis(400);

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
    /// None before a request's first step, which only answers with what there is.
    legs: Option<Legs>,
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
        self.legs = None;
    }

    fn step(&mut self, request: &SweepRequest, turn: Turn) -> Result<Step<Analysis>> {
        match &mut self.legs {
            Some(legs) => {
                if !legs.advance(&mut self.runs, turn)? {
                    return Ok(Step::waiting_for_workers());
                }
            }
            None => self.legs = Some(Legs::new(&request.plans, LONGEST_LEG)?),
        }
        let analysis = Analysis::of(self.runs.iter().map(Outcome::of).collect(), request.fit_range);
        Ok(Step::answering(analysis, !request.running || self.runs.iter().all(Run::is_finished)))
    }
}
