//! A [`Figure`] on the screen, with a cursor and handles that can be dragged.

mod heading;
mod paint;

use eframe::egui::{self, Align2, Color32, Pos2, Rect, Response, Sense, Ui, pos2, vec2};

pub use self::heading::legend_entry;
use self::paint::{paint, to_pos, to_rect, to_rectangle};
use super::style::small_font;
use super::touch::{Gesture, gesture, pass_on_scrolling};
use crate::figure::geometry::{Point, between};
use crate::figure::shapes::{Framed, Lettering, Medium, Shape};
use crate::figure::{Figure, Placed, Series};
use crate::formatting::significant;
use crate::gui::paint::palette::{Theme, colour};
use crate::gui::state::action::Action;
use crate::gui::state::figures::NamedFigure;

/// However long the legend is, the frame keeps this height, in units of the size of the type.
const LEAST_FRAME_HEIGHT: f32 = 8.0;
const ROUGH_ERRORS: &str = "rough errors";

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
    framed: Framed<'a>,
    pub response: Response,
    /// False while a finger scrolls the page, or may be about to.
    is_pointer_meant: bool,
    /// How near to a point the pointer has to be.
    reach: f32,
}

impl Plotted<'_> {
    /// The x under the pointer, while it is pressed on the plot.
    pub fn pressed_x(&self) -> Option<f64> {
        let Framed { figure, frame, bounds: [[left, right], _], .. } = self.framed;
        let pointer = self.response.interact_pointer_pos().filter(|_| self.is_pointer_meant)?;
        let share = ((f64::from(pointer.x) - frame.left) / frame.width()).clamp(0.0, 1.0);
        Some(figure.x.scale.value(left + share * (right - left)))
    }

    /// The marker under a click: the colour of its series, and its x.
    pub fn clicked_marker(&self) -> Option<(usize, f64)> {
        let pointer = self.response.interact_pointer_pos().filter(|_| self.response.clicked())?;
        let (series, point) = self.point_near(pointer, |series| !series.style.is_line())?;
        Some((series.colour, self.framed.figure.x.scale.value(point.x)))
    }

    /// The nearest point of the `wanted` series, if it is within reach.
    fn point_near(&self, pointer: Pos2, wanted: fn(&Series) -> bool) -> Option<(&Series, Placed)> {
        let figure = self.framed.figure;
        let all_series = figure.series.iter().filter(|series| wanted(series));
        let points = all_series.flat_map(|series| figure.place(series).into_iter().map(move |point| (series, point)));
        let distance = |(_, point): &(&Series, Placed)| to_pos(self.framed.at(point.x, point.y)).distance(pointer);
        points.min_by(|a, b| distance(a).total_cmp(&distance(b))).filter(|nearest| distance(nearest) < self.reach)
    }

    /// Rings the point under the pointer, and gives its values in a tooltip.
    fn show_values_under_pointer(&self, ui: &Ui) {
        let Framed { figure, ink, .. } = self.framed;
        let Some((series, point)) = self.response.hover_pos().and_then(|at| self.point_near(at, |_| true)) else {
            return;
        };
        ui.painter().circle_stroke(to_pos(self.framed.at(point.x, point.y)), 5.0, (1.0, colour(ink.text)));
        let [x, y] = [figure.x.scale.value(point.x), figure.y.scale.value(point.y)].map(|value| significant(value, 3));
        let values = format!("{}\n{} = {x}\n{} = {y}", series.label, figure.x.label, figure.y.label);
        self.response.clone().on_hover_text_at_pointer(values);
    }
}

/// The figure's heading, legend and plot, `height` high in all.
pub fn show<'a>(ui: &mut Ui, name: &str, figure: &'a Figure, height: f32, extras: Extras) -> Plotted<'a> {
    let top = ui.cursor().top();
    let ink = Theme::of(ui.ctx()).ink();
    heading::show(ui, figure, ink);
    let font = small_font(ui);
    let painter = ui.painter().clone();
    let width_of = |text: &str| painter.layout_no_wrap(text.into(), font.clone(), Color32::PLACEHOLDER).size().x;
    let lettering = Lettering { size: font.size.into(), width_of: &|text| width_of(text).into() };

    // The strip for labels takes the place of the space under the heading.
    let above = lettering.strip_height() as f32 - ui.spacing().item_spacing.y + 2.0;
    let below = font.size + 7.0;
    let height = (height - (ui.cursor().top() - top)).max(above + LEAST_FRAME_HEIGHT * font.size + below);
    let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let beside = (width_of(&figure.x.label) + 5.0).max(1.5 * font.size);
    let mut frame = Rect::from_min_max(whole.min + vec2(0.0, above), whole.max - vec2(beside, below));
    let mut framed =
        Framed { figure, frame: to_rectangle(frame), bounds: figure.bounds(), ink, medium: Medium::Screen };
    let widest_tick =
        framed.y_ticks(lettering).iter().map(|(_, label)| width_of(label)).fold(width_of("0.0"), f32::max);
    frame.min.x += widest_tick.ceil() + 7.0;
    framed.frame = to_rectangle(frame);

    // egui numbers controls in their order, unless they have ids. Labels come and go, so they need ids, or a button
    // below the plot would lose a click meanwhile.
    let id = ui.scope_id().with(name);
    let response = ui.interact(frame, id, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, heading::name_of(figure)));
    pass_on_scrolling(ui, &response);
    let is_pointer_meant = gesture(ui) == Gesture::Use;
    let plotted = Plotted { framed, response, is_pointer_meant, reach: 0.55 * ui.spacing().interact_size.y };

    write_axes(ui, &framed, lettering);
    paint(&painter, &framed.grid(lettering));
    let mut shapes = shapes(&framed, extras);
    if let Some(range) = extras.range {
        shapes.extend(shade_outside(ui, &framed, range));
    }
    paint(&painter.with_clip_rect(frame), &shapes);
    let rough_errors = figure.rough_errors();
    for label in framed.labels(&shapes, rough_errors.as_ref().map(|_| ROUGH_ERRORS), lettering) {
        let area = to_rect(label.area);
        // It covers the grid.
        painter.rect_filled(area, 0, colour(ink.background));
        painter.text(area.center(), Align2::CENTER_CENTER, &label.text, font.clone(), colour(label.colour));
        let response = ui.interact(area, id.with(&label.text), Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &label.text));
        if let Some(explanation) = rough_errors.as_ref().filter(|_| label.text == ROUGH_ERRORS) {
            response.on_hover_text(explanation);
        }
    }
    plotted.show_values_under_pointer(ui);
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

