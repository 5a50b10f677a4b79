//! The window's curves: the command line's run, advanced on spare cores.

use std::slice;
use std::time::Duration;

use super::backend::StepResult;
use super::job::{Job, Step, StepContext};
use crate::engine::Tick;
use crate::platform::Priority;
use crate::run::{Curves, Plan, Run, Shard};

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
}

#[derive(Debug, Clone)]
pub struct Averages {
    pub curves: Curves,
    /// Where the run ends, once that is known.
    pub end: Option<Tick>,
    /// Whether the plan's own batches are done; more may follow.
    pub finished: bool,
}

/// Carries out the plan, and then doubles its replicas for as long as that is cheap and shows.
#[derive(Default)]
pub struct AveragesJob {
    /// The requested plan, and its run, which may have gained batches.
    run: Option<(Plan, Run)>,
}

impl Job for AveragesJob {
    type Request = AveragesRequest;
    type Answer = Averages;
    const PRIORITY: Priority = Priority::Spare;

    fn begin(&mut self, request: &AveragesRequest) {
        self.run.take_if(|(earlier, _)| *earlier != request.plan);
    }

    fn step(
        &mut self,
        &AveragesRequest { plan, running }: &AveragesRequest,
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
            end: run.end().map(|(tick, _)| tick),
            finished: run.is_finished() || batches > plan.batches,
        };
        if run.is_finished() && batches < MOST_BATCHES && 2.0 * run.picks_done() <= MOST_PICKS {
            let finished = std::mem::replace(run, Run::new(plan, Shard::WHOLE));
            *run = Run::resumed(Plan { batches: 2 * batches, ..plan }, Shard::WHOLE, finished.into_batches());
        }
        Ok(Step::answering(averages, !running || run.is_finished()))
    }
}
