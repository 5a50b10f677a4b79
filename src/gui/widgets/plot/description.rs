//! A plot in a few sentences, for a screen reader.

use crate::figure::shapes::Framed;
use crate::figure::{Axis, Extent, ForecastArea, Series, Style};
use crate::formatting::significant;

const MOST_SERIES: usize = 9;

/// The axes, how each measured or named series runs, and the marks.
pub fn of(&Framed { figure, bounds, .. }: &Framed) -> String {
    let zoom = |axis: &Axis, range: [f64; 2]| {
        let [low, high] = range.map(|place| significant(axis.scale.value(place), 4));
        axis.zoomed_range().map(|_| format!("It is zoomed to {} from {low} to {high}.", axis.label))
    };
    let mut sentences = vec![format!("A plot of {} against {}.", figure.y.label, figure.x.label)];
    sentences.extend(zoom(&figure.x, bounds[0]));
    sentences.extend(zoom(&figure.y, bounds[1]));
    let is_main = |series: &&Series| series.in_legend || !series.sources.is_empty();
    sentences.extend(figure.series.iter().filter(is_main).filter_map(course).take(MOST_SERIES));
    if !figure.rules.is_empty() {
        let labels = Vec::from_iter(figure.rules.iter().map(|rule| rule.label.as_str()));
        sentences.push(format!("Lines mark: {}.", labels.join("; ")));
    }
    sentences.extend(figure.forecast.as_ref().and_then(forecast));
    sentences.join(" ")
}

fn forecast(area: &ForecastArea) -> Option<String> {
    let from_to = |[low, high]: [f64; 2]| format!("{} to {}", significant(low, 2), significant(high, 2));
    Some(match &area.extent {
        Extent::Range(range) => format!("The range from {} is shaded as the {}.", from_to(*range), area.label),
        Extent::Band { ranges, .. } => {
            let &(x, range) = ranges.last()?;
            format!("A band is the {}, which ends with {} at {}.", area.label, from_to(range), significant(x, 3))
        }
    })
}

fn course(series: &Series) -> Option<String> {
    if series.style == Style::Stripes {
        return Some(format!("{}: {} stripes.", series.legend_text(), series.points.len() / 2));
    }
    let ends = [series.points.first()?, series.points.last()?];
    let [first, last] = ends.map(|(x, y)| format!("{} at {}", significant(y.value, 2), significant(*x, 3)));
    Some(format!("{}: from {first} to {last}.", series.legend_text()))
}
