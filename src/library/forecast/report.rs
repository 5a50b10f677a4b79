//! A forecast as text and as JSON.

use super::point::{Cost, PointForecast};
use crate::files::results::Record;
use crate::forecast::{Night, how_timed};
use crate::formatting::{bytes, columns, counted, duration, grouped, percent, significant};
use crate::model::{Lattice, Shape};
use crate::run::Plan;
use crate::study::charts::distinguishing;

pub(super) fn in_words(points: &[PointForecast], cores: usize, night: Option<&Night>) -> String {
    const RANGE: &str = "A forecast is no measurement. Its range holds the true t* nine times in ten.";
    let settings = match points {
        [point] => one_in_words(point, cores),
        points => in_rows(points),
    };
    let has_t_star = points.iter().any(|point| point.t_star().is_some());
    match night {
        Some(night) => format!("{settings}\n{RANGE}\n\n{}", plan_in_words(night)),
        None if has_t_star => format!("{settings}\n{RANGE}\n{}\n", how_timed(cores)),
        None => settings,
    }
}

fn one_in_words(point: &PointForecast, cores: usize) -> String {
    let PointForecast { plan, outlook, box_check, .. } = point;
    let mut lines = vec![
        format!("{}, seed {}\n", plan.model, plan.seed),
        outlook.in_words(),
        format!("Culling finds {}. {}", outlook.frozen.finding(), outlook.frozen.verdict_in_words()),
        box_check.in_words(plan.model.shape()),
    ];
    if let Some(error) = point.expected_error() {
        lines.push(format!(
            "\nA run of {} replicas on {} needs {} of memory, and gives t* to about {}.",
            grouped(plan.replicas()),
            counted(cores, "core", "cores"),
            bytes(point.memory_bytes),
            percent(error)
        ));
    }
    for (goal, cost) in [("t*", point.to_t_star), ("the peak of χ4", point.past_peak)] {
        lines.extend(cost.map(|Cost { end, seconds }| {
            format!("It passes {goal} in about {}, with --until {:.1e}.", duration(seconds), end.time())
        }));
    }
    lines.join("\n") + "\n"
}

fn in_rows(points: &[PointForecast]) -> String {
    let plans = Vec::from_iter(points.iter().map(|point| point.plan));
    let header =
        ["", "t* (forecast)", "range", "frozen", "box shift", "box needed", "to t*", "to χ4 peak", "memory", "error"];
    let mut rows = vec![header.map(String::from).to_vec()];
    let mut reasons = String::new();
    for (label, point) in distinguishing(&plans, true).into_iter().zip(points) {
        let expected = point.outlook.t_star.ok();
        if let Some(reason) = point.t_star_reason() {
            reasons += &format!("At {label} there is no forecast, because {reason}.\n");
        }
        let cells = [
            Some(label),
            expected.map(|expected| significant(expected.t_star, expected.digits())),
            expected.map(|expected| expected.range_in_words()),
            Some(percent(point.outlook.frozen.frozen_fraction)),
            point.box_shift().map(percent),
            point.shape_needed().map(Shape::size_in_words),
            point.to_t_star.map(|cost| duration(cost.seconds)),
            point.past_peak.map(|cost| duration(cost.seconds)),
            Some(bytes(point.memory_bytes)),
            point.expected_error().map(percent),
        ];
        rows.push(cells.map(|cell| cell.unwrap_or_else(|| "–".into())).to_vec());
    }
    format!(
        "{}\n{reasons}The box shift is the change of t* in a box twice as wide. It is under 5% from the box needed on.\n\
         The times, the memory and the error of t* are those of {} replicas.",
        columns(&rows),
        replicas_in_words(&plans)
    )
}

fn replicas_in_words(plans: &[Plan]) -> String {
    if plans.iter().all(|plan| plan.batches == plans[0].batches) {
        grouped(plans[0].replicas())
    } else {
        "each point's".into()
    }
}

fn plan_in_words(night: &Night) -> String {
    let notes = night.notes().join("\n");
    match night.command() {
        Some(command) => format!("{}\n{notes}\n\n{command}\n", columns(&night.rows())),
        None => format!("{notes}\n"),
    }
}

pub(super) fn record(points: &[PointForecast], cores: usize, night: Option<&Night>) -> Record {
    Record::versioned()
        .with("cores", cores)
        .with("points", Vec::from_iter(points.iter().map(point_record)))
        .with("plan", night.map(plan_record))
}

fn point_record(point: &PointForecast) -> Record {
    let PointForecast { plan, outlook, box_check, .. } = point;
    let sites_needed = match box_check.needed {
        Some(Shape::RandomRegular { sites, .. }) => Some(sites),
        _ => None,
    };
    Record::default()
        .with_model(&plan.model)
        .with_box_and_pins(&plan.model)
        .with("seed", plan.seed)
        .with("replicas", plan.replicas())
        .with("replicas_culled", outlook.frozen.replicas)
        .with("share_with_frozen", outlook.frozen.share_with_frozen)
        .with("frozen_fraction", outlook.frozen.frozen_fraction)
        .with_verdict(Some(outlook.frozen))
        .with("mean_cage_depth", outlook.mean_cage_depth)
        .with_forecast(outlook)
        .with("t_star_is_measured", outlook.t_star.is_ok_and(|expected| expected.is_measured))
        .with("box_shift", point.box_shift())
        .with("box_is_large_enough", box_check.is_large_enough)
        .with("side_needed", box_check.needed.and_then(Shape::lattice).and_then(Lattice::equal_side))
        .with("box_needed", box_check.needed.and_then(Shape::sides).map(|sides| sides.to_string()))
        .with("sites_needed", sites_needed)
        .with("until_t_star", point.to_t_star.map(|cost| cost.end.time()))
        .with("seconds_to_t_star", point.seconds_to_t_star())
        .with("until_past_peak", point.past_peak.map(|cost| cost.end.time()))
        .with("seconds_past_peak", point.past_peak.map(|cost| cost.seconds))
        .with("memory_bytes", point.memory_bytes)
        .with("t_star_relative_error", point.expected_error())
}

fn plan_record(night: &Night) -> Record {
    let points = night.points.iter().map(|point| {
        Record::default()
            .with_model(&point.plan.model)
            .with_box_and_pins(&point.plan.model)
            .with("replicas", point.plan.replicas())
            .with("until", point.end().time())
            .with("passes_peak", point.passes_peak)
            .with("t_star_relative_error", point.error())
    });
    let out_of_reach = night.out_of_reach.iter().map(|point| {
        Record::default()
            .with_model(&point.plan.model)
            .with_box_and_pins(&point.plan.model)
            .with("seconds", point.seconds.ok())
            .with("reason", point.seconds.err().map(|reason| reason.to_string()))
    });
    Record::default()
        .with("command", night.command())
        .with("hours", night.budget.hours())
        .with("cores", night.budget.cores())
        .with("seconds", night.seconds)
        .with("memory_bytes", night.memory_bytes())
        .with("points", Vec::from_iter(points))
        .with("out_of_reach", Vec::from_iter(out_of_reach))
}
