//! A [`Figure`] on the screen. egui_plot has no logarithmic axis, so it is given plot coordinates
//! and the figure's own ticks.

use eframe::egui::{
    self, Align, Align2, Color32, FontId, Layout, Pos2, Rect, Response, RichText, Sense, Shape, Stroke, Ui, pos2, vec2,
};
use egui_plot::{
    FilledArea, GridMark, HoverPosition, Line, LineStyle, MarkerShape, Plot, PlotBounds, PlotPoint, PlotTransform,
    PlotUi, Points,
};

use super::style::{bold, small_font};
use crate::figure::{Figure, Ink, Placed, Series, Style};
use crate::formatting::significant;
use crate::gui::paint::palette::{Theme, colour};
use crate::gui::state::action::Action;
use crate::gui::state::figures::NamedFigure;

const MOST_IN_LEGEND: usize = 12;

/// What a plot shows beyond its figure.
#[derive(Debug, Clone, Copy, Default)]
pub struct Extras {
    /// A line at this x.
    pub cursor: Option<f64>,
    /// Whether the first series is the strongest line, and stronger still up to the cursor.
    pub stresses_first: bool,
    /// A stretch of x, with a handle at each end.
    pub range: Option<[f64; 2]>,
}

pub struct Plotted<'a> {
    figure: &'a Figure,
    pub response: Response,
    transform: PlotTransform,
}

impl Plotted<'_> {
    /// The x under the pointer, while it is pressed on the plot.
    pub fn pressed_x(&self) -> Option<f64> {
        let frame = self.transform.frame();
        let pointer = frame.clamp(self.response.interact_pointer_pos()?);
        Some(self.figure.x.scale.value(self.transform.value_from_position(pointer).x))
    }

    /// The marker under a click: the colour of its series, and its x.
    pub fn clicked_marker(&self) -> Option<(usize, f64)> {
        let pointer = self.response.interact_pointer_pos().filter(|_| self.response.clicked())?;
        let markers = self.figure.series.iter().filter(|series| !series.style.is_line());
        let placed =
            markers.flat_map(|series| self.figure.place(series).into_iter().map(|point| (series.colour, point)));
        let distance =
            |point: &Placed| self.transform.position_from_point(&PlotPoint::new(point.x, point.y)).distance(pointer);
        let (colour, point) = placed.min_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)))?;
        (distance(&point) < 12.0).then(|| (colour, self.figure.x.scale.value(point.x)))
    }
}

