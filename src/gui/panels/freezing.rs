//! How much is frozen at each density.

use eframe::egui::Ui;

use crate::error::Error;
use crate::gui::state::action::Action;
use crate::gui::state::figures::NamedFigure;
use crate::gui::state::parameter::ParameterValue;
use crate::gui::widgets::controls::{fault, pin_buttons, remark};
use crate::gui::widgets::plot::{self, Extras};

pub fn show(
    ui: &mut Ui,
    figures: &[NamedFigure],
    density: f64,
    has_pins: bool,
    failure: Option<&Error>,
) -> Vec<Action> {
    let mut actions = Vec::new();
    if let Some(error) = failure {
        fault(ui, error);
    }
    let height = (ui.available_height() - 84.0).min(1.1 * ui.available_width());
    for (name, figure) in figures {
        let plotted =
            plot::show(ui, name, figure, height, Extras { cursor: Some(density), stresses_first: true, range: None });
        actions.extend(plotted.pressed_x().map(|place| Action::Set(ParameterValue::density_near(place))));
    }
    actions.extend(pin_buttons(ui, has_pins));
    let source = "From culling 512 replicas at each density, on this graph and with this m.";
    remark(ui, format!("{source} The line is the present ρ; a click sets it."));
    actions
}
