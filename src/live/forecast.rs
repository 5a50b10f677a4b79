//! Timing a short trial, to tell what a long run would cost here.

use std::time::Duration;

use super::backend::StepResult;
use super::job::{Job, Next, Step, StepContext};
use crate::engine::Kernel;
use crate::platform::Priority;
use crate::run::{Machine, Plan, Timing};

/// A setting that lasts this long is one at which the sliders have come to rest.
const REST: Duration = Duration::from_millis(700);
const TRIAL: Duration = Duration::from_millis(250);

#[derive(Debug, Clone, Copy)]
pub enum Trial {
    /// Other work should rest now, or the forecast will be too slow.
    Running,
    Done {
        forecast: Timing,
        threads: usize,
    },
}

#[derive(Default)]
pub enum ForecastJob {
    #[default]
    Requested,
    Rested,
    Announced(Machine),
}

impl Job for ForecastJob {
    type Request = Plan;
    type Answer = Trial;
    const PRIORITY: Priority = Priority::Prompt;

    fn step(&mut self, plan: &Plan, context: StepContext) -> StepResult<Step<Trial>> {
        match std::mem::take(self) {
            Self::Requested => {
                *self = Self::Rested;
                Ok(Step::without_answer(Next::After(REST)))
            }
            Self::Rested => {
                *self = Self::Announced(Machine::new(Kernel::best(), None, &[*plan])?);
                Ok(Step::answering(Trial::Running, false))
            }
            Self::Announced(machine) => {
                let forecast = Timing::measure(plan, &machine, TRIAL.min(context.longest), context.cancel)?;
                Ok(Step::answering(Trial::Done { forecast, threads: machine.threads() }, true))
            }
        }
    }
}
