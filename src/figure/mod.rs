//! Figures as data. The window, SVG files and CSV files all draw from the same description.

mod axis;
mod render;
mod svg;

pub use axis::Axis;
pub use svg::{Anchor, Ink, Rgb, Svg, escaped};

use crate::fit::Estimate;

#[derive(Debug, Clone, PartialEq)]
pub struct Figure {
    pub title: String,
    /// The parameters behind it, a line each.
    pub captions: Vec<String>,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    pub rules: Vec<Rule>,
    /// Whether all that it shows is measured from t = 0 alone, even in a run with many time origins.
    pub is_from_start_only: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    pub label: String,
    pub style: Style,
    /// Its place in the palette.
    pub colour: usize,
    pub points: Vec<(f64, Estimate)>,
    /// Whether the legend names it. An entry with no points can stand for several series drawn alike.
    pub in_legend: bool,
}

/// How a series is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Line,
    Dashed,
    Dotted,
    Dots,
    Rings,
    Crosses,
    /// Triangles pointing up: the true value lies above.
    LowerBounds,
}

impl Style {
    /// The line for a series of this colour. Each time the colours come round again, it changes.
    pub fn line_for(colour: usize) -> Self {
        [Self::Line, Self::Dashed, Self::Dotted][colour / Ink::COLOURS % 3]
    }

    pub fn is_line(self) -> bool {
        matches!(self, Self::Line | Self::Dashed | Self::Dotted)
    }
}

/// A labelled line across the whole plot.
#[derive(Debug, Clone, PartialEq)]
pub struct Rule {
    pub label: String,
    pub at: f64,
    pub vertical: bool,
}

impl Series {
    pub fn new(
        label: impl Into<String>,
        style: Style,
        colour: usize,
        points: impl IntoIterator<Item = (f64, Estimate)>,
    ) -> Self {
        Self { label: label.into(), style, colour, points: points.into_iter().collect(), in_legend: true }
    }

    /// A smooth curve from `from` to `to`.
    pub fn of_function(
        label: impl Into<String>,
        style: Style,
        colour: usize,
        [from, to]: [f64; 2],
        function: impl Fn(f64) -> f64,
    ) -> Self {
        let xs = (0..=120).map(|step| from + (to - from) * f64::from(step) / 120.0);
        Self::new(label, style, colour, xs.map(|x| (x, Estimate::bare(function(x)))))
    }

    pub fn unlisted(self) -> Self {
        Self { in_legend: false, ..self }
    }
}

/// A point in plot coordinates, with the two ends of its error bar.
#[derive(Debug, Clone, Copy)]
pub struct Placed {
    pub x: f64,
    pub y: f64,
    pub error: Option<[f64; 2]>,
}

impl Figure {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            captions: Vec::new(),
            x,
            y,
            series: Vec::new(),
            rules: Vec::new(),
            is_from_start_only: false,
        }
    }

    pub fn captioned(mut self, caption: impl Into<String>) -> Self {
        self.captions.push(caption.into());
        self
    }

    /// A line on the error bars that rest on two or three batches, if there are any.
    pub fn rough_errors(&self) -> Option<String> {
        let has = |series: &Series, wanted: fn(&Estimate) -> bool| series.points.iter().any(|(_, y)| wanted(y));
        let with_errors = self.series.iter().filter(|series| has(series, |y| y.error.is_some()));
        let rough: Vec<&str> =
            self.series.iter().filter(|series| has(series, Estimate::is_rough)).map(|series| &*series.label).collect();
        let which = match rough.len() {
            0 => return None,
            count if count == with_errors.count() => String::new(),
            1..=3 => format!(" in {}", rough.join("; ")),
            count => format!(" in {count} of the series"),
        };
        Some(format!("Rough errors{which}, from only two or three batches"))
    }

    /// Whether x is time. Such a figure labels its rules at their other ends, where its curves do
    /// not run through the labels.
    pub fn is_over_time(&self) -> bool {
        self.x.scale == axis::Scale::Log
    }

    /// The points of a series that the axes can show; all that is returned is finite.
    pub fn place(&self, series: &Series) -> Vec<Placed> {
        let place = |&(x, Estimate { value, error, .. }): &(f64, Estimate)| {
            let x = self.x.place(x)?;
            let y = self.y.place(value)?;
            let ends =
                |error: f64| Some([self.y.place(value - error).unwrap_or(y - 3.0), self.y.place(value + error)?]);
            Some(Placed { x, y, error: error.and_then(ends) })
        };
        series.points.iter().filter_map(place).collect()
    }

    /// The (x, y) ranges in plot coordinates. Error bars stretch them by a little at most, so that
    /// one wild error cannot flatten the rest.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        let points: Vec<Placed> = self.series.iter().flat_map(|series| self.place(series)).collect();
        let [low, high] = self.y.span(points.iter().map(|point| point.y));
        let reach = 0.3 * (high - low);
        let ends = points.iter().flat_map(|point| point.error.unwrap_or([point.y; 2]));
        [
            self.x.span(points.iter().map(|point| point.x)),
            self.y.span(ends.map(|end| end.clamp(low - reach, high + reach))),
        ]
    }

    /// A row for each point of each series, under the header `series,x,y,y_err`.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let mut rows = vec![["series", "x", "y", "y_err"].map(String::from).to_vec()];
        for Series { label, points, .. } in &self.series {
            // A spreadsheet would run a cell that starts like a formula.
            let label =
                if label.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{label}") } else { label.clone() };
            rows.extend(
                points.iter().map(|(x, y)| [label.clone(), x.to_string()].into_iter().chain(y.cells()).collect()),
            );
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_stay_text_and_impossible_points_are_left_out() {
        let mut figure = Figure::new("</text><script>", Axis::log("a & b"), Axis::log("y"));
        let points = [(1.0, 2.0), (-1.0, 1.0), (3.0, f64::NAN), (4.0, f64::INFINITY), (5.0, 7.0)];
        figure.series.push(Series::new("=SUM(A1)\u{1}", Style::Line, 0, points.map(|(x, y)| (x, Estimate::bare(y)))));
        let svg = figure.svg(&Ink::LIGHT);
        assert!(svg.contains("&lt;/text&gt;&lt;script&gt;") && svg.contains("a &amp; b"));
        assert!(!svg.contains("NaN") && !svg.contains("inf") && !svg.contains('\u{1}'));
        assert_eq!(figure.place(&figure.series[0]).len(), 2);
        assert!(figure.rows()[1][0].starts_with("'="));
    }
}
