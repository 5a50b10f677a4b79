//! Where each panel goes, round the page.

use eframe::egui::{CentralPanel, Frame, Panel, ScrollArea, Ui, Vec2, vec2};

use super::{dialogs, pages, presenting};
use crate::gui::paint::palette::colour;
use crate::gui::panels::status::{self, Status};
use crate::gui::panels::{lesson, menu, welcome};
use crate::gui::state::State;
use crate::gui::state::action::Action;
use crate::gui::state::choice::Page;
use crate::gui::state::jobs::Answers;
use crate::gui::widgets::controls::padded;

pub fn show(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let mut actions = Vec::new();
    let panel_fill = ui.visuals().panel_fill;
    let is_presenting = state.presentation.is_on;
    if !is_presenting {
        let panel = Panel::top("menu").frame(padded(panel_fill, vec2(8.0, 5.0)));
        actions.extend(panel.show(ui, |ui| menu_bar(ui, state)).inner);
    }
    if !is_presenting || state.notice.as_ref().is_some_and(Result::is_err) {
        let panel = Panel::bottom("status").frame(padded(panel_fill, vec2(14.0, 2.0)));
        actions.extend(panel.show(ui, |ui| status_line(ui, state, answers)).inner);
    }
    actions.extend(if is_presenting { presenting::show(ui, state, answers) } else { at_a_desk(ui, state, answers) });
    actions.extend(dialogs::show(ui, state, answers));
    actions
}

/// With every control, and any lesson under the page.
fn at_a_desk(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let mut actions = Vec::new();
    let panel_fill = ui.visuals().panel_fill;
    let width = if ui.available_width() < 1200.0 { 244.0 } else { 272.0 };
    Panel::left("controls").resizable(false).exact_size(width).frame(padded(panel_fill, Vec2::ZERO)).show(ui, |ui| {
        ScrollArea::vertical().show(ui, |ui| {
            Frame::NONE
                .inner_margin(vec2(14.0, 6.0))
                .show(ui, |ui| actions.extend(pages::controls(ui, state, answers)));
        });
    });
    if let Some(open) = &state.lesson {
        let panel = Panel::bottom("lesson").frame(padded(panel_fill, vec2(16.0, 8.0)));
        actions.extend(panel.show(ui, |ui| lesson::show_as_strip(ui, &pages::lesson(state, open))).inner);
    } else if !state.is_welcome_dismissed && state.page == Page::Explore {
        let panel = Panel::top("welcome").frame(padded(state.explore.look.theme.card(), vec2(14.0, 5.0)));
        actions.extend(panel.show(ui, welcome::show).inner);
    }
    let page_fill = colour(state.explore.look.theme.ink().background);
    let central = CentralPanel::default().frame(padded(page_fill, vec2(14.0, 10.0)));
    actions.extend(central.show(ui, |ui| pages::page(ui, state, answers)).inner);
    actions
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
