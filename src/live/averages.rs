//! The window's curves: the command line's run, advanced on spare cores.

use std::time::Duration;

use super::job::{Job, Step, Turn};
use super::legs::Legs;
use crate::engine::Tick;
use crate::error::Result;
use crate::platform::Priority;
use crate::run::{Curves, Plan, Run, Shard};

/// With this many, χ4 is good to under 1%, and more would not show.
const MOST_BATCHES: u32 = 64;
/// Batches beyond the plan's own are added only while all of them stay within so many picks.
const MOST_PICKS: f64 = 1e9;
const LONGEST_LEG: Duration = Duration::from_millis(200);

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
    pub threads: usize,
}

/// Carries out the plan, and then doubles its replicas for as long as that is cheap and shows.
#[derive(Default)]
pub struct AveragesJob {
    /// The requested plan, and its run, which may have gained batches.
    run: Option<(Plan, Run)>,
    /// None before a request's first step, which only answers with what there is.
    legs: Option<Legs>,
}

impl Job for AveragesJob {
    type Request = AveragesRequest;
    type Answer = Averages;
    const PRIORITY: Priority = Priority::Spare;

    fn begin(&mut self, request: &AveragesRequest) {
        self.run.take_if(|(earlier, _)| *earlier != request.plan);
        self.legs = None;
    }

    fn step(&mut self, &AveragesRequest { plan, running }: &AveragesRequest, turn: Turn) -> Result<Step<Averages>> {
        let (_, run) = self.run.get_or_insert_with(|| (plan, Run::new(plan, Shard::WHOLE)));
        let legs = match &mut self.legs {
            Some(legs) => {
                if !legs.advance(std::slice::from_mut(run), turn)? {
                    return Ok(Step::waiting_for_workers());
                }
                legs
            }
            none => none.insert(Legs::new(&[Plan { batches: MOST_BATCHES, ..plan }], LONGEST_LEG)?),
        };
        let batches = run.plan().batches;
        let averages = Averages {
            curves: run.curves(),
            end: run.end().map(|(tick, _)| tick),
            finished: run.is_finished() || batches > plan.batches,
            threads: legs.threads(),
        };
        if run.is_finished() && batches < MOST_BATCHES && 2.0 * run.picks_done() <= MOST_PICKS {
            let finished = std::mem::replace(run, Run::new(plan, Shard::WHOLE));
            *run = Run::resumed(Plan { batches: 2 * batches, ..plan }, Shard::WHOLE, finished.into_batches());
        }
        Ok(Step::answering(averages, !running || run.is_finished()))
    }
}
