//! Advancing runs for a job, one leg in each of its steps.

use std::time::Duration;

use super::job::Turn;
use crate::engine::Kernel;
use crate::error::Result;
use crate::run::{Machine, Plan, Run, advance};

const FIRST_LEG: Duration = Duration::from_millis(8);

/// Legs start short, for a quick first answer, and double.
pub struct Legs {
    machine: Machine,
    next: Duration,
    longest: Duration,
}

impl Legs {
    pub fn new(plans: &[Plan], longest: Duration) -> Result<Self> {
        // Even one core takes two batches in turn, so that there are errors from the start.
        let machine = Machine::new(Kernel::best(), Some(Machine::cores().max(2)), plans)?;
        Ok(Self { machine, next: FIRST_LEG, longest })
    }

    pub fn threads(&self) -> usize {
        self.machine.threads()
    }

    pub fn advance(&mut self, runs: &mut [Run], turn: Turn) -> Result<()> {
        let leg = self.next.min(turn.longest);
        self.next = (2 * self.next).min(self.longest);
        advance(runs.iter_mut(), &self.machine, leg, turn.cancel)
    }
}
