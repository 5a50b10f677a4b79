//! One batch of a run: what it has measured, and what it needs to go on.

use std::sync::Arc;

use super::Plan;
use crate::engine::{Batch, Kernel, Plane, Tick, Wiring};
use crate::error::{Cancel, Result};
use crate::measure::{LaterOrigins, Tally};

#[derive(Debug)]
pub struct Slot {
    pub batch: u32,
    pub tally: Tally,
    pub state: State,
}

#[derive(Debug)]
pub enum State {
    /// No replicas are held. If more ticks are wanted, the batch is run from t = 0.
    Idle,
    /// Read from a checkpoint, and not yet taken up again.
    Stored(Box<Stored>),
    Live(Box<Live>),
}

#[derive(Debug)]
pub struct Stored {
    pub words: Plane,
    pub picks: u64,
    pub origins: LaterOrigins,
}

#[derive(Debug)]
pub struct Live {
    batch: Batch,
    start: Plane,
    /// Stays empty unless the plan averages over time.
    origins: LaterOrigins,
}

/// All that a checkpoint needs of a batch in flight.
pub struct Held<'a> {
    pub words: &'a Plane,
    pub picks: u64,
    pub origins: &'a LaterOrigins,
}

impl State {
    pub fn held(&self) -> Option<Held<'_>> {
        match self {
            Self::Idle => None,
            Self::Stored(stored) => Some(Held { words: &stored.words, picks: stored.picks, origins: &stored.origins }),
            Self::Live(live) => {
                Some(Held { words: live.batch.words(), picks: live.batch.picks(), origins: &live.origins })
            }
        }
    }
}

impl Slot {
    pub fn new(batch: u32) -> Self {
        Self { batch, tally: Tally::default(), state: State::Idle }
    }

    /// Takes one short step: makes the batch live, or goes towards what it has to measure next and
    /// measures it there. `wiring` gives the batch's graph. After an error the slot is still whole.
    pub(super) fn step(
        &mut self,
        plan: &Plan,
        wiring: impl FnOnce() -> Result<Arc<Wiring>>,
        kernel: Kernel,
        cancel: &Cancel,
    ) -> Result<()> {
        let State::Live(live) = &mut self.state else { return self.take_up(plan, wiring()?, cancel) };
        let Live { batch, start, origins } = &mut **live;
        let tick = Tick::at(self.tally.ticks());
        let duty_due = if plan.time_average { origins.next_due(tick, batch) } else { None };
        let target = duty_due.unwrap_or_else(|| batch.clock().picks_at(tick));
        batch.stride_towards(target, kernel);
        if batch.picks() < target {
            return Ok(());
        }
        let compare_with = |origin: &Plane| plan.sums(kernel, origin, batch.words(), cancel);
        if duty_due.is_some() {
            return origins.do_duty(tick, batch, compare_with);
        }
        let sums = compare_with(start)?;
        self.tally.push(sums, std::mem::take(&mut origins.by_lag));
        Ok(())
    }

    fn take_up(&mut self, plan: &Plan, wiring: Arc<Wiring>, cancel: &Cancel) -> Result<()> {
        let key = plan.key(self.batch);
        let start = key.fill(&plan.model, cancel)?;
        let Stored { words, picks, origins } = match std::mem::replace(&mut self.state, State::Idle) {
            State::Stored(stored) => *stored,
            _ => Stored { words: Plane::copy_of(&start)?, picks: 0, origins: LaterOrigins::default() },
        };
        let batch = Batch::new(&plan.model, wiring, key, words, picks);
        self.state = State::Live(Box::new(Live { batch, start, origins }));
        Ok(())
    }
}
