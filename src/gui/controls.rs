//! The controls of the model and of the run.

use eframe::egui::Ui;

use super::actions::Action;
use super::app::App;
use super::choice::{Choice, Page};
use super::experiment::Experiment;
use super::typed::parse_pace;
use super::widgets::{self, button, named_field, section, segments, share_of_row, slider};
use crate::formatting::{grouped, significant};
use crate::live::Pace;
use crate::model::{MAX_DEGREE, Model, Shape};
use crate::run::Key;

/// A parameter with a slider.
struct Dial {
    key: Key,
    name: &'static str,
    tip: &'static str,
    value: f64,
    range: [f64; 2],
    /// Of the slider, and of one press of its key.
    steps: [f64; 2],
}

impl Dial {
    fn all(model: &Model) -> Vec<Self> {
        let whole = |key, name, tip, value: u32, range: [u32; 2]| Self {
            key,
            name,
            tip,
            value: value.into(),
            range: range.map(f64::from),
            steps: [1.0; 2],
        };
        let tip = "The share of sites that hold a particle.";
        let density = Self {
            key: Key::Rho,
            name: "Density ρ",
            tip,
            value: model.asked_density(),
            range: [0.3, 0.95],
            steps: [0.001, 0.005],
        };
        let tip = "A particle may hop only with at most m occupied neighbours before and after.";
        let limit = whole(
            Key::NeighbourLimit,
            "Neighbour limit m",
            tip,
            model.neighbour_limit(),
            [0, model.degree() as u32 - 1],
        );
        match model.shape() {
            Shape::Cubic { side, layers } | Shape::Square { side, layers } => {
                let tip = "Copies of the lattice, rewired at random; the more, the more like a tree.";
                let longest = if model.degree() == 6 { 100 } else { 256 };
                let side =
                    whole(Key::Side, "Side L", "The sites along one edge of the periodic box.", side, [3, longest]);
                vec![density, whole(Key::Layers, "Layers M", tip, layers, [1, 32]), limit, side]
            }
            Shape::RandomRegular { sites, degree } => {
                let degree =
                    whole(Key::Degree, "Degree z", "The neighbours of each site.", degree, [3, MAX_DEGREE as u32]);
                let sites = whole(Key::Sites, "Sites N", "The size of the random graph.", sites, [1000, 100_000]);
                vec![density, degree, limit, Self { steps: [1000.0; 2], ..sites }]
            }
        }
    }

    /// Rounded to the slider's step, which a sum of steps is not.
    fn text(&self, value: f64) -> String {
        format!("{value:.*}", if self.key == Key::Rho { 3 } else { 0 })
    }

    fn show(mut self, ui: &mut Ui, experiment: &mut Experiment) {
        let keyed = if self.key == Key::Sites { Key::Side } else { self.key };
        let tip = format!("{}  ({}, {})", self.tip, Action::Nudge(keyed, 1).key(), Action::Nudge(keyed, -1).key());
        let shown = Some(self.text(self.value)).filter(|text| text.parse() == Ok(self.value));
        if let Some(text) = named_field(ui, self.name, &tip, &shown.unwrap_or_else(|| self.value.to_string())) {
            experiment.set(self.key, &text);
        }
        let ([low, high], width) = (self.range, ui.available_width());
        if slider(ui, self.name, &mut self.value, low..=high, self.steps[0], width).changed() {
            experiment.set(self.key, &self.text(self.value));
        }
        show_fault(ui, experiment, self.key);
    }
}

fn show_fault(ui: &mut Ui, experiment: &Experiment, key: Key) {
    if let Some((_, error)) = experiment.fault.as_ref().filter(|(at, _)| *at == key) {
        widgets::fault(ui, error);
    }
}

/// Moves a parameter by so many presses of its key.
pub fn nudge(experiment: &mut Experiment, key: Key, by: i32) {
    if key == Key::Seed {
        return experiment.set(key, &experiment.plan().seed.saturating_add_signed(by.into()).to_string());
    }
    let is_meant = |dial: &Dial| dial.key == key || (dial.key, key) == (Key::Sites, Key::Side);
    if let Some(dial) = Dial::all(&experiment.model()).into_iter().find(is_meant) {
        let [low, high] = [dial.range[0].min(dial.value), dial.range[1].max(dial.value)];
        experiment.set(dial.key, &dial.text((dial.value + f64::from(by) * dial.steps[1]).clamp(low, high)));
    }
}

