//! C(t) and χ4(t) beside the picture, and pinning them.

use eframe::egui::Ui;

use crate::error::Error;
use crate::gui::state::action::Action;
use crate::gui::state::figures::NamedFigure;
use crate::gui::widgets::controls::{fault, pin_buttons};
use crate::gui::widgets::{plot, plot_layout};

/// With `pinning`, the panel has buttons to pin curves. It says whether any are pinned or read from a folder.
pub fn show<'a>(
    ui: &mut Ui,
    figures: Vec<NamedFigure>,
    time: f64,
    pinning: Option<bool>,
    failures: impl Iterator<Item = &'a Error>,
) -> Vec<Action> {
    let mut actions = Vec::new();
    for error in failures {
        fault(ui, error);
    }
    let height = plot_layout::row_height(ui, figures.len());
    for figure in &figures {
        actions.extend(plot::with_time_cursor(ui, figure, height, time, true));
    }
    actions.extend(plot_layout::notes(ui, |ui| {
        pinning.map(|has_other_curves| pin_buttons(ui, has_other_curves)).unwrap_or_default()
    }));
    actions
}
