//! g4 against time, and its peaks against distance.

use eframe::egui::Ui;

use crate::error::Error;
use crate::gui::state::action::Action;
use crate::gui::state::experiment::Experiment;
use crate::gui::state::figures::NamedFigure;
use crate::gui::widgets::controls::{fault, remark, sentence};
use crate::gui::widgets::plot::{self, Extras};
use crate::live::Averages;

/// `failure` is why the averages have stopped, if they have.
pub fn show(
    ui: &mut Ui,
    experiment: &Experiment,
    figures: &[NamedFigure],
    averages: Option<&Averages>,
    failure: Option<&Error>,
) -> Vec<Action> {
    if let Err(refusal) = experiment.plan().with_g4() {
        ui.label(sentence(&refusal));
        return Vec::new();
    }
    if let Some(error) = failure {
        fault(ui, error);
    }
    let [over_time, (name, peaks)] = figures else { return Vec::new() };
    let height = (ui.available_height() - 56.0) / 2.0;
    let actions = plot::with_time_cursor(ui, over_time, height, experiment.time(), false);
    plot::show(ui, name, peaks, height, Extras::default());
    if let Some(g4) = averages.and_then(|averages| averages.curves.estimates.g4.as_ref()) {
        remark(ui, format!("A·r^(−λ)·exp(−r/ξ₄): {}", g4.decay_in_words()));
    }
    actions
}
