//! Fits as a table: a row for each parameter, under the name of its fit.

use eframe::egui::text::{LayoutJob, TextFormat};
use eframe::egui::{Align, FontId, Label, Layout, Response, RichText, Shape, Ui, UiBuilder, vec2};

use super::controls::{remark, sentence};
use super::style::{bold, is_for_fingers, small_font};
use crate::error::Result;
use crate::figure::scripts::{Level, script_runs};
use crate::fit::{Fit, Parameter};
use crate::formatting::{signed, significant};

const WIDEST: f32 = 560.0;
/// Each with its tooltip, and its share of the width.
const COLUMNS: [(&str, &str, f32); 3] = [
    ("Value ± error", "The fitted value, with its statistical error (one standard error).", 0.58),
    (
        "Shift",
        "How far the value moves when the highest density is left out. This is often far more than the error.",
        0.24,
    ),
    ("χ²/dof", "It is near 1 if the curve fits the points within their errors, and much larger if it does not.", 0.18),
];

/// The row with the names of the columns.
pub fn header(ui: &mut Ui) {
    let cells = row(ui, COLUMNS.map(|(name, ..)| RichText::new(name).weak()), false);
    for (cell, (_, tip, _)) in cells.into_iter().zip(COLUMNS) {
        cell.on_hover_text(tip);
    }
}

/// The name of a group of fits, and the points that `fit` has used.
pub fn group(ui: &mut Ui, name: &str, fit: Option<&Fit>) {
    let mut text = LayoutJob::default();
    text.append(name, 0.0, TextFormat::simple(bold(small_font(ui).size), ui.visuals().text_color()));
    if let Some(Fit { points, range, .. }) = fit {
        let [low, high] = range.map(|end| significant(end, 3));
        let format = TextFormat::simple(small_font(ui), ui.visuals().weak_text_color());
        text.append(&format!("  {points} points from {low} to {high}"), 0.0, format);
    }
    ui.add_space(4.0);
    ui.add(Label::new(text).wrap());
}

/// The `name` of a fit, which may hold a formula, and then its parameters or the reason why it has none.
pub fn fit(ui: &mut Ui, name: &str, fit: &Result<Fit>, symbol: impl Fn(Parameter) -> &'static str) {
    let name = ui.add(Label::new(with_scripts(ui, name)).wrap());
    let fit = match fit {
        Ok(fit) => fit,
        Err(reason) => {
            remark(ui, sentence(reason));
            return;
        }
    };
    name.on_hover_text(fit.in_words(&symbol));
    let mut quality = fit.reduced_chi_squared.map(|quality| significant(quality, 2));
    for &parameter in fit.form().quoted_parameters() {
        let value = format!("{} = {}", symbol(parameter), fit.parameter(parameter).estimate());
        let shift = fit.shift(parameter).map_or("no fit".into(), signed);
        row(ui, [value, shift, quality.take().unwrap_or_default()].map(RichText::new), true);
    }
}

/// A cell whose text is too long takes more lines.
fn row(ui: &mut Ui, cells: [RichText; 3], is_shaded: bool) -> Vec<Response> {
    let background = ui.painter().add(Shape::Noop);
    let room = ui.available_rect_before_wrap();
    let width = room.width().min(WIDEST);
    let mut whole = room.with_max_x(room.left() + width).with_max_y(room.top());
    let mut left = room.left() + 3.0;
    let mut responses = Vec::new();
    for (column, (text, (_, _, share))) in cells.into_iter().zip(COLUMNS).enumerate() {
        let right = left + share * (width - 6.0);
        let layout = Layout::top_down(if column == 0 { Align::Min } else { Align::Max });
        let mut cell = ui.new_child(UiBuilder::new().max_rect(room.with_min_x(left).with_max_x(right)).layout(layout));
        responses.push(cell.add(Label::new(text.small()).wrap()));
        whole.max.y = whole.max.y.max(cell.min_rect().bottom());
        left = right;
    }
    if is_shaded {
        let fill = ui.visuals().widgets.inactive.bg_fill.gamma_multiply(0.5);
        ui.painter().set(background, Shape::rect_filled(whole.expand2(vec2(0.0, 1.0)), 0, fill));
    }
    ui.advance_cursor_after_rect(whole);
    responses
}

/// Weak text with its exponents raised and its subscripts lowered.
fn with_scripts(ui: &Ui, text: &str) -> LayoutJob {
    let size = small_font(ui).size;
    let mut job = LayoutJob::default();
    for (run, level) in script_runs(text) {
        let mut format = TextFormat::simple(FontId::proportional(size), ui.visuals().weak_text_color());
        if level != Level::Plain && !is_for_fingers(ui) {
            format.font_id.size = 0.75 * size;
        }
        // egui draws the letters of a taller run higher in their row.
        let height = match level {
            Level::Plain => 1.2,
            Level::Raised => 1.9,
            Level::Lowered => 0.85,
        };
        format.line_height = Some(height * size);
        job.append(&run, 0.0, format);
    }
    job
}
