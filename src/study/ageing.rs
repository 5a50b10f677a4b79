//! The figures of a sweep of boxes with a reservoir.

use super::analysis::Outcome;
use super::charts::{self, distinguishing};
use super::single_density::Swept;
use crate::figure::{Axis, Figure, Pen, Ramp, Series, Style};
use crate::model::Reservoir;
use crate::observable::ageing::{AGEING, DENSITY_PLOT, LOOP_PLOT};
use crate::run::{self, Curves, Plan};

const NAME: &str = "density_reached";

type PlaceOnAxis = fn(&Plan, Reservoir) -> Option<f64>;

/// Each with a name for its file.
pub(super) fn figures(outcomes: &[&Outcome]) -> Vec<(&'static str, Figure)> {
    let curves = charts::labelled(outcomes);
    let runs = run::charts::labelled_estimates(&curves);
    let of_runs = |plot| AGEING.figure(plot, &runs).with_pens(Pen::ordered(Ramp::Cool, runs.len()));
    vec![
        (DENSITY_PLOT.name, of_runs(&DENSITY_PLOT)),
        (LOOP_PLOT.name, of_runs(&LOOP_PLOT)),
        (NAME, density_reached(outcomes)),
    ]
}

/// The density reached, against the first thing in which the runs differ.
fn density_reached(outcomes: &[&Outcome]) -> Figure {
    let y = Axis::linear("density reached");
    let plans = Vec::from_iter(outcomes.iter().map(|outcome| outcome.plan));
    let has_one_reservoir = plans.iter().all(|plan| plan.model.reservoir() == plans[0].model.reservoir());
    if let Some(swept) = Swept::of(&plans).filter(|_| has_one_reservoir) {
        let figure = swept.figure(y, outcomes, Curves::density_reached);
        return Figure { title: format!("Density reached against {}", figure.x.label), ..figure };
    }
    let (x, place): (Axis, PlaceOnAxis) = match plans[0].model.reservoir() {
        _ if has_one_reservoir => (Axis::linear("density at the start"), |plan, _| Some(plan.model.density())),
        Some(reservoir) if reservoir.is_constant() => {
            (Axis::linear("density of the reservoir"), |_, reservoir| Some(reservoir.last_density()))
        }
        Some(reservoir) if reservoir.laid_out().rate().is_some() => {
            (Axis::log("rate").in_words("rate of the ramp, dp/dt"), |_, reservoir| reservoir.laid_out().rate())
        }
        _ => (Axis::log("duration"), |_, reservoir| Some(reservoir.end())),
    };
    // The runs of one line differ in nothing but what is on the horizontal axis.
    let without_x = |plan: &Plan| {
        let model = if has_one_reservoir {
            plan.model.at_density(plans[0].model.asked_density())
        } else {
            plan.model.with_any_reservoir(None)
        };
        Plan::new(model.unwrap_or(plan.model)).with_seed(plan.seed)
    };
    let mut lines: Vec<Plan> = Vec::new();
    for line in plans.iter().map(without_x) {
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    let mut figure = Figure::new(format!("Density reached against the {}", x.label), x, y);
    figure.pens = Pen::ordered(Ramp::Cool, lines.len());
    for (colour, (line, label)) in lines.iter().zip(distinguishing(&lines, !has_one_reservoir)).enumerate() {
        let members = outcomes.iter().filter(|outcome| outcome.finished && without_x(&outcome.plan) == *line);
        let point = |outcome: &&Outcome| {
            Some((place(&outcome.plan, outcome.plan.model.reservoir()?)?, outcome.curves.density_reached()?))
        };
        figure.series.push(Series::new(label, Style::Dots, colour, members.filter_map(point)));
    }
    figure
}