/// The figure's heading, legend and plot, `height` high in all.
pub fn show<'a>(ui: &mut Ui, name: &str, figure: &'a Figure, height: f32, extras: Extras) -> Plotted<'a> {
    let top = ui.cursor().top();
    let ink = Theme::of(ui.ctx()).ink();
    heading(ui, figure, ink);
    let size = vec2(ui.available_width(), (height - (ui.cursor().top() - top)).max(70.0));
    let bounds = figure.bounds();
    let ticks = [
        figure.x.scale.ticks(bounds[0], (size.x / 52.0) as usize),
        figure.y.scale.ticks(bounds[1], (size.y / 38.0) as usize),
    ];
    let type_size = small_font(ui).size;
    let widest = ticks[1].iter().map(|(_, label)| label.chars().count()).max().unwrap_or(0).max(3);
    let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
    let frame = Rect::from_min_max(
        whole.min + vec2(8.0 + 0.625 * type_size * widest as f32, 0.0),
        whole.max - vec2(24.0, 7.0 + type_size),
    );
    let grid = |axis: usize| {
        let step_size = bounds[axis][1] - bounds[axis][0];
        let marks: Vec<GridMark> = ticks[axis].iter().map(|&(value, _)| GridMark { value, step_size }).collect();
        move |_| marks.clone()
    };
    let readout = |hover: &HoverPosition| {
        let HoverPosition::NearDataPoint { plot_name, position, .. } = hover else { return None };
        let [x, y] =
            [figure.x.scale.value(position.x), figure.y.scale.value(position.y)].map(|value| significant(value, 3));
        Some(format!("{plot_name}\n{} = {x}\n{} = {y}", figure.x.label, figure.y.label))
    };
    let plot = Plot::new(name)
        .width(frame.width())
        .height(frame.height())
        .min_size(vec2(10.0, 10.0))
        .show_axes(false)
        .show_crosshair(false);
    let plot = plot
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_double_click_reset(false);
    let plot = plot
        .x_grid_spacer(grid(0))
        .y_grid_spacer(grid(1))
        .grid_color(colour(ink.grid))
        .grid_fade(0.0)
        .label_formatter(readout);
    let shown = plot.show(&mut ui.new_child(egui::UiBuilder::new().max_rect(frame)), |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max([bounds[0][0], bounds[1][0]], [bounds[0][1], bounds[1][1]]));
        // The first series is the one that matters most, so it lies on top. Where it is drawn thick, it would hide
        // a solid line that runs close to it, so such a line lies higher still.
        let mut from_the_bottom = Vec::from_iter(figure.series.iter().enumerate().rev());
        from_the_bottom
            .sort_by_key(|&(index, series)| extras.stresses_first && index > 0 && series.style == Style::Line);
        for (index, series) in from_the_bottom {
            let stressed_until = extras
                .cursor
                .filter(|_| extras.stresses_first && index == 0)
                .map(|x| figure.x.place(x).unwrap_or(f64::MIN));
            draw_series(plot, series, &figure.place(series), colour(ink.series(series.colour)), stressed_until);
        }
    });
    let plotted =
        Plotted { figure, response: shown.response.accessible_name(&figure.title), transform: shown.transform };
    annotate(ui, &plotted, &ticks, extras, ink);
    // egui numbers controls in their order. So the corner is there with or without its note, or a button
    // below the plot would lose a click during which the note came or went.
    let mut corner =
        ui.new_child(egui::UiBuilder::new().max_rect(frame.shrink(4.0)).layout(Layout::top_down(Align::Max)));
    if let Some(note) = figure.rough_errors() {
        corner.label(RichText::new("rough errors").small().weak()).on_hover_text(note);
    }
    plotted
}

/// A plot against time, with a cursor at the picture's `time` that can be dragged.
pub fn with_time_cursor(
    ui: &mut Ui,
    (name, figure): &NamedFigure,
    height: f32,
    time: f64,
    stresses_first: bool,
) -> Vec<Action> {
    let extras = Extras { cursor: Some(time), stresses_first, range: None };
    match show(ui, name, figure, height, extras).pressed_x() {
        None => Vec::new(),
        Some(pressed) if pressed == time => vec![Action::HoldTime],
        Some(pressed) => vec![Action::HoldTime, Action::Seek(pressed)],
    }
}

/// For a plot that shares the legend of the one above it.
pub fn hide_legend(figure: &mut Figure) {
    for series in &mut figure.series {
        series.in_legend = false;
    }
}

fn heading(ui: &mut Ui, figure: &Figure, ink: &Ink) {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 15.0;
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.horizontal(|ui| {
            // A function of time goes by its symbol, and its plain name follows where there is room.
            if !figure.is_over_time() {
                ui.add(egui::Label::new(RichText::new(&figure.title).font(bold(13.0))).truncate());
                return;
            }
            ui.label(RichText::new(&figure.y.label).font(bold(15.0))).on_hover_text(&figure.title);
            let title =
                ui.painter().layout_no_wrap(figure.title.clone(), FontId::proportional(13.0), colour(ink.faint));
            if title.size().x <= ui.available_width() {
                ui.label(title);
            }
        });
        let listed: Vec<&Series> = figure.series.iter().filter(|series| series.in_legend).collect();
        if listed.is_empty() {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            for series in listed.iter().take(MOST_IN_LEGEND) {
                let sample = legend_entry(ui, &series.label, if series.style.is_line() { 20.0 } else { 10.0 });
                ui.painter().extend(key(series.style, sample, colour(ink.series(series.colour))));
            }
            if listed.len() > MOST_IN_LEGEND {
                ui.small(format!("and {} more", listed.len() - MOST_IN_LEGEND));
            }
        });
    });
}

/// An entry of a legend, which wraps as one. Returns the room for its sample.
pub fn legend_entry(ui: &mut Ui, label: &str, sample_width: f32) -> Rect {
    let text = ui.painter().layout_no_wrap(label.into(), small_font(ui), ui.visuals().text_color());
    let (rect, response) = ui.allocate_exact_size(text.size() + vec2(sample_width + 11.0, 2.0), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, label));
    ui.painter().galley(rect.min + vec2(sample_width + 5.0, 1.0), text, Color32::PLACEHOLDER);
    Rect::from_center_size(rect.left_center() + vec2(sample_width / 2.0, 0.0), egui::Vec2::splat(sample_width))
}

