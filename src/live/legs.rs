//! Advancing runs for a job, one leg in each of its steps.

use std::time::Duration;

use super::job::Turn;
#[cfg(target_family = "wasm")]
use super::{crew::Crew, web_worker::WebWorker};
use crate::engine::Kernel;
use crate::error::Result;
#[cfg(target_family = "wasm")]
use crate::platform::host;
use crate::run::{Machine, Plan, Run, advance};

const FIRST_LEG: Duration = Duration::from_millis(8);

/// Legs start short, for a quick first answer, and double. In a browser, workers take them if they may.
pub struct Legs {
    machine: Machine,
    next: Duration,
    longest: Duration,
    #[cfg(target_family = "wasm")]
    crew: Crew<WebWorker>,
}

impl Legs {
    pub fn new(plans: &[Plan], longest: Duration) -> Result<Self> {
        // Even one core takes two batches in turn, so that there are errors from the start.
        let machine = Machine::new(Kernel::best(), Some(Machine::cores().max(2)), plans)?;
        Ok(Self {
            machine,
            next: FIRST_LEG,
            longest,
            #[cfg(target_family = "wasm")]
            crew: Crew::new(),
        })
    }

    pub fn threads(&self) -> usize {
        #[cfg(target_family = "wasm")]
        if host::workers() > 0 {
            return host::workers();
        }
        self.machine.threads()
    }

    /// Returns whether there is anything new to answer with.
    pub fn advance(&mut self, runs: &mut [Run], turn: Turn) -> Result<bool> {
        #[cfg(target_family = "wasm")]
        if host::workers() > 0 {
            return Ok(self.crew.advance(runs, host::workers())? || runs.iter().all(Run::is_finished));
        }
        let leg = self.next.min(turn.longest);
        self.next = (2 * self.next).min(self.longest);
        advance(runs.iter_mut(), &self.machine, leg, turn.cancel)?;
        Ok(true)
    }
}
