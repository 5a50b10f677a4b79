//! The figures of C and χ4, for one run or a few side by side.

use super::{Curves, Plan, Point, RunOptions};
use crate::figure::{Axis, Figure, Ink, Rule, Series, Style};
use crate::fit::Estimate;
use crate::formatting::grouped;
use crate::observable::Estimates;

/// Curves, and what the legend calls them.
pub type Labelled<'a> = (String, &'a Curves);

/// The same runs, as the figures of other observables take them.
pub fn labelled_estimates<'a>(family: &'a [Labelled]) -> Vec<(&'a str, &'a Estimates)> {
    family.iter().map(|(label, curves)| (label.as_str(), &curves.estimates)).collect()
}

/// The plan as far as it decides the figure: later time origins play no part in some figures.
fn plan_behind(figure: &Figure, plan: &Plan) -> Plan {
    Plan { time_average: plan.time_average && !figure.is_from_start_only, ..*plan }
}

/// Writes the parameters of a run under one of its figures.
pub fn with_run_caption(figure: Figure, plan: &Plan, curves: &Curves) -> Figure {
    let replicas = grouped(curves.replicas);
    let method = plan_behind(&figure, plan).method();
    let errors = if curves.has_errors() { "bands are one standard error" } else { "one batch, so no errors" };
    figure.captioned(format!("{}; {replicas} replicas{method}, seed {}; {errors}", plan.model, plan.seed))
}

/// Writes the flags of a sweep, but for its densities, under one of its figures.
pub fn with_sweep_caption(figure: Figure, plans: &[Plan]) -> Figure {
    let plans = Vec::from_iter(plans.iter().map(|plan| plan_behind(&figure, plan)));
    let flags = RunOptions { densities: Vec::new(), ..RunOptions::of(&plans) }.flags();
    figure.captioned(format!("{}; errors are one standard error", flags.join(" ")))
}

fn over_time(title: &str, y: Axis, family: &[Labelled], read: impl Fn(&Point) -> Estimate) -> Figure {
    let mut figure = Figure::new(title, Axis::log("t").including([0.01, 10.0]), y);
    for (colour, (label, curves)) in family.iter().enumerate() {
        let points = curves.points.iter().map(|point| (point.time, read(point)));
        let style = Style::line_for(colour);
        figure.series.push(Series { in_legend: family.len() > 1, ..Series::new(label, style, colour, points) });
    }
    figure
}

/// Marks a time of the only run in a figure.
fn mark_time(figure: &mut Figure, family: &[Labelled], label: &str, read: impl Fn(&Curves) -> Option<Estimate>) {
    if let [(_, curves)] = family {
        figure.rules.extend(read(curves).map(|time| Rule { label: label.into(), at: time.value, vertical: true }));
    }
}

pub fn correlation(family: &[Labelled]) -> Figure {
    let y = Axis::linear("C(t)").including([0.0, 1.0]);
    let mut figure = over_time("How much of the start is remembered", y, family, |point| point.correlation);
    figure.rules.push(Rule { label: "1/e".into(), at: (-1f64).exp(), vertical: false });
    mark_time(&mut figure, family, "t*", Curves::t_star);
    mark_floors(&mut figure, family);
    figure
}

/// Draws the floor of C where freezing matters: as a rule for the only run in a figure, and else as a
/// dotted line in the colour of each run.
fn mark_floors(figure: &mut Figure, family: &[Labelled]) {
    const LABEL: &str = "floor from frozen particles";
    let floor_of =
        |curves: &Curves| curves.frozen.filter(|frozen| frozen.verdict().matters()).map(|frozen| frozen.floor);
    if let [(_, curves)] = family {
        let Some(floor) = floor_of(curves) else { return };
        // Two rules that lie close together share one label.
        let neighbour = figure.rules.iter_mut().find(|rule| !rule.vertical && (rule.at - floor).abs() < 0.06);
        let label = match neighbour {
            Some(rule) if rule.at < floor => format!("{LABEL}, above {}", std::mem::take(&mut rule.label)),
            Some(rule) => {
                rule.label = format!("{}, above the {LABEL}", rule.label);
                String::new()
            }
            None => LABEL.into(),
        };
        figure.rules.push(Rule { label, at: floor, vertical: false });
        return;
    }
    for (colour, (label, curves)) in family.iter().enumerate() {
        let Some(floor) = floor_of(curves) else { continue };
        let ends = [curves.points.first(), curves.points.last()];
        let line = ends.into_iter().flatten().map(|point| (point.time, Estimate::bare(floor)));
        figure.series.push(Series::new(format!("{label}, {LABEL}"), Style::Dotted, colour, line).unlisted());
    }
    if figure.series.len() > family.len() {
        figure.series.push(Series::new(LABEL, Style::Dotted, Ink::NEUTRAL, []));
    }
}

pub fn chi4(family: &[Labelled]) -> Figure {
    let y = Axis::linear("χ₄(t)").including([0.0, 1.0]);
    let mut figure =
        over_time("How unevenly it relaxes: the peak grows with the patches", y, family, |point| point.chi4);
    figure.rules.push(Rule { label: "near 1 once relaxed".into(), at: 1.0, vertical: false });
    mark_time(&mut figure, family, "t₄", Curves::t4);
    figure
}
