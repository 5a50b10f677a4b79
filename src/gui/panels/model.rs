//! The choice of graph, and the model's sliders.

use eframe::egui::{Label, Ui, vec2};

use crate::formatting::{counted, grouped};
use crate::gui::paint::captions::model_in_words;
use crate::gui::state::action::Action;
use crate::gui::state::choice::Page;
use crate::gui::state::density_track::DensityTrack;
use crate::gui::state::experiment::Experiment;
use crate::gui::state::parameter::{ParameterSlider, ParameterValue};
use crate::gui::state::presentation::{Presentation, WindowControl};
use crate::gui::widgets::controls::{
    close_button, fault, field_width, named_field, on_click, remark, section, segments, share_of_row, slider,
};
use crate::gui::widgets::track_marks;
use crate::model::GraphKind;
use crate::run::Key;

/// Which of the sliders to show. A phone has that of the density right under the picture.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Whole,
    Density,
    AllButDensity,
}

pub fn show(
    ui: &mut Ui,
    experiment: &Experiment,
    page: Page,
    presentation: &Presentation,
    part: Part,
    track: Option<&DensityTrack>,
) -> Vec<Action> {
    let mut actions = Vec::new();
    let model = experiment.model();
    if part != Part::Density {
        if presentation.shows(WindowControl::Graph) {
            actions.extend(graph(ui, model.shape().kind()));
        }
        if let Some(error) = experiment.fault_of(Key::Graph) {
            fault(ui, error);
        }
    }
    let is_in_part = |key: Key| part == Part::Whole || (part == Part::Density) == (key == Key::Rho);
    for parameter in ParameterSlider::all(&model).iter().filter(|parameter| is_in_part(parameter.key)) {
        if presentation.shows_parameter(parameter.key, page) {
            actions.extend(field_and_slider(ui, parameter, track.filter(|_| parameter.key == Key::Rho)));
        }
        // A key can change a parameter whose slider is hidden.
        if let Some(error) = experiment.fault_of(parameter.key) {
            fault(ui, error);
        }
    }
    if page == Page::Explore && part != Part::Density {
        // An edit changes the number of particles, and so the density.
        let watched = experiment.own_model();
        let whose = if experiment.replica().is_none() { ", edited" } else { "" };
        if presentation.shows_all() {
            let particles = counted(watched.particles(), "particle", "particles");
            remark(ui, format!("{} sites · {particles}{whose}", grouped(watched.sites())));
        } else if presentation.is_in_lesson() || presentation.is_on {
            remark(ui, format!("{}{whose}", model_in_words(&watched)));
        }
    }
    actions
}

/// Says that a change has put an edited sample aside, and offers to bring it back.
pub fn put_aside(ui: &mut Ui, message: &str) -> Vec<Action> {
    let mut actions = Vec::new();
    ui.horizontal_wrapped(|ui| {
        let tip = "Hide this message. Undo still brings the sample back.";
        actions.extend(on_click(close_button(ui, "Leave it aside"), Action::LeaveEditAside, tip));
        let tip = "Go back to the edited sample, with its setting and its time.";
        actions.extend(on_click(ui.button("Bring it back"), Action::Undo, tip));
        ui.add(Label::new(message).wrap());
    });
    actions
}

fn graph(ui: &mut Ui, kind: GraphKind) -> Option<Action> {
    section(ui, "Model");
    let chosen = ui.horizontal(|ui| segments(ui, kind, share_of_row(ui, 3), |_| Action::NextGraph)).inner;
    chosen.map(|kind| Action::Set(ParameterValue::Graph(kind)))
}

fn field_and_slider(ui: &mut Ui, parameter: &ParameterSlider, track: Option<&DensityTrack>) -> Vec<Action> {
    let mut actions = Vec::new();
    let up = Action::Nudge(parameter.nudged_as(), 1).key();
    let down = Action::Nudge(parameter.nudged_as(), -1).key();
    let tip = format!("{}  ({up}, {down})", parameter.tip);
    let shown = value_text(parameter);
    let row = ui.available_rect_before_wrap();
    if let Some(text) = named_field(ui, parameter.name, &tip, &shown) {
        actions.push(Action::Enter(parameter.key, text));
    }
    if let Some(word) = track.and_then(|track| track.word_at(parameter.value)) {
        let beside_field = vec2(-field_width(&shown) - 8.0, ui.spacing().interact_size.y / 2.0);
        track_marks::write_word(ui, row.right_top() + beside_field, &word);
    }
    let [low, high] = parameter.range;
    let mut place = parameter.value;
    let response = slider(ui, parameter.name, &mut place, low..=high, parameter.step, ui.available_width());
    if response.changed() {
        actions.push(Action::Set((parameter.parameter_at)(place)));
    }
    if let Some(track) = track {
        track_marks::show(ui, response, track);
    }
    actions
}

/// A density has three decimals, or as many more as were typed.
fn value_text(parameter: &ParameterSlider) -> String {
    let value = parameter.value;
    let has_three_decimals = parameter.key == Key::Rho && (1000.0 * value).round() / 1000.0 == value;
    if has_three_decimals { format!("{value:.3}") } else { value.to_string() }
}
