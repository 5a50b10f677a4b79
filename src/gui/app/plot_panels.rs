//! What each panel of plots is given, in every layout of the window.

use eframe::egui::Ui;

use crate::gui::panels::{clusters, compare, curves, freezing, g4, motion, theory};
use crate::gui::state::State;
use crate::gui::state::action::Action;
use crate::gui::state::choice::{Plot, Tab};
use crate::gui::state::jobs::Answers;

/// The content of the open tab of the side panel.
pub fn of_tab(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let State { experiment, explore, .. } = state;
    let sole_plot = state.sole_plot();
    let averages = state.averages(answers);
    match explore.tab {
        Tab::Curves => {
            let has_other_curves = state.averaging.has_other_curves();
            let pinning = (sole_plot != Some(Plot::Chi4)).then_some(has_other_curves);
            curves::show(ui, state.figures(answers), experiment.time(), pinning, answers.curve_failures())
        }
        Tab::Clusters => clusters::show(ui, experiment.snapshot().map(AsRef::as_ref), explore),
        Tab::Freezing => {
            let density = experiment.model().asked_density();
            let pinning = sole_plot.is_none().then_some(!state.averaging.pins.is_empty());
            freezing::show(ui, state.figures(answers), density, pinning, answers.freezing.failure())
        }
        Tab::Tracers => {
            motion::show(ui, experiment, &explore.look, state.figures(answers), averages, answers.averages.failure())
        }
        Tab::G4 => g4::show(ui, experiment, &state.figures(answers), averages, answers.averages.failure()),
    }
}

pub fn compare(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let Some(analysis) = state.analysis(answers) else { return Vec::new() };
    let large_plots = match state.sole_plot() {
        Some(plot) => vec![plot],
        None if !state.enlarges_compare() => {
            return compare::show(ui, &state.compare, analysis, state.compare_figures(answers));
        }
        None if state.compare.shows_diffusion => vec![Plot::Diffusion, Plot::StokesEinstein],
        None => vec![Plot::TStar],
    };
    compare::show_large(ui, &state.compare, analysis, &large_plots, &state.figures(answers))
}

pub fn theory(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    theory::show(ui, state.experiment.model(), &answers.theory, &state.figures(answers))
}
