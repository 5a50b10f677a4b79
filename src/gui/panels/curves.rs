//! C(t) and χ4(t) beside the picture, and pinning them.

use eframe::egui::Ui;

use crate::error::Error;
use crate::gui::state::action::Action;
use crate::gui::state::figures::NamedFigure;
use crate::gui::widgets::controls::{fault, pin_buttons};
use crate::gui::widgets::plot;

/// `has_other_curves` says whether any are pinned or read from a folder.
pub fn show<'a>(
    ui: &mut Ui,
    mut figures: Vec<NamedFigure>,
    time: f64,
    has_other_curves: bool,
    failures: impl Iterator<Item = &'a Error>,
) -> Vec<Action> {
    let mut actions = Vec::new();
    for error in failures {
        fault(ui, error);
    }
    for (_, figure) in figures.iter_mut().skip(1) {
        plot::hide_legend(figure);
    }
    let height = (ui.available_height() - 38.0) / 2.0;
    for figure in &figures {
        actions.extend(plot::with_time_cursor(ui, figure, height, time, true));
    }
    actions.extend(pin_buttons(ui, has_other_curves));
    actions
}
