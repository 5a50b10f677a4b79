//! The backend that gives batches to web workers. Nothing here waits.

use std::cell::RefCell;
use std::thread::LocalKey;
use std::time::Duration;

use super::messages::{Report, Task, TaskKind};
use crate::error::{Cancel, Result};
use crate::live::backend::{Backend, CulledBatch, StepError, StepResult, Threads};
use crate::run::{Plan, Run};

/// The page's end of one worker.
pub trait Worker: Sized + 'static {
    /// The workers that no job is using, each with its last task.
    const IDLE: &'static LocalKey<RefCell<Vec<(Task, Self)>>>;

    /// How many of them one job may use. It is 0 once the browser has refused one.
    fn most() -> usize;
    fn start() -> Self;
    fn send(&mut self, task: &[u8]);
    /// Stops the work, and keeps the batch.
    fn rest(&mut self);
    /// The newest, if there is one that has not been taken.
    fn take_report(&mut self) -> Result<Option<Vec<u8>>>;
}

pub struct WebWorkers<W: Worker> {
    busy: Vec<(Task, W)>,
    /// Does the work within the frames, if the browser refuses workers.
    fallback: Threads,
}

impl<W: Worker> Default for WebWorkers<W> {
    fn default() -> Self {
        Self { busy: Vec::new(), fallback: Threads::default() }
    }
}

impl<W: Worker> Drop for WebWorkers<W> {
    fn drop(&mut self) {
        self.release_all_but(&[]);
    }
}

impl<W: Worker> WebWorkers<W> {
    fn release_all_but(&mut self, tasks: &[Task]) {
        for (task, mut worker) in self.busy.extract_if(.., |(had, _)| !tasks.iter().any(|task| task.continues(had))) {
            worker.rest();
            W::IDLE.with_borrow_mut(|idle| idle.push((task, worker)));
        }
    }

    /// Sends each task to a worker: if possible, to the one that has begun it. The other workers rest.
    fn send(&mut self, tasks: &[Task]) -> Result<()> {
        self.release_all_but(tasks);
        let take_begun = |workers: &mut Vec<(Task, W)>, task: &Task| {
            workers.iter().position(|(had, _)| task.continues(had)).map(|index| workers.remove(index).1)
        };
        let begun = W::IDLE.with_borrow_mut(|idle| {
            Vec::from_iter(tasks.iter().map(|task| take_begun(&mut self.busy, task).or_else(|| take_begun(idle, task))))
        });
        let longest_idle = || W::IDLE.with_borrow_mut(|idle| (!idle.is_empty()).then(|| idle.remove(0).1));
        for (&task, begun) in tasks.iter().zip(begun) {
            let mut worker = begun.or_else(longest_idle).unwrap_or_else(W::start);
            worker.send(&task.to_bytes()?);
            self.busy.push((task, worker));
        }
        Ok(())
    }

    fn take_reports(&mut self) -> Result<Vec<Report>> {
        let reports = self.busy.iter_mut().filter_map(|(_, worker)| worker.take_report().transpose());
        reports.map(|bytes| Report::from_bytes(&bytes?)).collect()
    }
}

impl<W: Worker> Backend for WebWorkers<W> {
    fn advance(&mut self, runs: &mut [Run], longest: Duration, cancel: &Cancel) -> StepResult<()> {
        if W::most() == 0 {
            return self.fallback.advance(runs, longest, cancel);
        }
        let mut has_news = false;
        for report in self.take_reports()? {
            if let Report::Advanced(reported) = report
                && let Some(run) = runs.iter_mut().find(|run| is_behind(run, &reported))
            {
                let earlier = std::mem::replace(run, Run::new(*run.plan(), run.shard()));
                // Of two batches with one number, the later one is kept.
                let batches = earlier.into_batches().into_iter().chain(reported.into_batches()).collect();
                *run = Run::resumed(*run.plan(), run.shard(), batches);
                has_news = true;
            }
        }
        let tasks = Vec::from_iter(runs.iter().flat_map(unfinished_tasks).take(W::most()));
        self.send(&tasks)?;
        if has_news || tasks.is_empty() { Ok(()) } else { Err(StepError::NotReady) }
    }

    fn cull(&mut self, plan: &Plan, batch: u32, cancel: &Cancel) -> StepResult<CulledBatch> {
        if W::most() == 0 {
            return self.fallback.cull(plan, batch, cancel);
        }
        let task = Task { kind: TaskKind::Cull, plan: *plan, batch };
        match self.take_reports()?.pop() {
            Some(Report::Culled(done, culled)) if done == task => Ok(culled),
            _ => {
                self.send(&[task])?;
                Err(StepError::NotReady)
            }
        }
    }
}

/// The first batch finds the run's end. The others go to that end or, until it is known, to the time limit.
fn unfinished_tasks(run: &Run) -> impl Iterator<Item = Task> {
    let end = run.end().map_or(Plan::TIME_LIMIT, |(tick, _)| tick);
    run.batches().iter().filter(|batch| !run.has_finished(batch)).map(move |batch| {
        let until = if batch.number == 0 { run.plan().until } else { Some(end) };
        Task { kind: TaskKind::Advance, plan: Plan { until, ..*run.plan() }, batch: batch.number }
    })
}

/// Whether the reported batch is one of the run's, and has got further.
fn is_behind(run: &Run, reported: &Run) -> bool {
    let theirs = &reported.batches()[0];
    let ours = run.batches().iter().find(|ours| ours.number == theirs.number && !run.has_finished(ours));
    run.plan().is_same_run(reported.plan())
        && ours.is_some_and(|ours| run.has_finished(theirs) || theirs.tally.ticks() > ours.tally.ticks())
}
