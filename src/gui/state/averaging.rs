//! Which curves are averaged, pinned and read from a folder.

use std::path::PathBuf;

use crate::formatting::counted;
use crate::live::{Averages, AveragesRequest, Latest, Numbered};
use crate::observable::Observables;
use crate::run::Plan;
use crate::study::{Analysis, Outcome};

pub(super) const MOST_PINS: usize = 8;

type LatestAverages = Latest<AveragesRequest, Averages>;

#[derive(Default)]
pub struct Averaging {
    /// Whether the user has told the spare cores to rest.
    pub is_stopped: bool,
    /// Those of the tabs that were opened at the present setting. They are measured where they can be.
    pub observables: Observables,
    pub pins: Vec<Outcome>,
    pub folder: Numbered<Option<PathBuf>>,
}

/// The plan with those of the observables that its graph allows.
pub(super) fn with_possible_observables(setting: Plan, observables: Observables) -> Plan {
    observables.iter().fold(setting, |plan, observable| plan.with_observable(observable).unwrap_or(plan))
}

impl Averaging {
    /// The plan that the averages follow at a setting.
    pub(super) fn plan_at(&self, setting: Plan) -> Plan {
        with_possible_observables(setting, self.observables)
    }

    /// The newest averages, if they are of this setting.
    pub(super) fn averages_at<'a>(&self, setting: Plan, latest: &'a LatestAverages) -> Option<&'a Averages> {
        let (request, averages) = latest.newest()?;
        (request.plan == self.plan_at(setting)).then_some(averages)
    }

    pub fn has_other_curves(&self) -> bool {
        !self.pins.is_empty() || self.folder.value.is_some()
    }

    /// Keeps the curves of a setting on the plots.
    pub(super) fn pin(&mut self, setting: Plan, latest: &LatestAverages) {
        let plan = self.plan_at(setting);
        let known = self.averages_at(setting, latest).map(|averages| (averages.curves.clone(), averages.finished));
        let (curves, finished) = known.unwrap_or_default();
        self.pins.retain(|pin| (pin.plan.model, pin.plan.seed) != (plan.model, plan.seed));
        self.pins.push(Outcome { plan, curves, finished });
    }

    /// Makes these the pins, and keeps the curves of those that are pinned already.
    pub(super) fn pin_only(&mut self, options: &[Plan], latest: &LatestAverages) {
        let plans: Vec<Plan> = options.iter().map(|&setting| self.plan_at(setting)).collect();
        self.pins.retain(|pin| plans.contains(&pin.plan));
        for (&setting, plan) in options.iter().zip(plans) {
            if self.pins.iter().all(|pin| pin.plan != plan) {
                self.pin(setting, latest);
            }
        }
    }

    /// Unpins the oldest curves if there are too many, and then gives a notice that says so.
    pub(super) fn limit_pins(&mut self) -> Option<String> {
        let excess = self.pins.drain(..self.pins.len().saturating_sub(MOST_PINS)).count();
        let dropped = counted(excess, "curve was", "curves were");
        (excess > 0).then(|| format!("The plots keep the newest {MOST_PINS} pinned curves, so {dropped} unpinned."))
    }

    pub(super) fn unpin_all(&mut self) {
        self.pins.clear();
        self.folder.set(None);
    }

    /// Gives each unfinished pin the curves of its own run, once those have got further.
    pub(super) fn update_pins(&mut self, analysis: &Analysis) {
        for outcome in analysis.outcomes() {
            let is_behind =
                |pin: &&mut Outcome| outcome.finished || pin.curves.points.len() < outcome.curves.points.len();
            if let Some(pin) = self.pins.iter_mut().filter(|pin| pin.plan == outcome.plan).find(is_behind) {
                pin.clone_from(outcome);
            }
        }
    }
}
