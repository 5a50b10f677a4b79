//! Fits as a table: a row for each parameter, under the name of its fit.

use eframe::egui::text::{LayoutJob, TextFormat};
use eframe::egui::{
    FontId, Label, Rect, Response, RichText, Shape, TextStyle, TextWrapMode, Ui, WidgetText, pos2, vec2,
};

use super::controls::{remark, sentence};
use super::style::{bold, is_for_fingers, small_font};
use crate::error::Result;
use crate::figure::scripts::{Level, script_runs};
use crate::fit::{Fit, Parameter};
use crate::formatting::{signed, significant};

const WIDEST: f32 = 560.0;
/// The share of the width that the last column takes, if its name fits in that.
const LAST_SHARE: f32 = 0.18;
/// Each with its tooltip.
const COLUMNS: [(&str, &str); 3] = [
    ("Value ± error", "The fitted value, with its statistical error (one standard error)."),
    ("Shift", "How far the value moves when the highest density is left out. This is often far more than the error."),
    ("χ²/dof", "It is near 1 if the curve fits the points within their errors, and much larger if it does not."),
];

/// The row with the names of the columns.
pub fn header(ui: &mut Ui) {
    let cells = row(ui, COLUMNS.map(|(name, _)| RichText::new(name).weak()), false);
    for (cell, (_, tip)) in cells.into_iter().zip(COLUMNS) {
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

/// No cell is broken. If the first is too long for its column, the others go on the next line.
fn row(ui: &mut Ui, cells: [RichText; 3], is_shaded: bool) -> Vec<Response> {
    const GAP: f32 = 6.0;
    let background = ui.painter().add(Shape::Noop);
    let room = ui.available_rect_before_wrap();
    let mut whole = room.with_max_x(room.left() + room.width().min(WIDEST)).with_max_y(room.top());
    let inner = whole.shrink2(vec2(3.0, 0.0));
    let lay_out = |text: RichText| {
        WidgetText::from(text.small()).into_galley(ui, Some(TextWrapMode::Extend), f32::INFINITY, TextStyle::Small)
    };
    let last_width = (LAST_SHARE * inner.width()).max(lay_out(COLUMNS[2].0.into()).size().x + GAP);
    let texts = cells.map(lay_out);
    let lefts = [inner.left(), inner.right() - last_width - texts[1].size().x, inner.right() - texts[2].size().x];
    let is_crowded = lefts[0] + texts[0].size().x + GAP > lefts[1];
    let second_top = if is_crowded { inner.top() + texts[0].size().y } else { inner.top() };
    let mut responses = Vec::new();
    for ((text, left), top) in texts.into_iter().zip(lefts).zip([inner.top(), second_top, second_top]) {
        let cell = Rect::from_min_size(pos2(left, top), text.size());
        responses.push(ui.place(cell, Label::new(text)));
        whole.max.y = whole.max.y.max(cell.bottom());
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
