//! The forecast for one setting, with its costs.

use crate::engine::Tick;
use crate::error::Result;
use crate::forecast::{BoxCheck, Forecaster, Outlook};
use crate::model::{Model, Shape};
use crate::run::{Machine, Plan};

/// The costs of a forecast come from a trial of this length.
const TRIAL_MILLISECONDS: u64 = 100;

/// The forecast for one setting.
#[derive(Debug, Clone, PartialEq)]
pub struct PointForecast {
    pub(super) plan: Plan,
    pub(super) outlook: Outlook,
    pub(super) box_check: BoxCheck,
    /// None without a t*.
    pub(super) to_t_star: Option<Cost>,
    /// None also if frozen particles hold χ4 up.
    pub(super) past_peak: Option<Cost>,
    pub(super) memory_bytes: u64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Cost {
    pub(super) end: Tick,
    pub(super) seconds: f64,
}

impl PointForecast {
    pub(super) fn of(plan: &Plan, timed: &Plan, cores: usize, forecaster: &Forecaster) -> Result<Self> {
        let outlook = forecaster.outlook(plan)?;
        let box_check = forecaster.answer(|findings| findings.box_check(plan))?;
        let prices = forecaster.answer(|findings| findings.prices(timed, TRIAL_MILLISECONDS))?;
        let cost = |end: Tick| Cost { end, seconds: prices.seconds(plan, end, cores) };
        let expected = outlook.t_star.as_ref().ok();
        let with_peak = expected.filter(|_| !outlook.frozen.may_prevent_the_end());
        let peak_end = with_peak.map(|expected| expected.end_past_peak(&plan.model));
        Ok(Self {
            plan: *plan,
            to_t_star: expected.map(|expected| cost(expected.end_past_t_star())),
            past_peak: peak_end.filter(|&end| end < Tick::LAST).map(cost),
            memory_bytes: Machine::memory_for(plan, cores.min(plan.batches as usize), 1),
            outlook,
            box_check,
        })
    }

    /// The setting. With a plan that has chosen the box, it is in that box.
    pub fn model(&self) -> Model {
        self.plan.model
    }

    /// The forecast of t*. It is no measurement, so do not fit it.
    pub fn t_star(&self) -> Option<f64> {
        Some(self.outlook.t_star.ok()?.t_star)
    }

    /// The range that holds the true t* nine times in ten.
    pub fn t_star_range(&self) -> Option<[f64; 2]> {
        self.outlook.t_star.ok().map(|expected| [expected.low, expected.high])
    }

    /// Why there is no forecast of t*.
    pub fn t_star_reason(&self) -> Option<String> {
        self.outlook.t_star.err().map(|reason| reason.to_string())
    }

    /// The verdict on frozen particles, in the words of [`Frozen::verdict`](crate::Frozen::verdict).
    pub fn verdict(&self) -> &'static str {
        self.outlook.frozen.verdict().name()
    }

    /// The share by which t* would change, either way, in a box twice as wide.
    pub fn box_shift(&self) -> Option<f64> {
        self.box_check.shift.map(f64::abs)
    }

    /// The smallest graph, of those that were tried, in which that share is under 5%.
    pub fn shape_needed(&self) -> Option<Shape> {
        self.box_check.needed
    }

    /// The time that a run of the setting's replicas needs to end safely after t*.
    pub fn seconds_to_t_star(&self) -> Option<f64> {
        self.to_t_star.map(|cost| cost.seconds)
    }

    /// The relative error of the t* that those replicas would give.
    pub fn expected_error(&self) -> Option<f64> {
        Some(self.outlook.t_star.ok()?.error_with(self.plan.batches))
    }
}
