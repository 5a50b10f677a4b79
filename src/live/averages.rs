//! The window's curves: the command line's run, advanced on spare cores.

use std::slice;
use std::time::Duration;

use super::backend::StepResult;
use super::job::{Job, Step, StepContext};
use crate::engine::Tick;
use crate::platform::Priority;
use crate::run::{Curves, Ending, Plan, Run, Shard};

/// With this many, χ4 is good to under 1%, and more would not show.
const MOST_BATCHES: u32 = 64;
/// Batches beyond the plan's own are added only while all of them stay within so many picks.
const MOST_PICKS: f64 = 1e9;
const BETWEEN_ANSWERS: Duration = Duration::from_millis(200);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AveragesRequest {
    pub plan: Plan,
    /// If not, the work so far is kept for later.
    pub running: bool,
    /// Whether a run that has relaxed goes on, to show the tail of C.
    pub goes_on: bool,
}

#[derive(Debug, Clone)]
pub struct Averages {
    pub curves: Curves,
    /// Where the plan's own run ends, once that is known.
    pub end: Option<Tick>,
    /// Where the run ends, if it has gone on past that.
    pub later_end: Option<Tick>,
    /// Whether the plan's own batches are done; more may follow.
    pub finished: bool,
}

impl Averages {
    /// A run that goes on past its `end` takes ten times as long.
    pub fn later_end_after(end: Tick) -> Tick {
        const TICKS_IN_DECADE: usize = 10;
        Tick::at(end.index() + TICKS_IN_DECADE)
    }
}

/// Carries out the plan, and then doubles its replicas for as long as that is cheap and shows.
#[derive(Default)]
pub struct AveragesJob {
    /// The requested plan, and its run, which may have gained batches and a later end.
    run: Option<(Plan, Run)>,
    /// Where the run had relaxed, if it has gone on since.
    passed_end: Option<Tick>,
}

impl Job for AveragesJob {
    type Request = AveragesRequest;
    type Answer = Averages;
    const PRIORITY: Priority = Priority::Spare;

    fn begin(&mut self, request: &AveragesRequest) {
        let is_other_plan = self.run.as_ref().is_some_and(|(earlier, _)| *earlier != request.plan);
        if is_other_plan || (self.passed_end.is_some() && !request.goes_on) {
            *self = Self::default();
        }
    }

    fn step(
        &mut self,
        &AveragesRequest { plan, running, goes_on }: &AveragesRequest,
        context: StepContext,
    ) -> StepResult<Step<Averages>> {
        let (_, run) = self.run.get_or_insert_with(|| (plan, Run::new(plan, Shard::WHOLE)));
        // The first step only answers with what there is.
        if !context.is_first {
            context.backend.advance(slice::from_mut(run), context.longest.min(BETWEEN_ANSWERS), context.cancel)?;
        }
        let batches = run.plan().batches;
        let averages = Averages {
            curves: run.curves(),
            end: self.passed_end.or(run.end().map(|(tick, _)| tick)),
            later_end: self.passed_end.and(run.plan().until),
            finished: run.is_finished() || batches > plan.batches,
        };
        let next_plan = match run.end() {
            _ if !run.is_finished() => None,
            Some((end, Ending::Relaxed)) if goes_on => {
                self.passed_end = Some(end);
                Some(Plan { until: Some(Averages::later_end_after(end)), ..plan })
            }
            _ if batches < MOST_BATCHES && 2.0 * run.picks_done() <= MOST_PICKS => {
                Some(Plan { batches: 2 * batches, ..*run.plan() })
            }
            _ => None,
        };
        if let Some(next_plan) = next_plan {
            let finished = std::mem::replace(run, Run::new(plan, Shard::WHOLE));
            *run = Run::resumed(next_plan, Shard::WHOLE, finished.into_batches());
        }
        Ok(Step::answering(averages, !running || run.is_finished()))
    }
}
