//! How much is frozen at each density.

use eframe::egui::Ui;

use crate::error::Error;
use crate::gui::state::action::Action;
use crate::gui::state::figures::NamedFigure;
use crate::gui::state::parameter::ParameterValue;
use crate::gui::widgets::controls::{fault, pin_buttons, remark};
use crate::gui::widgets::plot::{self, Extras};
use crate::gui::widgets::plot_layout;

/// With `pinning`, the panel has buttons to pin curves. It says whether any are pinned.
pub fn show(
    ui: &mut Ui,
    figures: &[NamedFigure],
    density: f64,
    pinning: Option<bool>,
    failure: Option<&Error>,
) -> Vec<Action> {
    let mut actions = Vec::new();
    if let Some(error) = failure {
        fault(ui, error);
    }
    let height = plot_layout::row_height(ui, 1).min(1.1 * ui.available_width());
    for (name, figure) in figures {
        let plotted =
            plot::show(ui, name, figure, height, Extras { cursor: Some(density), stresses_first: true, range: None });
        actions.extend(plotted.pressed_x().map(|place| Action::Set(ParameterValue::density_near(place))));
    }
    actions.extend(plot_layout::notes(ui, |ui| {
        let actions = pinning.map(|has_pins| pin_buttons(ui, has_pins)).unwrap_or_default();
        let source = "The program tests 512 random samples (replicas) at each density.";
        remark(ui, format!("{source} The vertical line is the present ρ. Click or tap the plot to set it."));
        actions
    }));
    actions
}
