//! Where each panel goes, and what it is given.

use eframe::egui::{CentralPanel, Color32, Frame, Panel, ScrollArea, Ui, Vec2, vec2};

use super::{dialogs, explore_page};
use crate::gui::paint::palette::colour;
use crate::gui::panels::card::{self, Card};
use crate::gui::panels::status::{self, Status};
use crate::gui::panels::{compare, compare_controls, lesson, menu, model, run, theory};
use crate::gui::state::action::Action;
use crate::gui::state::choice::Page;
use crate::gui::state::jobs::Answers;
use crate::gui::state::whole::State;

pub fn show(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let mut actions = Vec::new();
    let panel_fill = ui.visuals().panel_fill;
    if !state.presenting {
        let panel = Panel::top("menu").frame(padded(panel_fill, vec2(8.0, 5.0)));
        actions.extend(panel.show(ui, |ui| menu_bar(ui, state)).inner);
    }
    if !state.presenting || state.notice.as_ref().is_some_and(Result::is_err) {
        let panel = Panel::bottom("status").frame(padded(panel_fill, vec2(14.0, 2.0)));
        actions.extend(panel.show(ui, |ui| status_line(ui, state, answers)).inner);
    }
    let width = if ui.available_width() < 1200.0 { 244.0 } else { 272.0 };
    Panel::left("controls").resizable(false).exact_size(width).frame(padded(panel_fill, Vec2::ZERO)).show(ui, |ui| {
        ScrollArea::vertical().show(ui, |ui| {
            Frame::NONE.inner_margin(vec2(14.0, 6.0)).show(ui, |ui| actions.extend(controls(ui, state, answers)));
        });
    });
    if let Some(open) = &state.lesson {
        let panel = Panel::bottom("lesson").frame(padded(panel_fill, vec2(16.0, 8.0)));
        actions.extend(panel.show(ui, |ui| lesson::show(ui, open)).inner);
    }
    let page_fill = colour(state.explore.look.theme.ink().background);
    let central = CentralPanel::default().frame(padded(page_fill, vec2(14.0, 10.0)));
    actions.extend(central.show(ui, |ui| page(ui, state, answers)).inner);
    actions.extend(dialogs::show(ui, state, answers));
    actions
}

fn padded(fill: Color32, margin: Vec2) -> Frame {
    Frame::NONE.fill(fill).inner_margin(margin)
}

fn menu_bar(ui: &mut Ui, state: &State) -> Vec<Action> {
    let shown = menu::Menu {
        page: state.page,
        lessons: &state.lessons,
        theme: state.explore.look.theme,
        can_undo: state.experiment.can_undo(),
        is_averaging: !state.averaging.is_stopped,
    };
    menu::show(ui, &shown)
}

fn status_line(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let is_exploring = state.page == Page::Explore;
    let shown = Status {
        notice: state.notice.as_ref(),
        snapshot: state.experiment.shown().filter(|_| is_exploring).map(AsRef::as_ref),
        averages: state.averages(answers).filter(|_| is_exploring),
        are_averages_busy: answers.averages.is_busy(),
        is_averaging_stopped: state.averaging.is_stopped,
        is_busy_with_files: state.is_busy_with_files(),
    };
    status::show(ui, &shown)
}

/// The column on the left.
fn controls(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    ui.spacing_mut().item_spacing.y = if ui.available_height() < 720.0 { 3.0 } else { 7.0 };
    let setting = state.experiment.plan();
    let mut actions = model::show(ui, &state.experiment, state.page);
    match state.page {
        Page::Explore => {
            actions.extend(run::show(ui, &state.experiment));
            let cost = state.long_run_cost(answers);
            let shown = Card { setting, survey: &answers.survey, averages: state.averages(answers), cost };
            actions.extend(card::show(ui, &shown));
        }
        Page::Compare => {
            let analysis = state.compare.analysis(setting, answers);
            actions.extend(compare_controls::show(ui, &state.compare, setting, analysis, answers.compare.failure()));
        }
        Page::Theory => {}
    }
    actions
}

fn page(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    match state.page {
        Page::Explore => explore_page::show(ui, state, answers),
        Page::Compare => {
            let analysis = state.compare.analysis(state.experiment.plan(), answers);
            compare::show(ui, &state.compare, analysis, state.figures(answers))
        }
        Page::Theory => theory::show(ui, state.experiment.model(), &answers.theory, &state.figures(answers)),
    }
}
