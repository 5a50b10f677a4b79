//! The choice of graph, and the model's sliders.

use eframe::egui::Ui;

use crate::formatting::{counted, grouped};
use crate::gui::state::action::Action;
use crate::gui::state::choice::Page;
use crate::gui::state::experiment::Experiment;
use crate::gui::state::parameter::{ParameterSlider, ParameterValue};
use crate::gui::state::presentation::{Presentation, WindowControl};
use crate::gui::widgets::controls::{fault, named_field, remark, section, segments, share_of_row, slider};
use crate::run::Key;

pub fn show(ui: &mut Ui, experiment: &Experiment, page: Page, presentation: &Presentation) -> Vec<Action> {
    let mut actions = Vec::new();
    let model = experiment.model();
    if presentation.shows(WindowControl::Graph) {
        section(ui, "Model");
        let chosen =
            ui.horizontal(|ui| segments(ui, model.shape().kind(), share_of_row(ui, 3), |_| Action::NextGraph)).inner;
        actions.extend(chosen.map(|kind| Action::Set(ParameterValue::Graph(kind))));
    }
    if let Some(error) = experiment.fault_of(Key::Graph) {
        fault(ui, error);
    }
    let unused: &[Key] = match page {
        Page::Explore => &[],
        Page::Compare => &[Key::Rho, Key::Layers],
        Page::Theory => &[Key::Layers, Key::Side, Key::Sites],
    };
    let is_shown = |key: Key| !unused.contains(&key) && presentation.shows(control_of(key));
    for parameter in ParameterSlider::all(&model).iter().filter(|parameter| is_shown(parameter.key)) {
        actions.extend(field_and_slider(ui, parameter));
        if let Some(error) = experiment.fault_of(parameter.key) {
            fault(ui, error);
        }
    }
    if presentation.is_on && page == Page::Explore {
        remark(ui, model.to_string());
    } else if page == Page::Explore {
        remark(
            ui,
            format!("{} sites · {}", grouped(model.sites()), counted(model.particles(), "particle", "particles")),
        );
    }
    actions
}

fn control_of(key: Key) -> WindowControl {
    match key {
        Key::Rho => WindowControl::Density,
        Key::NeighbourLimit => WindowControl::NeighbourLimit,
        Key::Layers | Key::Degree => WindowControl::Layers,
        _ => WindowControl::Side,
    }
}

fn field_and_slider(ui: &mut Ui, parameter: &ParameterSlider) -> Vec<Action> {
    let mut actions = Vec::new();
    let up = Action::Nudge(parameter.nudged_as(), 1).key();
    let down = Action::Nudge(parameter.nudged_as(), -1).key();
    let tip = format!("{}  ({up}, {down})", parameter.tip);
    if let Some(text) = named_field(ui, parameter.name, &tip, &value_text(parameter)) {
        actions.push(Action::Enter(parameter.key, text));
    }
    let [low, high] = parameter.range;
    let mut place = parameter.value;
    if slider(ui, parameter.name, &mut place, low..=high, parameter.step, ui.available_width()).changed() {
        actions.push(Action::Set((parameter.parameter_at)(place)));
    }
    actions
}

/// A density has three decimals, or as many more as were typed.
fn value_text(parameter: &ParameterSlider) -> String {
    let value = parameter.value;
    let has_three_decimals = parameter.key == Key::Rho && (1000.0 * value).round() / 1000.0 == value;
    if has_three_decimals { format!("{value:.3}") } else { value.to_string() }
}
