//! What a batch in flight holds to measure from the time origins after t = 0.

use super::Sums;
use crate::engine::{OriginStep, Plane, RunningBatch, Tick, origin_steps_before, origin_steps_through};
use crate::error::Result;

#[derive(Debug, Default)]
pub struct LaterOrigins {
    /// The batch as it was at its latest origins.
    pub copies: Vec<Plane>,
    /// How many of the schedule's steps are done, counted from t = 0.
    pub done: usize,
    /// What they have measured since the last tick, by lag.
    pub by_lag: Vec<Sums>,
    /// The steps that are left before some tick, last first, with their counts of picks.
    upcoming: Vec<(u64, OriginStep)>,
    /// The tick that `upcoming` leads up to.
    planned_for: Option<Tick>,
}

impl LaterOrigins {
    /// As a checkpoint stored them, if that can be what `done` steps leave.
    pub fn resumed(copies: Vec<Plane>, done: usize, by_lag: Vec<Sums>) -> Option<Self> {
        let keeps = origin_steps_through(Tick::LAST).take(done).filter(|step| matches!(step, OriginStep::Keep { .. }));
        let is_possible = copies.len() == keeps.take(crate::engine::KEPT_ORIGINS).count();
        is_possible.then_some(Self { copies, done, by_lag, ..Self::default() })
    }

    /// The count of picks at which the next step falls due, if there is one up to `tick`.
    pub fn next_due(&mut self, tick: Tick, batch: &RunningBatch) -> Option<u64> {
        while self.upcoming.is_empty() && self.planned_for < Some(tick) {
            let next = self.planned_for.map_or(Tick::at(0), |planned| Tick::at(planned.index() + 1));
            let left = origin_steps_through(next).len().saturating_sub(self.done);
            if left > 0 {
                self.upcoming = origin_steps_before(next, batch.clock()).into_iter().rev().take(left).collect();
            }
            self.planned_for = Some(next);
        }
        self.upcoming.last().map(|&(picks, _)| picks)
    }

    /// Does the step that is due. The batch is on its way to `tick`, and has the sums of all
    /// earlier ticks; one that runs again to go further must not count those twice.
    /// `compare_with` gives the sums between an origin's copy and the batch as it is now.
    pub fn take_step(
        &mut self,
        tick: Tick,
        batch: &RunningBatch,
        compare_with: impl FnOnce(&Plane) -> Result<Sums>,
    ) -> Result<()> {
        let Some(&(_, step)) = self.upcoming.last() else { return Ok(()) };
        match step {
            OriginStep::Keep { copy } => match self.copies.get_mut(copy) {
                Some(old) => old.copy_from_slice(batch.words()),
                None => self.copies.push(Plane::copy_of(batch.words())?),
            },
            OriginStep::Compare { copy, lag } if self.planned_for == Some(tick) => {
                let sums = compare_with(&self.copies[copy])?;
                if self.by_lag.len() <= lag.index() {
                    self.by_lag.resize(lag.index() + 1, Sums::zero(sums.of_observables.len()));
                }
                self.by_lag[lag.index()].add(&sums);
            }
            OriginStep::Compare { .. } => {}
        }
        self.upcoming.pop();
        self.done += 1;
        Ok(())
    }
}
