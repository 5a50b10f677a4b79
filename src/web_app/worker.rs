//! What a worker does with a task.

use std::time::Duration;

use super::messages::{Report, Task, TaskKind};
use crate::engine::Kernel;
use crate::error::{Cancel, Result};
use crate::live::backend::{CulledBatch, Threads};
use crate::run::{BatchWork, Machine, Run, advance};

/// What a worker keeps from one task to the next.
#[derive(Default)]
pub struct WorkerState {
    run: Option<Run>,
    threads: Threads,
    /// For a task that was repeated while it was carried out.
    last_culled: Option<(Task, CulledBatch)>,
}

impl WorkerState {
    /// Advances a batch for about `duration`, or culls one. It sends a report if there is anything
    /// new, and returns whether the task has more to do.
    pub fn work(&mut self, task: &[u8], duration: Duration, send: impl FnOnce(&[u8])) -> Result<bool> {
        let task = Task::from_bytes(task)?;
        let report = match task.kind {
            TaskKind::Advance => self.advance(task, duration)?,
            TaskKind::Cull => Some(self.cull(task)?),
        };
        if let Some(report) = report {
            send(&report.to_bytes()?);
        }
        Ok(task.kind == TaskKind::Advance && !self.run.as_ref().is_some_and(Run::is_finished))
    }

    fn cull(&mut self, task: Task) -> Result<Report> {
        let culled = match self.last_culled.take() {
            Some((last, culled)) if last == task => culled,
            _ => self.threads.cull_here(&task.plan, task.batch, &Cancel::default())?,
        };
        self.last_culled = Some((task, culled.clone()));
        Ok(Report::Culled(task, culled))
    }

    /// The batch goes on from where it is, if the last task was for it too.
    fn advance(&mut self, task: Task, duration: Duration) -> Result<Option<Report>> {
        let plan = task.plan;
        let shard = task.shard()?;
        let run = match self.run.take().filter(|run| run.plan().is_same_run(&plan)) {
            Some(same) if *same.plan() == plan && same.shard() == shard => same,
            earlier => Run::resumed(plan, shard, earlier.map(Run::into_batches).unwrap_or_default()),
        };
        let run = self.run.insert(run);
        let ticks_before = run.batches()[0].tally.ticks();
        advance([&mut *run], &Machine::new(Kernel::best(), Some(1), &[plan])?, duration, &Cancel::default())?;
        let batch = &run.batches()[0];
        if !run.is_finished() && batch.tally.ticks() == ticks_before {
            return Ok(None);
        }
        let without_replicas =
            BatchWork { tally: batch.tally.clone(), frozen: batch.frozen, ..BatchWork::new(task.batch) };
        Ok(Some(Report::Advanced(Run::resumed(plan, shard, vec![without_replicas]))))
    }
}
