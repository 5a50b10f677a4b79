//! The figures of one run, or of a few side by side.

use super::{Axis, Figure, Ink, Mark, Rule, Series};
use crate::fit::Estimate;
use crate::formatting::grouped;
use crate::run::{Curves, Plan, Point};

/// Curves, and what the legend calls them.
pub type Labelled<'a> = (String, &'a Curves);

/// The parameters of a run, for under its figures.
pub fn caption(plan: &Plan, curves: &Curves) -> String {
    let errors = if curves.has_errors() { "bands are one standard error" } else { "one batch, so no errors" };
    format!("{}; {} replicas{}, seed {}; {errors}", plan.model, grouped(curves.replicas), plan.method(), plan.seed)
}

fn over_time(title: &str, y: Axis, family: &[Labelled], read: impl Fn(&Point) -> Estimate) -> Figure {
    let mut figure = Figure::new(title, Axis::log("t").including([0.01, 10.0]), y);
    for (colour, (label, curves)) in family.iter().enumerate() {
        let points = curves.points.iter().map(|point| (point.time, read(point)));
        // Each time the colours come round again, the line changes.
        let mark = [Mark::Line, Mark::Dashed, Mark::Dotted][colour / Ink::COLOURS % 3];
        figure.series.push(Series { in_legend: family.len() > 1, ..Series::new(label, mark, colour, points) });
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
    figure
}

pub fn chi4(family: &[Labelled]) -> Figure {
    let y = Axis::linear("χ₄(t)").including([0.0, 1.0]);
    let mut figure = over_time("How many particles move together", y, family, |point| point.chi4);
    mark_time(&mut figure, family, "t₄", Curves::t4);
    figure
}

pub fn g4(curves: &Curves) -> Figure {
    let (x, y) = (Axis::log("t").including([0.01, 10.0]), Axis::linear("g₄(r, t)").including([0.0, 0.5]));
    let mut figure = Figure::new("How far moving together reaches", x, y);
    for index in 0..curves.points.first().map_or(0, |point| point.g4.len().min(6)) {
        let points = curves.points.iter().map(|point| (point.time, point.g4[index]));
        figure.series.push(Series::new(format!("r = {}", index + 1), Mark::Line, index, points));
    }
    figure
}

/// The peak of g4 against r, where it stands clear of its noise, with the fitted decay.
pub fn g4_peaks(family: &[Labelled]) -> Figure {
    let mut figure = Figure::new(
        "The peak of g₄ against distance",
        Axis::linear("r").including([1.0, 6.0]),
        Axis::log("largest g₄(r, t)"),
    );
    for (colour, (label, curves)) in family.iter().enumerate() {
        let Some(g4) = &curves.g4 else { continue };
        let peaks = (1..=6).zip(&g4.peaks).filter_map(|(r, peak)| Some((f64::from(r), peak.as_ref()?.estimate())));
        let clear = peaks.filter(|(_, peak)| peak.value > 2.0 * peak.error.unwrap_or(0.0));
        figure.series.push(Series::new(label, Mark::Dots, colour, clear));
        if let Ok(fit) = &g4.decay {
            figure.series.push(
                Series::of_function(format!("{label}, fit"), Mark::Line, colour, fit.range, |r| fit.at(r)).unlisted(),
            );
        }
    }
    figure.captioned("Lines are A·r^(−λ)·exp(−r/ξ₄) through r = 1 to 5. Peaks within two errors of zero are not drawn.")
}