fn key(style: Style, room: Rect, colour: Color32) -> Vec<Shape> {
    let ends = [room.left_center(), room.right_center()];
    let stroke = Stroke::new(1.8, colour);
    match style {
        Style::Line => vec![Shape::line_segment(ends, stroke)],
        Style::Dashed => Shape::dashed_line(&ends, stroke, 5.0, 2.5),
        Style::Dotted => Shape::dotted_line(&ends, colour, 4.5, 1.1),
        Style::Dots => vec![Shape::circle_filled(room.center(), 3.5, colour)],
        Style::Rings => vec![Shape::circle_stroke(room.center(), 4.0, Stroke::new(1.2, colour))],
        Style::Crosses => {
            let cross = Rect::from_center_size(room.center(), vec2(7.0, 7.0));
            let strokes = [[cross.left_top(), cross.right_bottom()], [cross.left_bottom(), cross.right_top()]];
            strokes.map(|ends| Shape::line_segment(ends, Stroke::new(1.2, colour))).to_vec()
        }
        Style::LowerBounds => vec![Shape::convex_polygon(
            vec![room.center_top(), room.right_bottom(), room.left_bottom()],
            colour,
            Stroke::NONE,
        )],
    }
}

fn draw_series(plot: &mut PlotUi, series: &Series, points: &[Placed], colour: Color32, stressed_until: Option<f64>) {
    let name = &series.label;
    let places: Vec<[f64; 2]> = points.iter().map(|point| [point.x, point.y]).collect();
    let bars = || points.iter().filter_map(|point| Some((point.x, point.error?)));
    // As a band, a line thins where it is steep and fills in a jump.
    let line = |places: Vec<[f64; 2]>| Line::new(name, places).allow_band(false).color(colour).width(1.6);
    let markers = || Points::new(name, places.clone()).color(colour);
    if !series.style.is_line() {
        for (x, ends) in bars() {
            plot.line(line(ends.map(|y| [x, y]).to_vec()).width(1.2).allow_hover(false));
        }
    } else if bars().count() > 1 {
        let (xs, (low, high)): (Vec<f64>, (Vec<f64>, Vec<f64>)) =
            bars().map(|(x, [low, high])| (x, (low, high))).unzip();
        plot.add(FilledArea::new(name, &xs, &low, &high).fill_color(colour.gamma_multiply(0.22)).allow_hover(false));
    }
    match (series.style, stressed_until) {
        (Style::Line, Some(cursor)) => {
            plot.line(line(places.clone()).width(2.4));
            plot.line(line(up_to(&places, cursor)).width(4.0).allow_hover(false));
        }
        (Style::Line, None) => plot.line(line(places.clone())),
        (Style::Dashed, _) => plot.line(line(places.clone()).width(1.3).style(LineStyle::Dashed { length: 7.0 })),
        (Style::Dotted, _) => plot.line(line(places.clone()).width(1.2).style(LineStyle::Dotted { spacing: 5.0 })),
        (Style::Dots, _) => plot.points(markers().radius(3.5)),
        (Style::Rings, _) => plot.points(markers().radius(4.5).filled(false)),
        (Style::Crosses, _) => plot.points(markers().radius(4.5).shape(MarkerShape::Cross)),
        (Style::LowerBounds, _) => plot.points(markers().radius(6.0).shape(MarkerShape::Up)),
    }
}

/// The part of a line before `end`.
fn up_to(places: &[[f64; 2]], end: f64) -> Vec<[f64; 2]> {
    let (before, after) = places.split_at(places.partition_point(|place| place[0] <= end));
    let cut =
        before.last().zip(after.first()).map(|([x0, y0], [x1, y1])| [end, y0 + (y1 - y0) * (end - x0) / (x1 - x0)]);
    before.iter().copied().chain(cut).collect()
}

