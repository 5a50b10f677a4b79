//! The results of boxes with a reservoir, in words.

use crate::engine::Tick;
use crate::fit::Estimate;
use crate::formatting::{columns, density, significant};
use crate::observable::CurvePoint;
use crate::observable::ageing::{CORRELATION, DENSITY};
use crate::run::Curves;
use crate::study::{Outcome, charts};

/// A schedule has a row for each of so many equal parts.
const ROWS_OF_A_SCHEDULE: f64 = 8.0;

fn cell(estimate: Option<Estimate>) -> String {
    estimate.map_or("none".into(), |found| found.to_string())
}

fn is_decade(time: f64) -> bool {
    time >= 1.0 && Tick::nearest(time).is_ok_and(|tick| tick.index() % 10 == 0 && tick.time() == time)
}

/// The density against time, and C(w, t) at each decade. `schedule_end` is 0 for a constant reservoir.
pub fn tables(curves: &Curves, schedule_end: f64) -> String {
    let densities = curves.estimates.curve(DENSITY);
    let is_shown = |point: &&CurvePoint| {
        let parts = point.time / schedule_end * ROWS_OF_A_SCHEDULE;
        let is_regular =
            if point.time <= schedule_end { (parts - parts.round()).abs() < 1e-9 } else { is_decade(point.time) };
        is_regular || point.time == 0.0 || densities.last() == Some(point)
    };
    let mut rows = vec![["t", "reservoir", "density"].map(String::from).to_vec()];
    let row = |point: &CurvePoint| vec![significant(point.time, 3), density(point.distance), cell(point.value)];
    rows.extend(densities.iter().filter(is_shown).map(row));
    let mut text = columns(&rows);

    let by_wait = Vec::from_iter(curves.estimates.curve(CORRELATION).chunk_by(|a, b| a.distance == b.distance));
    let lags = by_wait.first().into_iter().copied().flatten().enumerate().filter(|(_, point)| is_decade(point.time));
    let names = by_wait.iter().map(|points| format!("C after w = {}", significant(points[0].distance, 4)));
    let mut rows = vec![Vec::from_iter(["lag t".into()].into_iter().chain(names))];
    for (index, lag) in lags {
        let cells = by_wait.iter().map(|points| points.get(index).map(|point| cell(point.value)).unwrap_or_default());
        rows.push([significant(lag.time, 3)].into_iter().chain(cells).collect());
    }
    if rows.len() > 1 {
        text += &format!("\n{}", columns(&rows));
    }
    text + "\nThe density and C leave out the plane at the reservoir. There is no t* and no χ4, which need equilibrium.\n"
}

/// A row for each point of a sweep.
pub fn sweep(outcomes: &[&Outcome]) -> String {
    let mut rows = vec![["", "rate of the ramp", "density reached"].map(String::from).to_vec()];
    for ((label, curves), outcome) in charts::labelled(outcomes).into_iter().zip(outcomes) {
        let rate = outcome.plan.model.reservoir().and_then(|reservoir| reservoir.laid_out().rate());
        rows.push(vec![label, rate.map_or("none".into(), |rate| significant(rate, 3)), cell(curves.density_reached())]);
    }
    if rows[1..].iter().all(|row| row[1] == "none") {
        rows.iter_mut().for_each(|row| drop(row.remove(1)));
    }
    columns(&rows)
        + "\nThe density reached is that of the box at the last time at which the reservoir is at its densest."
}
