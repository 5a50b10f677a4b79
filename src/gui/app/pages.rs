//! What each page and its controls are given, at a desk and in a presentation alike.

use eframe::egui::Ui;

use super::{explore_page, plot_panels};
use crate::gui::panels::card::{self, Card};
use crate::gui::panels::compare_controls::{self, ComparedSweep};
use crate::gui::panels::lesson::LessonText;
use crate::gui::panels::{model, run};
use crate::gui::state::State;
use crate::gui::state::action::Action;
use crate::gui::state::choice::Page;
use crate::gui::state::jobs::Answers;
use crate::gui::state::lesson::OpenLesson;
use crate::gui::state::presentation::WindowControl;
use crate::run::Relaxation;

pub fn controls(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    ui.spacing_mut().item_spacing.y = if ui.available_height() < 720.0 { 3.0 } else { 7.0 };
    let State { experiment, presentation, .. } = state;
    let setting = experiment.plan();
    let folder =
        state.averaging.folder.value.as_deref().filter(|_| state.page == Page::Compare && state.compare.shows_folder);
    let mut actions = if folder.is_none() { model::show(ui, experiment, state.page, presentation) } else { Vec::new() };
    if state.page == Page::Explore && presentation.shows(WindowControl::Run) {
        actions.extend(run::show(ui, experiment, !presentation.is_on));
    }
    if state.page == Page::Explore && presentation.shows(WindowControl::Card) {
        let long_run = (!presentation.is_on).then(|| [state.long_run_cost(answers), state.long_run_command()]);
        actions.extend(card::show(
            ui,
            &Card {
                setting,
                survey: &answers.survey,
                remedies: &answers.remedies,
                averages: state.averages(answers),
                own_relaxation: state
                    .runs_futures()
                    .then(|| experiment.futures().map_or(Relaxation::Unmeasured, |futures| futures.relaxation)),
                long_run,
            },
        ));
    }
    if state.page == Page::Compare && presentation.shows(WindowControl::Sweep) {
        let failure = if folder.is_some() { answers.folder_failure() } else { answers.compare.failure() };
        let shown = ComparedSweep { setting, folder, analysis: state.analysis(answers), failure };
        actions.extend(compare_controls::show(ui, &state.compare, &shown));
    }
    actions
}

pub fn page(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    match state.page {
        Page::Explore => explore_page::show(ui, state, answers),
        Page::Compare => plot_panels::compare(ui, state, answers),
        Page::Theory => plot_panels::theory(ui, state, answers),
    }
}

pub fn lesson<'a>(state: &State, open: &'a OpenLesson) -> LessonText<'a> {
    LessonText { open, has_next: state.step_beside(1).is_some(), has_previous: state.step_beside(-1).is_some() }
}