pub fn model(ui: &mut Ui, app: &mut App) {
    let experiment = &mut app.experiment;
    section(ui, "Model");
    let mut kind = experiment.model().shape().kind();
    if ui.horizontal(|ui| segments(ui, &mut kind, share_of_row(ui, 3), |_| Action::Graph)).inner {
        experiment.set(Key::Graph, kind.named().word);
    }
    show_fault(ui, experiment, Key::Graph);
    let unused: &[Key] = match app.page {
        Page::Explore => &[],
        Page::Compare => &[Key::Rho, Key::Layers],
        Page::Theory => &[Key::Layers, Key::Side, Key::Sites],
    };
    for dial in Dial::all(&experiment.model()).into_iter().filter(|dial| !unused.contains(&dial.key)) {
        dial.show(ui, experiment);
    }
    if app.page == Page::Explore {
        let model = experiment.model();
        widgets::remark(ui, format!("{} sites · {} particles", grouped(model.sites()), grouped(model.particles())));
    }
}

/// The pace slider is log₁₀ of the rate, with single hops and flat out at its two ends.
const PACES: [f64; 2] = [-3.0, 5.0];

fn pace_place(experiment: &Experiment) -> f64 {
    match experiment.pace {
        Pace::Auto => {
            experiment.snapshot().map_or(0.0, |snapshot| snapshot.automatic_rate).log10().clamp(PACES[0], PACES[1])
        }
        Pace::Hops => PACES[0],
        Pace::Rate(rate) => rate.log10().clamp(PACES[0], PACES[1]),
        Pace::FlatOut => PACES[1],
    }
}

fn pace_at(place: f64) -> Pace {
    match place {
        _ if place < PACES[0] + 0.01 => Pace::Hops,
        _ if place > PACES[1] - 0.01 => Pace::FlatOut,
        _ => Pace::Rate(10f64.powf(place)),
    }
}

pub fn nudge_pace(experiment: &mut Experiment, by: i32) {
    experiment.pace = pace_at(((2.0 * pace_place(experiment)).round() + f64::from(by)) / 2.0);
}

pub fn run(ui: &mut Ui, app: &mut App) {
    section(ui, "Run");
    let buttons = [
        (
            if app.experiment.paused { "Play" } else { "Pause" },
            Action::Pause,
            "Stop or start the picture; the averages go on.",
        ),
        ("Step", Action::Step(1), "Go on to the next measuring time."),
        ("Hop", Action::Hop, "Go on to the next hop of this replica."),
        ("Restart", Action::Restart, "Go back to t = 0."),
    ];
    ui.horizontal(|ui| {
        let width = share_of_row(ui, buttons.len());
        for ((label, action, tip), extra) in buttons.into_iter().zip([2.0, -5.0, -7.0, 10.0]) {
            if button(ui, label, width + extra, action == Action::Pause).on_hover_text(action.after(tip)).clicked() {
                app.perform(action);
            }
        }
    });
    pace(ui, app);
    let tip = Action::Nudge(Key::Seed, 1).after("Decides the graph, the samples and the picks.");
    if let Some(text) = named_field(ui, "Seed", &tip, &app.experiment.plan().seed.to_string()) {
        app.experiment.set(Key::Seed, &text);
    }
    show_fault(ui, &app.experiment, Key::Seed);
}

fn pace(ui: &mut Ui, app: &mut App) {
    let shown = match app.experiment.pace {
        Pace::Auto => "auto".into(),
        Pace::Hops => "hops".into(),
        Pace::Rate(rate) => significant(rate, 2).replace(',', ""),
        Pace::FlatOut => "flat out".into(),
    };
    let tip = format!(
        "Units of time a second, from single hops to flat out.  ({}, {})",
        Action::Pace(1).key(),
        Action::Pace(-1).key()
    );
    match named_field(ui, "Pace", &tip, &shown).map(|text| parse_pace(&text)) {
        Some(Ok(pace)) => app.experiment.pace = pace,
        Some(Err(error)) => app.refuse(error),
        None => {}
    }
    ui.horizontal(|ui| {
        let (is_automatic, mut place) = (app.experiment.pace == Pace::Auto, pace_place(&app.experiment));
        let width = ui.available_width() - if is_automatic { 0.0 } else { 52.0 };
        if slider(ui, "Pace", &mut place, PACES[0]..=PACES[1], 0.1, width).changed() {
            app.experiment.pace = pace_at(place);
        }
        let tip = Action::AutomaticPace.after("A decade of time in three seconds, until the sample has relaxed.");
        if !is_automatic && ui.small_button("Auto").on_hover_text(tip).clicked() {
            app.perform(Action::AutomaticPace);
        }
    });
}
