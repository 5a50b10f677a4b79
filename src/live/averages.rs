//! The window's curves: the command line's runs, advanced on spare cores.

use std::time::Duration;

use super::{Priority, Task, Wake};
use crate::engine::{Kernel, Tick};
use crate::error::Result;
use crate::run::{Curves, Machine, Plan, Run, Shard, advance};
use crate::study::{Analysis, Outcome, quick_first};

/// With this many, χ4 is good to under 1%, and more would not show.
const MOST_BATCHES: u32 = 64;
/// Batches beyond the plan's own are added only while all of them stay within so many picks.
const MOST_PICKS: f64 = 1e9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Averaging {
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

/// Even one core takes two batches in turn, so that there are errors from the start.
fn machine(plans: &[Plan]) -> Result<Machine> {
    Machine::new(Kernel::best(), Some(Machine::cores().max(2)), plans)
}

/// Legs that start short, for a quick first answer, and grow to `longest`.
fn legs(longest: Duration) -> impl Iterator<Item = Duration> {
    std::iter::successors(Some(Duration::from_millis(8)), move |&leg| Some((2 * leg).min(longest)))
}

/// Carries out the plan, and then doubles its replicas for as long as that is cheap and shows.
pub fn averager(wake: &Wake) -> Result<Task<Averaging, Averages>> {
    Task::spawn_keeping(
        Priority::Spare,
        wake,
        |kept: &mut Option<(Plan, Run)>, question: &Averaging, cancel, answer| {
            let Averaging { plan, running } = *question;
            kept.take_if(|(earlier, _)| *earlier != plan);
            let (_, run) = kept.get_or_insert_with(|| (plan, Run::new(plan, Shard::WHOLE)));
            let machine = machine(&[Plan { batches: MOST_BATCHES, ..plan }])?;
            for leg in legs(Duration::from_millis(200)) {
                let (end, batches) = (run.end().map(|(tick, _)| tick), run.plan().batches);
                let finished = run.is_finished() || batches > plan.batches;
                answer(Averages { curves: run.curves(), end, finished, threads: machine.threads() });
                if run.is_finished() {
                    if batches >= MOST_BATCHES || 2.0 * run.picks_done() > MOST_PICKS {
                        break;
                    }
                    let done = std::mem::replace(run, Run::new(plan, Shard::WHOLE)).into_batches();
                    *run = Run::resumed(Plan { batches: 2 * batches, ..plan }, Shard::WHOLE, done);
                }
                if !running {
                    break;
                }
                advance([&mut *run], &machine, leg, cancel)?;
            }
            Ok(())
        },
    )
}

#[derive(Debug, Clone, PartialEq)]
pub struct Sweep {
    pub plans: Vec<Plan>,
    /// The densities that enter the fits.
    pub range: [f64; 2],
    pub running: bool,
}

/// Carries out the plans, quick ones first, and keeps the work of those that are asked for again.
pub fn sweeper(wake: &Wake) -> Result<Task<Sweep, Analysis>> {
    Task::spawn_keeping(Priority::Spare, wake, |runs: &mut Vec<Run>, sweep: &Sweep, cancel, answer| {
        let (mut plans, mut earlier) = (sweep.plans.clone(), std::mem::take(runs));
        quick_first(&mut plans);
        runs.extend(plans.iter().map(|plan| match earlier.iter().position(|run| run.plan() == plan) {
            Some(index) => earlier.swap_remove(index),
            None => Run::new(*plan, Shard::WHOLE),
        }));
        drop(earlier);
        let machine = machine(&plans)?;
        for leg in legs(Duration::from_millis(400)) {
            answer(Analysis::of(runs.iter().map(Outcome::of).collect(), sweep.range));
            if !sweep.running || runs.iter().all(Run::is_finished) {
                break;
            }
            advance(runs.iter_mut(), &machine, leg, cancel)?;
        }
        Ok(())
    })
}
