//! The buttons, sliders and lists that a lesson needs, each with its actions.

use serde::Serialize;

use crate::formatting::{density, significant};
use crate::gui::state::State;
use crate::gui::state::action::Action;
use crate::gui::state::choice::{Choice, Page, View};
use crate::gui::state::compare::End;
use crate::gui::state::dialog::Dialog;
use crate::gui::state::experiment::Experiment;
use crate::gui::state::jobs::Answers;
use crate::gui::state::parameter::{ParameterSlider, ParameterValue};
use crate::gui::state::presentation::{Focus, WindowControl};
use crate::live::Pace;
use crate::run::Key;

#[derive(Serialize)]
pub struct Control {
    /// It stays the same while the label changes, so that the element keeps the keyboard.
    pub id: String,
    pub label: String,
    #[serde(flatten)]
    pub kind: Kind,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Kind {
    Button {
        #[serde(skip)]
        action: Action,
    },
    Slider(Slider),
    List {
        options: Vec<&'static str>,
        chosen: usize,
        /// One for each option.
        #[serde(skip)]
        actions: Vec<Action>,
    },
}

#[derive(Serialize)]
pub struct Slider {
    pub range: [f64; 2],
    pub step: f64,
    pub place: f64,
    /// The value, as it is read out.
    pub text: String,
    /// Whether it moves by itself. It is then not read out at each move.
    pub is_running: bool,
    #[serde(skip)]
    quantity: Quantity,
}

/// What a slider sets.
enum Quantity {
    /// Holds the parameter at a place.
    Parameter(fn(f64) -> ParameterValue),
    Pace,
    Time,
    FitEnd(End),
}

/// The time slider is log₁₀ t, and this place stands for t = 0.
const START_OF_TIME: f64 = -2.0;

impl Control {
    fn button(id: &str, label: impl Into<String>, action: Action) -> Self {
        Self { id: id.into(), label: label.into(), kind: Kind::Button { action } }
    }

    fn slider(label: &str, slider: Slider) -> Self {
        Self { id: label.into(), label: label.into(), kind: Kind::Slider(slider) }
    }

    fn list<T: Choice>(label: &str, chosen: T, choose: fn(T) -> Action) -> Self {
        let options = T::ALL.iter().map(|named| named.label).collect();
        let actions = T::ALL.iter().map(|named| choose(named.value)).collect();
        Self { id: label.into(), label: label.into(), kind: Kind::List { options, chosen: chosen.index(), actions } }
    }

