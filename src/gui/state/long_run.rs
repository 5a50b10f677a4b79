//! From the window's setting to a command for the night.

use crate::error::{Error, Result};
use crate::formatting::{bytes, duration, grouped, significant};
use crate::live::{Averages, Latest, Trial};
use crate::observable::{Observable, Observables};
use crate::platform::ABILITIES;
use crate::run::{Key, Machine, Plan, RunOptions, likely_end};

/// What a long run has that the window's own runs do not.
#[derive(Debug, Clone, Default)]
pub struct LongRun {
    pub replicas: Option<u64>,
    pub until: Option<f64>,
    /// A setting whose frozen particles would keep a run from ending, and the end that it gets unless the user sets one.
    pub end_for_frozen: Option<(Plan, f64)>,
    /// What it measures besides C and χ4, where it can. The tabs of the window have no say in this.
    pub observables: Observables,
    /// Whether each batch gets its own graph, where there is anything to vary. Compare has its own choice.
    pub vary_graph: bool,
    /// Why the last value was refused.
    pub fault: Option<Error>,
}

impl LongRun {
    /// The window's `own` run or sweep, made as long as this.
    pub(super) fn lengthen(&self, own: RunOptions) -> Result<RunOptions> {
        let longer = RunOptions {
            replicas: Vec::from_iter(self.replicas),
            until: Vec::from_iter(self.until),
            ..RunOptions::default()
        };
        Ok(RunOptions { fit_range: own.fit_range, ..RunOptions::of(&own.overridden_by(longer).plans()?) })
    }

    pub(super) fn measure(&mut self, observable: Observable, is_on: bool) {
        self.observables = if is_on { self.observables.with(observable) } else { self.observables.without(observable) };
    }

    /// Sets the replicas or the end. An empty text goes back to the default.
    pub(super) fn enter(&mut self, key: Key, text: &str) {
        let mut typed = RunOptions::default();
        let is_default = ["", "relaxed"].contains(&text.trim());
        self.fault = if is_default { None } else { typed.set(key, text).and_then(|()| typed.plan()).err() };
        match key {
            _ if self.fault.is_some() => {}
            Key::Replicas => self.replicas = typed.replicas.pop(),
            _ => self.until = typed.until.pop(),
        }
    }
}

/// What the run would cost, in a sentence. `plan` is none for a sweep, and `averages` are the window's own.
pub(super) fn cost(plan: Option<Plan>, trial: &Latest<Plan, Trial>, averages: Option<&Averages>) -> Result<String> {
    if !ABILITIES.has_threads {
        return Ok("A long run needs the desktop program. There, --dry-run tells the cost of this command:".into());
    }
    let Some(plan) = plan else { return Ok("For the cost of a sweep, add --dry-run to its command.".into()) };
    let Some(&Trial::Done { timing: mut forecast, threads }) = trial.answer() else {
        return trial.failure().cloned().map_or(Ok("Timing a run on this machine, once the sliders rest…".into()), Err);
    };
    let known_end = plan.until.or(averages.and_then(|averages| averages.end));
    let correlations =
        averages.iter().flat_map(|averages| &averages.curves.points).map(|point| point.correlation.value);
    forecast.end = known_end.unwrap_or_else(|| {
        likely_end(&plan, &Vec::from_iter(correlations), averages.and_then(|averages| averages.curves.frozen))
    });
    let end = significant(forecast.end.time(), 3);
    let how_far = match known_end {
        Some(_) => format!("to t = {end}"),
        None if forecast.end == Plan::TIME_LIMIT => format!("to its limit of t = {end}, unless they relax sooner"),
        None => format!("until they relax, perhaps near t = {end}"),
    };
    Ok(format!(
        "This command takes about {} and {}, for {} replicas {how_far}:",
        duration(forecast.seconds(&plan, plan.batches as usize, threads).max(0.1)),
        bytes(Machine::memory_for(&plan, threads, 1)),
        grouped(plan.replicas())
    ))
}
