//! Carrying out a plan in one call, for the library.

use std::time::Duration;

use super::{Curves, Frozen, Machine, Plan, Run, Shard, advance, check_plans};
use crate::engine::Kernel;
use crate::error::{Cancel, Result};

impl Plan {
    /// Runs on all cores, and returns when done.
    pub fn run(&self) -> Result<Curves> {
        let machine = Machine::new(Kernel::best(), None, &[*self])?;
        check_plans(&[*self], machine.kernel, &Cancel::default())?;
        let mut run = Run::new(*self, Shard::WHOLE);
        // Threads that have fallen idle get a share of a batch only with the next call.
        while !run.is_finished() {
            advance([&mut run], &machine, Duration::from_millis(100), &Cancel::default())?;
        }
        Ok(run.curves())
    }

    /// Culls the samples that [`Self::run`] would start from.
    pub fn cull(&self) -> Result<Frozen> {
        Frozen::of_plan(self, &Machine::new(Kernel::best(), None, &[*self])?, &Cancel::default())
    }
}