/// The labels of the ticks, and the symbol of the x axis.
fn write_axes(ui: &Ui, framed: &Framed, lettering: Lettering) {
    let frame = to_rect(framed.frame);
    let write =
        |at: Pos2, anchor, text: &str| ui.painter().text(at, anchor, text, small_font(ui), colour(framed.ink.faint));
    for (x, label) in framed.x_ticks(lettering) {
        write(pos2(x as f32, frame.bottom() + 3.0), Align2::CENTER_TOP, &label);
    }
    // The labels at the ends stay beside the frame, clear of the strip and of the ticks of x.
    let heights = frame.y_range().shrink(0.45 * lettering.size as f32);
    for (y, label) in framed.y_ticks(lettering) {
        write(pos2(frame.left() - 5.0, heights.clamp(y as f32)), Align2::RIGHT_CENTER, &label);
    }
    write(frame.right_bottom() + vec2(4.0, 0.0), Align2::LEFT_BOTTOM, &framed.figure.x.label);
}

/// The rules, the series and the cursor.
fn shapes(framed: &Framed, extras: Extras) -> Vec<Shape> {
    let Framed { figure, frame, ink, .. } = *framed;
    let cursor = extras.cursor.and_then(|x| framed.across(x));
    let mut shapes = framed.rules();
    if let Some(first) = figure.series.first().filter(|_| extras.stresses_first) {
        let points = framed.points_of(first);
        let colour = ink.rgb(figure.pen(first).colour);
        shapes.extend(cursor.map(|x| Shape::solid_line(up_to(&points, x), colour, 4.0)));
        shapes.push(Shape::solid_line(points, colour, 2.4));
    }
    shapes.extend(figure.series.iter().flat_map(|series| framed.series(series)));
    shapes.extend(cursor.map(|x| Shape::solid_line([[x, frame.top], [x, frame.bottom]], ink.text, 1.0)));
    shapes
}

/// The part of a line to the left of `end`.
fn up_to(points: &[Point], end: f64) -> Vec<Point> {
    let (before, after) = points.split_at(points.partition_point(|point| point[0] <= end));
    let cut =
        before.last().zip(after.first()).map(|(&from, &to)| between([from, to], (end - from[0]) / (to[0] - from[0])));
    before.iter().copied().chain(cut).collect()
}

/// Shades the plot outside a range of x. Returns a line and a handle for each end, just outside the points there.
fn shade_outside(ui: &Ui, framed: &Framed, range: [f64; 2]) -> Vec<Shape> {
    let Framed { frame, ink, .. } = *framed;
    let handle_height = f64::from(ui.spacing().interact_size.y) + 4.0;
    let handle_width = 0.3 * handle_height;
    let mut shapes = Vec::new();
    let points = Vec::from_iter(framed.figure.series.iter().flat_map(|series| framed.points_of(series)));
    for (end, edge, outwards) in [(range[0], frame.left, -1.0), (range[1], frame.right, 1.0)] {
        let x = framed.across(end).map_or(edge, |x| x + 5.0 * outwards).clamp(frame.left + 1.0, frame.right - 1.0);
        let outside = Rect::from_two_pos(to_pos([edge, frame.top]), to_pos([x, frame.bottom]));
        ui.painter().rect_filled(outside, 0, colour(ink.faint).gamma_multiply(0.12));
        shapes.push(Shape::solid_line([[x, frame.top], [x, frame.bottom]], ink.faint, 1.0));
        let x = x.clamp(frame.left + handle_width / 2.0, frame.right - handle_width / 2.0);
        // The handle is in the half of the plot where the data are not.
        let nearest = points.iter().min_by(|a, b| (a[0] - x).abs().total_cmp(&(b[0] - x).abs()));
        let are_data_high = nearest.is_some_and(|point| point[1] < frame.top + frame.height() / 2.0);
        let middle = frame.top + frame.height() * if are_data_high { 0.75 } else { 0.25 };
        let ends = [-0.5, 0.5].map(|half| [x, middle + half * handle_height]);
        shapes.push(Shape::solid_line(ends, ink.faint, handle_width));
    }
    shapes
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;
    use crate::figure::{Axis, Style};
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
