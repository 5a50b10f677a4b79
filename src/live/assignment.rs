//! A worker's own end: carrying out the window's orders.

use std::time::Duration;

use super::culling::Culling;
use super::messages::{Task, report_of_culling, run_in};
use crate::engine::Kernel;
use crate::error::{Cancel, Result};
use crate::run::{Machine, Run, advance};

#[derive(Default)]
pub struct Assignment {
    run: Option<Run>,
    culling: Culling,
    /// The last report of culling, for an order that was repeated while it was carried out.
    culled: Vec<u8>,
}

/// What came of one leg.
pub struct Progress {
    /// None if nothing new was measured.
    pub report: Option<Vec<u8>>,
    pub is_finished: bool,
}

impl Assignment {
    /// Advances a batch for about `leg`, or culls one whole.
    pub fn work(&mut self, order: &[u8], leg: Duration) -> Result<Progress> {
        let blank = run_in(order)?;
        if Task::of(order) == Task::Advance {
            return self.advance(blank, leg);
        }
        if !self.culled.starts_with(order) {
            let culled = self.culling.cull(blank.plan(), blank.batches()[0].number, &Cancel::default())?;
            self.culled = report_of_culling(order, &culled);
        }
        Ok(Progress { report: Some(self.culled.clone()), is_finished: true })
    }

    /// The batch goes on from where it is, if the last order was for it too.
    fn advance(&mut self, mut blank: Run, leg: Duration) -> Result<Progress> {
        let plan = *blank.plan();
        let shard = blank.shard();
        let run = match self.run.take().filter(|run| run.plan().is_same_run(&plan)) {
            Some(same) if *same.plan() == plan && same.shard() == shard => same,
            earlier => Run::resumed(plan, shard, earlier.map(Run::into_batches).unwrap_or_default()),
        };
        let run = self.run.insert(run);
        let ticks = |run: &Run| run.batches().iter().map(|batch| batch.tally.ticks()).sum::<usize>();
        let ticks_before = ticks(run);
        advance([&mut *run], &Machine::new(Kernel::best(), Some(1), &[plan])?, leg, &Cancel::default())?;
        let is_finished = run.is_finished();
        // The blank run takes the sums, and not the replicas.
        let has_news = (is_finished || ticks(run) != ticks_before) && blank.take_tallies(run);
        Ok(Progress { report: has_news.then(|| Task::Advance.message(&blank)).transpose()?, is_finished })
    }
}
