//! Forecasts in words, which are the same in the terminal, in Python and in the window.

use std::fmt;

use super::night::{OutOfReach, PlannedPoint};
use super::{BoxCheck, Expected, Night, Outlook};
use crate::formatting::{bytes, counted, density, duration, grouped, percent, significant};
use crate::model::Shape;
use crate::run::{Plan, RunOptions};

/// `t* ≈ 510,000 (forecast, 390,000 to 660,000)`
impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let source = if self.is_measured { "from a short run" } else { "forecast" };
        write!(f, "t* ≈ {} ({source}, {})", significant(self.t_star, self.digits()), self.range_in_words())
    }
}

impl Expected {
    pub fn range_in_words(&self) -> String {
        format!("{} to {}", significant(self.low, self.digits()), significant(self.high, self.digits()))
    }

    /// Enough to tell the ends of the range apart.
    pub fn digits(&self) -> i32 {
        if self.high / self.low < 1.2 { 3 } else { 2 }
    }
}

impl Outlook {
    /// The forecast or the reason for none, as a sentence.
    pub fn in_words(&self) -> String {
        match &self.t_star {
            Ok(expected) => format!("{expected}."),
            Err(reason) => format!("There is no forecast of t*, because {reason}."),
        }
    }

    /// Says that a run of this plan will end before t*, or may, and gives the flag that mends it.
    pub fn warning_on_the_end(&self, plan: &Plan) -> Option<String> {
        let end = plan.latest_end();
        let ends_at = format!("This run ends at t = {}", significant(end.time(), 3));
        if plan.end_level() > 1.0 / std::f64::consts::E {
            return Some(format!(
                "This run ends when C is below {}, which is before t*. Use --stop-below 0.3 to pass t*.",
                plan.end_level()
            ));
        }
        let expected = match &self.t_star {
            Ok(expected) => expected,
            Err(reason) => {
                let is_early = reason.least_t_star().is_some_and(|least| end.time() < least);
                return is_early
                    .then(|| format!("{ends_at}, which is before t*. Lower the density, or use a later --until."));
            }
        };
        let when = match end.time() {
            end if end < expected.low => "is",
            end if end < expected.high => "may be",
            _ => return None,
        };
        let later = RunOptions::of(&[Plan { until: Some(expected.end_past_t_star()), ..*plan }]).until[0];
        let or_level = if plan.until.is_none() && self.frozen.floor < 0.2 { " or --stop-below 0.3" } else { "" };
        Some(format!("{ends_at}, which {when} before t*. Use --until {later:e}{or_level} to pass t*."))
    }
}

impl BoxCheck {
    /// In one or two sentences. `shape` is that of the setting.
    pub fn in_words(&self, shape: Shape) -> String {
        let (noun, wider) = match shape.lattice() {
            Some(_) => ("box", "a box twice as wide"),
            None => ("graph", "a graph with eight times the sites"),
        };
        let change = self.shift.map_or_else(String::new, |shift| {
            let direction = if shift < 0.0 { "shorter" } else { "longer" };
            let amount = if shift.abs() < 0.01 {
                "within 1%".into()
            } else {
                format!("{}% {direction}", significant(100.0 * shift.abs(), 2))
            };
            format!(": in {wider}, t* would be {amount}")
        });
        let verdict = match self.is_large_enough {
            Some(true) => format!("The {noun} is large enough{change}."),
            Some(false) => format!("The {noun} is too small{change}."),
            None => {
                return format!("The size of the {noun} could not be checked, since {wider} gives no t* to compare.");
            }
        };
        let limit = percent(Self::HARMLESS_SHIFT);
        match self.needed {
            Some(needed) => format!("{verdict} The change is under {limit} from {} on.", needed.size_in_words()),
            None => format!("{verdict} No {noun} that can be checked quickly brings the change under {limit}."),
        }
    }
}

impl Night {
    /// A header, and a row for each point of the plan.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let header = ["ρ", "t* (forecast)", "end", "replicas", "error of t*", "peak of χ4"];
        let row = |point: &PlannedPoint| {
            vec![
                density(point.plan.model.asked_density()),
                significant(point.expected.t_star, 2),
                significant(point.end().time(), 3),
                grouped(point.plan.replicas()),
                percent(point.error()),
                if point.passes_peak { "passed" } else { "not passed" }.into(),
            ]
        };
        [header.map(String::from).to_vec()].into_iter().chain(self.points.iter().map(row)).collect()
    }

    /// Sentences on the whole plan, and on each density that it leaves out.
    pub fn notes(&self) -> Vec<String> {
        let cores = counted(self.budget.cores, "core", "cores");
        let whole = match self.points.first() {
            Some(first) => format!(
                "The plan uses {}. It takes about {} on {cores}, and needs {} of memory.",
                first.plan.model.shape().size_in_words(),
                duration(self.seconds),
                bytes(self.memory_bytes())
            ),
            None => format!("No density is in reach within {} on {cores}.", duration(3600.0 * self.budget.hours)),
        };
        let left_out = |OutOfReach { plan, seconds }: &OutOfReach| {
            let setting = format!("ρ = {} is out of reach", density(plan.model.asked_density()));
            let size = plan.model.shape().size_in_words();
            match seconds {
                Ok(seconds) => {
                    format!("{setting}: with {size}, it alone needs about {} to pass t*.", duration(*seconds))
                }
                Err(reason) => format!("{setting}: with {size}, {reason}."),
            }
        };
        [whole]
            .into_iter()
            .chain(self.out_of_reach.iter().map(left_out))
            .chain([how_timed(self.budget.cores)])
            .collect()
    }
}

/// Says where the costs come from.
pub fn how_timed(cores: usize) -> String {
    let scaled = if cores > 1 { format!(", and scaled to {} such cores", grouped(cores)) } else { String::new() };
    format!("The times are measured on one core of this computer{scaled}.")
}