    /// `value` is a slider's place, or the index of an option.
    pub fn actions_at(&self, value: f64) -> Vec<Action> {
        match &self.kind {
            Kind::Button { action } => vec![action.clone()],
            Kind::List { actions, .. } => Vec::from_iter(actions.get(value as usize).cloned()),
            Kind::Slider(slider) => match &slider.quantity {
                Quantity::Parameter(parameter_at) => vec![Action::Set(parameter_at(value))],
                Quantity::Pace => vec![Action::SetPace(Experiment::pace_at(value))],
                Quantity::FitEnd(end) => vec![Action::MoveFitEnd(*end, value)],
                // A key cannot hold the time as a pointer does, so it pauses the picture.
                Quantity::Time => {
                    let time = if value <= START_OF_TIME { 0.0 } else { 10f64.powf(value) };
                    slider.is_running.then_some(Action::TogglePause).into_iter().chain([Action::Seek(time)]).collect()
                }
            },
        }
    }
}

pub fn of_lesson(state: &State) -> Vec<Control> {
    let Some(open) = &state.lesson else {
        return vec![Control::button("next", "Start the lessons", Action::StartLesson(0))];
    };
    let mut controls = Vec::new();
    if open.lesson.steps[open.step].answer.is_some() {
        let label = if open.shows_answer { "Hide the answer" } else { "Show the answer" };
        controls.push(Control::button("answer", label, Action::ToggleAnswer));
    }
    if state.step_beside(1).is_some() {
        let is_last = open.step + 1 == open.lesson.steps.len();
        let label = if is_last { "Next lesson" } else { "Next step" };
        controls.push(Control::button("next", label, Action::MoveInLesson(1)));
    }
    if state.step_beside(-1).is_some() {
        controls.push(Control::button("back", "Previous step", Action::MoveInLesson(-1)));
    }
    controls.push(Control::button("reset", "Reset this step", Action::MoveInLesson(0)));
    controls.push(match state.dialog {
        Some(Dialog::Glossary) => Control::button("glossary", "Close the glossary", Action::CloseDialog),
        _ => Control::button("glossary", "Glossary", Action::ShowGlossary),
    });
    controls.push(Control::button("close", "Close the lesson", Action::CloseLesson));
    controls
}

pub fn of_scene(state: &State, answers: &Answers) -> Vec<Control> {
    let parameters = ParameterSlider::all(&state.experiment.model());
    let shown = parameters.into_iter().filter(|slider| state.presentation.shows_parameter(slider.key, state.page));
    let mut controls = Vec::from_iter(shown.map(parameter));
    match state.page {
        Page::Explore => {
            // A listener needs to hold the scene still in every step.
            let play_or_pause = if state.experiment.paused { "Play" } else { "Pause" };
            controls.push(Control::button("play", play_or_pause, Action::TogglePause));
            if state.presentation.shows(WindowControl::Play) {
                controls.extend(of_time(state));
            }
            controls.extend(of_picture(state, answers));
        }
        Page::Compare => controls.extend(of_sweep(state, answers)),
        Page::Theory => {}
    }
    controls
}

fn parameter(parameter: ParameterSlider) -> Control {
    let ParameterSlider { name, key, value, range: [low, high], key_step, parameter_at, .. } = parameter;
    let slider = Slider {
        range: [low, high.max(value)],
        step: key_step,
        place: value,
        text: if key == Key::Rho { density(value) } else { value.to_string() },
        is_running: false,
        quantity: Quantity::Parameter(parameter_at),
    };
    Control::slider(name, slider)
}

fn of_time(state: &State) -> Vec<Control> {
    let experiment = &state.experiment;
    let time = experiment.target_time();
    let place = time.log10().max(START_OF_TIME);
    let time_slider = Slider {
        range: [START_OF_TIME, (place - 0.01).ceil().max(4.0)],
        step: 0.1,
        place,
        text: format!("t = {}", significant(time, 3)),
        is_running: !experiment.paused,
        quantity: Quantity::Time,
    };
    let mut controls =
        vec![Control::button("restart", "Restart", Action::Restart), Control::slider("Time", time_slider)];
    if state.presentation.shows(WindowControl::Run) {
        controls.push(Control::button("hop", "Hop", Action::Hop));
        controls.push(pace(experiment));
    }
    controls
}

fn pace(experiment: &Experiment) -> Control {
    let slider = Slider {
        range: Experiment::PACE_PLACES,
        step: 0.5,
        place: experiment.pace_place(),
        text: match experiment.pace {
            Pace::Auto => "automatic".into(),
            Pace::Hops => "single hops".into(),
            Pace::Rate(rate) => format!("{} units of time a second", significant(rate, 2)),
            Pace::FlatOut => "flat out".into(),
        },
        is_running: experiment.pace == Pace::Auto && !experiment.paused,
        quantity: Quantity::Pace,
    };
    Control::slider("Pace", slider)
}

fn of_picture(state: &State, answers: &Answers) -> Vec<Control> {
    let mut controls = Vec::new();
    if state.presentation.shows(WindowControl::View) {
        controls.push(Control::list("View", state.explore.view, Action::SetView));
        controls.push(Control::list("Colour by", state.explore.colouring, Action::SetColouring));
    }
    // These two stand for a click on the wall of replicas.
    if let Some(survey) = answers.survey.answer().filter(|_| state.explore.view == View::Replicas) {
        let frozen_counts = survey.frozen.per_replica();
        for (label, is_frozen) in [("Open a frozen replica", true), ("Open a replica that is not frozen", false)] {
            let replica = frozen_counts.iter().position(|&count| (count > 0) == is_frozen);
            controls.extend(replica.map(|replica| Control::button(label, label, Action::OpenReplica(replica))));
        }
    }
    if state.lesson.is_none() || state.presentation.focus != Focus::Picture {
        controls.push(Control::button("pin", "Keep these curves", Action::Keep));
    }
    controls
}

/// The ends of the fit range, and a button in place of a click on each point.
fn of_sweep(state: &State, answers: &Answers) -> Vec<Control> {
    let family = state.analysis(answers).and_then(|analysis| state.compare.shown_family(analysis));
    let plans = Vec::from_iter(family.iter().flat_map(|family| &family.members).map(|member| member.plan));
    let (Some(first), Some(last)) = (plans.first(), plans.last()) else { return Vec::new() };
    let range = [first, last].map(|plan| plan.model.asked_density());
    let [from, to] = state.compare.fit_range;
    let mut controls = Vec::new();
    for (end, label, place) in [(End::Low, "Fit from ρ", from), (End::High, "Fit to ρ", to)] {
        let place = place.max(range[0]).min(range[1]);
        let quantity = Quantity::FitEnd(end);
        let slider = Slider { range, step: 0.005, place, text: density(place), is_running: false, quantity };
        controls.push(Control::slider(label, slider));
    }
    for plan in plans {
        let label = format!("Explore ρ = {}", density(plan.model.asked_density()));
        controls.push(Control::button(&label, &label, Action::Explore(plan)));
    }
    controls
}