/// Tick labels, rules, the cursor and the range.
fn annotate(
    ui: &Ui,
    Plotted { figure, transform, .. }: &Plotted,
    ticks: &[Vec<(f64, String)>; 2],
    extras: Extras,
    ink: &Ink,
) {
    let frame = *transform.frame();
    let painter = ui.painter();
    let faint = colour(ink.faint);
    let write = |at: Pos2, anchor, text: &str| painter.text(at, anchor, text, small_font(ui), faint);
    let x_at = |x| transform.position_from_point_x(x);
    let y_at = |y| transform.position_from_point_y(y);
    let upright = |value: f64| Some(x_at(figure.x.place(value)?)).filter(|x| frame.x_range().expand(0.5).contains(*x));
    for (place, label) in &ticks[0] {
        write(pos2(x_at(*place), frame.bottom() + 3.0), Align2::CENTER_TOP, label);
    }
    for (place, label) in &ticks[1] {
        // A label at the very top would run into the heading.
        write(pos2(frame.left() - 5.0, y_at(*place).max(frame.top() + 5.0)), Align2::RIGHT_CENTER, label);
    }
    write(frame.right_bottom() + vec2(3.0, 0.0), Align2::LEFT_BOTTOM, &figure.x.label);
    for rule in &figure.rules {
        let left = frame.left();
        let right = frame.right();
        let top = frame.top();
        let bottom = frame.bottom();
        let (ends, anchor, shift) = match (rule.vertical, upright(rule.at), figure.y.place(rule.at).map(y_at)) {
            (true, Some(x), _) if figure.is_over_time() => ([[x, bottom], [x, top]], Align2::LEFT_BOTTOM, [4.0, -14.0]),
            (true, Some(x), _) => ([[x, top], [x, bottom]], Align2::LEFT_TOP, [4.0, 2.0]),
            (false, _, Some(y)) if figure.is_over_time() => ([[left, y], [right, y]], Align2::LEFT_BOTTOM, [4.0, -1.0]),
            (false, _, Some(y)) => ([[right, y], [left, y]], Align2::RIGHT_BOTTOM, [-4.0, -1.0]),
            _ => continue,
        };
        let ends = ends.map(Pos2::from);
        painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, faint), 2.0, 3.0));
        write(ends[0] + egui::Vec2::from(shift), anchor, &rule.label);
    }
    if let Some(x) = extras.cursor.and_then(upright) {
        painter.vline(x, frame.y_range(), Stroke::new(1.0, colour(ink.text)));
    }
    for (end, outside) in extras.range.iter().flat_map(|range| range.iter().zip([frame.left(), frame.right()])) {
        let x = frame.x_range().clamp(figure.x.place(*end).map_or(outside, x_at));
        let left_out = Rect::from_two_pos(pos2(outside, frame.top()), pos2(x, frame.bottom()));
        painter.rect_filled(left_out, 0, faint.gamma_multiply(0.2));
        painter.vline(x, frame.y_range(), Stroke::new(1.0, faint));
        painter.rect_filled(Rect::from_center_size(pos2(x, frame.center().y), vec2(6.0, 26.0)), 3, faint);
    }
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;
    use crate::figure::Axis;
    use crate::fit::Estimate;
    use crate::gui::widgets::style;

    #[test]
    fn a_click_below_a_plot_counts_though_its_errors_stop_being_rough_meanwhile() {
        let mut was_clicked = false;
        let mut has_fonts = false;
        let draw = |ui: &mut Ui, rough: &mut bool| {
            if !std::mem::replace(&mut has_fonts, true) {
                return style::install(ui.ctx());
            }
            let mut figure = Figure::new("A plot", Axis::linear("x"), Axis::linear("y"));
            let point = Estimate { rough: *rough, ..Estimate::new(1.0, 0.1) };
            figure.series.push(Series::new("A series", Style::Dots, 0, [(1.0, point)]));
            show(ui, "plot", &figure, 200.0, Extras::default());
            was_clicked |= ui.button("Below").clicked();
        };
        let mut harness = Harness::new_ui_state(draw, true);
        harness.run_steps(3);
        harness.get_by_label("rough errors");
        let place = harness.get_by_label("Below").rect().center();
        harness.hover_at(place);
        harness.drag_at(place);
        harness.step();
        *harness.state_mut() = false;
        harness.step();
        harness.drop_at(place);
        harness.run_steps(2);
        drop(harness);
        assert!(was_clicked);
    }
}
