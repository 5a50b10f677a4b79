//! A figure as SVG: a framed plot, its legend beside it and its parameters under it.

use super::{Anchor, Figure, Ink, Placed, Rgb, Series, Style, Svg};

const PLOT: [f64; 2] = [520.0, 360.0];
const CORNER: [f64; 2] = [76.0, 42.0];
const LEGEND_ROW: f64 = 20.0;

impl Figure {
    pub fn svg(&self, ink: &Ink) -> String {
        let listed: Vec<&Series> = self.series.iter().filter(|series| series.in_legend).collect();
        let legend_width = listed.iter().map(|series| 46.0 + Svg::text_width(&series.label, 13.0)).fold(0.0, f64::max);
        let captions: Vec<String> = self.captions.iter().cloned().chain(self.rough_errors()).collect();
        let text_width =
            captions.iter().map(|line| Svg::text_width(line, 11.0)).fold(Svg::text_width(&self.title, 16.0), f64::max);
        let captions_top = CORNER[1] + (PLOT[1] + 72.0).max(LEGEND_ROW * (listed.len() + 1) as f64);
        let size =
            [CORNER[0] + text_width.max(PLOT[0] + legend_width) + 20.0, captions_top + 16.0 * captions.len() as f64];
        let mut svg = Svg::new(size.map(f64::ceil), ink.background);
        svg.text([CORNER[0], 26.0], Anchor::Start, 16.0, ink.text, &self.title);
        for (row, caption) in captions.iter().enumerate() {
            svg.text([CORNER[0], captions_top + 16.0 * row as f64], Anchor::Start, 11.0, ink.faint, caption);
        }
        let frame = AxisRanges(self.bounds());
        self.draw_axes(&mut svg, &frame, ink);
        // An inner document clips what it holds, and needs no id that two figures on a page would share.
        let [x, y] = CORNER;
        let [width, height] = PLOT;
        svg.raw(&format!(
            "<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">"
        ));
        self.draw_rules(&mut svg, &frame, ink);
        for series in &self.series {
            draw_series(&mut svg, &frame, &self.place(series), series.style, ink.series(series.colour));
        }
        svg.raw("</svg>");
        for (row, series) in listed.into_iter().enumerate() {
            let x = x + width + 14.0;
            let y = y + 10.0 + LEGEND_ROW * row as f64;
            let colour = ink.series(series.colour);
            let sample: &[[f64; 2]] = if series.style.is_line() { &[[x, y], [x + 24.0, y]] } else { &[[x + 12.0, y]] };
            draw_marks(&mut svg, sample, series.style, colour);
            svg.text([x + 32.0, y + 4.5], Anchor::Start, 13.0, ink.text, &series.label);
        }
        svg.finish()
    }

    fn draw_axes(&self, svg: &mut Svg, frame: &AxisRanges, ink: &Ink) {
        let [left, top] = CORNER;
        let [right, bottom] = [left + PLOT[0], top + PLOT[1]];
        for (place, label) in self.x.scale.ticks(frame.0[0], 10) {
            let [x, _] = frame.at(place, 0.0);
            svg.line(&[[x, top], [x, bottom]], ink.grid, 1.0, "none");
            svg.text([x, bottom + 20.0], Anchor::Middle, 13.0, ink.text, &label);
        }
        for (place, label) in self.y.scale.ticks(frame.0[1], 8) {
            let [_, y] = frame.at(0.0, place);
            svg.line(&[[left, y], [right, y]], ink.grid, 1.0, "none");
            svg.text([left - 8.0, y + 4.5], Anchor::End, 13.0, ink.text, &label);
        }
        svg.line(&[[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], ink.faint, 1.0, "none");
        svg.text([(left + right) / 2.0, bottom + 44.0], Anchor::Middle, 15.0, ink.text, &self.x.label);
        svg.raw("<g transform=\"rotate(-90)\">");
        svg.text([-(top + bottom) / 2.0, 20.0], Anchor::Middle, 15.0, ink.text, &self.y.label);
        svg.raw("</g>");
    }

    fn draw_rules(&self, svg: &mut Svg, frame: &AxisRanges, ink: &Ink) {
        let [[left, right], [bottom, top]] = frame.0;
        for rule in &self.rules {
            let (ends, anchor, [right_by, down_by]) =
                match (rule.vertical, self.x.place(rule.at), self.y.place(rule.at)) {
                    (true, Some(x), _) if self.is_over_time() => ([[x, bottom], [x, top]], Anchor::Start, [5.0, -18.0]),
                    (true, Some(x), _) => ([[x, top], [x, bottom]], Anchor::Start, [5.0, 15.0]),
                    (false, _, Some(y)) if self.is_over_time() => ([[left, y], [right, y]], Anchor::Start, [5.0, -5.0]),
                    (false, _, Some(y)) => ([[right, y], [left, y]], Anchor::End, [-5.0, -5.0]),
                    _ => continue,
                };
            let ends = ends.map(|[x, y]| frame.at(x, y));
            svg.line(&ends, ink.faint, 1.0, "2 3");
            svg.text([ends[0][0] + right_by, ends[0][1] + down_by], anchor, 12.0, ink.faint, &rule.label);
        }
    }
}

/// The ranges of the plot's two axes.
struct AxisRanges([[f64; 2]; 2]);

impl AxisRanges {
    fn at(&self, x: f64, y: f64) -> [f64; 2] {
        let [[left, right], [bottom, top]] = self.0;
        [CORNER[0] + PLOT[0] * (x - left) / (right - left), CORNER[1] + PLOT[1] * (top - y) / (top - bottom)]
    }
}

fn draw_series(svg: &mut Svg, frame: &AxisRanges, points: &[Placed], style: Style, colour: Rgb) {
    let bars: Vec<[[f64; 2]; 2]> =
        points.iter().filter_map(|point| Some(point.error?.map(|end| frame.at(point.x, end)))).collect();
    if !style.is_line() {
        bars.iter().for_each(|bar| svg.line(bar, colour, 1.2, "none"));
    } else if !bars.is_empty() {
        let outline: Vec<[f64; 2]> = bars.iter().map(|bar| bar[0]).chain(bars.iter().rev().map(|bar| bar[1])).collect();
        svg.area(&outline, colour, 0.22);
    }
    draw_marks(svg, &points.iter().map(|point| frame.at(point.x, point.y)).collect::<Vec<_>>(), style, colour);
}

fn draw_marks(svg: &mut Svg, points: &[[f64; 2]], style: Style, colour: Rgb) {
    match style {
        Style::Line => svg.line(points, colour, 1.7, "none"),
        Style::Dashed => svg.line(points, colour, 1.5, "7 4"),
        Style::Dotted => svg.line(points, colour, 1.7, "1.7 3"),
        Style::Dots => points.iter().for_each(|&point| svg.disc(point, 3.6, colour)),
        Style::Rings => points.iter().for_each(|[x, y]| {
            svg.raw(&format!(
                "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"4.4\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.4\"/>"
            ));
        }),
        Style::Crosses => {
            for &[x, y] in points {
                svg.line(&[[x - 3.5, y - 3.5], [x + 3.5, y + 3.5]], colour, 1.4, "none");
                svg.line(&[[x - 3.5, y + 3.5], [x + 3.5, y - 3.5]], colour, 1.4, "none");
            }
        }
        Style::LowerBounds => points
            .iter()
            .for_each(|&[x, y]| svg.area(&[[x - 5.0, y + 3.0], [x + 5.0, y + 3.0], [x, y - 6.0]], colour, 1.0)),
    }
}
