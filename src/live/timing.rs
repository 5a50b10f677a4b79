//! Timing a short trial, to tell what a long run would cost here.

use std::time::Duration;

use super::backend::StepResult;
use super::job::{Job, Next, Step, StepContext};
use crate::platform::Priority;
use crate::run::{Plan, Timing};

/// A setting that lasts this long is one at which the sliders have come to rest.
const REST: Duration = Duration::from_millis(700);

#[derive(Debug, Clone, Copy)]
pub enum Trial {
    /// Other work should rest now, or the timing will be too slow.
    Running,
    /// A run here would have so many threads or, in a page, workers.
    Done { timing: Timing, threads: usize },
}

#[derive(Default)]
pub enum TimingJob {
    #[default]
    Requested,
    Rested,
    Announced,
}

impl Job for TimingJob {
    type Request = Plan;
    type Answer = Trial;
    const PRIORITY: Priority = Priority::Prompt;

    fn step(&mut self, plan: &Plan, context: StepContext) -> StepResult<Step<Trial>> {
        match self {
            Self::Requested => {
                *self = Self::Rested;
                Ok(Step::without_answer(Next::After(REST)))
            }
            Self::Rested => {
                *self = Self::Announced;
                Ok(Step::answering(Trial::Running, false))
            }
            Self::Announced => {
                let (timing, threads) = context.backend.time(plan, context.longest, context.cancel)?;
                Ok(Step::answering(Trial::Done { timing, threads }, true))
            }
        }
    }
}
