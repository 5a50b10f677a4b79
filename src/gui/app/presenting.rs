//! The layout for a projector: a column with the lesson and a few controls, and the rest of the
//! screen for what is under discussion.

use eframe::egui::{CentralPanel, Frame, Panel, Rect, RichText, ScrollArea, Ui, UiBuilder, Vec2, vec2};

use super::{explore_page, pages};
use crate::formatting::{density, significant};
use crate::gui::paint::palette::colour;
use crate::gui::panels::{lesson, view_strip};
use crate::gui::state::State;
use crate::gui::state::action::Action;
use crate::gui::state::choice::{Page, View};
use crate::gui::state::jobs::Answers;
use crate::gui::state::presentation::{Focus, WindowControl};
use crate::gui::widgets::controls::{padded, segments, share_of_row};
use crate::gui::widgets::style::{bold, enlarge_small_type};

const NARROW_COLUMN: f32 = 300.0;
/// Under the wall of replicas.
const CAPTION_HEIGHT: f32 = 76.0;

pub fn show(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let mut actions = Vec::new();
    let background = colour(state.explore.look.theme.ink().background);
    let focus = (state.page == Page::Explore).then_some(state.presentation.focus);
    if state.presentation.is_picture_only {
        let central = CentralPanel::default().frame(padded(background, Vec2::splat(4.0)));
        return central.show(ui, |ui| picture_only(ui, state, answers)).inner;
    }
    let beside_picture = (ui.available_width() - ui.available_height()).max(390.0);
    let width = if focus == Some(Focus::Picture) { beside_picture } else { NARROW_COLUMN };
    let frame = padded(ui.visuals().panel_fill, vec2(14.0, 10.0));
    Panel::left("presenting").resizable(false).exact_size(width).frame(frame).show(ui, |ui| {
        if focus == Some(Focus::Picture) && state.explore.view != View::Replicas {
            enlarge_small_type(ui);
            let strips = Panel::bottom("strips").show_separator_line(false).frame(Frame::NONE);
            actions.extend(strips.show(ui, |ui| explore_page::strips(ui, state, answers)).inner);
        }
        ScrollArea::vertical().show(ui, |ui| actions.extend(column(ui, state, answers)));
    });
    let margin = if focus == Some(Focus::Picture) { Vec2::splat(6.0) } else { vec2(14.0, 10.0) };
    CentralPanel::default().frame(padded(background, margin)).show(ui, |ui| {
        if matches!(focus, Some(Focus::Plot) | None) {
            enlarge_small_type(ui);
        }
        actions.extend(match focus {
            Some(Focus::Picture) => large_picture(ui, state, answers),
            Some(Focus::Plot) => explore_page::side_panel(ui, state, answers),
            Some(Focus::Both) | None => pages::page(ui, state, answers),
        });
    });
    actions
}

fn column(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let mut actions = Vec::new();
    if let Some(open) = &state.lesson {
        actions.extend(lesson::show_as_column(ui, &pages::lesson(state, open)));
        ui.separator();
    }
    if state.page == Page::Explore {
        let focus = state.presentation.focus;
        let chosen =
            ui.horizontal(|ui| segments(ui, focus, share_of_row(ui, 3).min(90.0), |_| Action::NextFocus)).inner;
        actions.extend(chosen.map(Action::SetFocus));
        if focus == Focus::Picture && state.presentation.shows(WindowControl::View) {
            actions.extend(view_strip::show(ui, &state.explore));
        }
    }
    actions.extend(pages::controls(ui, state, answers));
    actions.extend(way_out(ui, "Stop presenting", Action::TogglePresenting));
    actions
}

/// As large as fits, in the middle.
fn large_picture(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let room = ui.available_rect_before_wrap();
    let caption = if state.explore.view == View::Replicas { CAPTION_HEIGHT } else { 0.0 };
    let side = room.width().min(room.height() - caption).floor();
    let square = Rect::from_min_size((room.center() - vec2(side, side + caption) / 2.0).round(), Vec2::splat(side));
    let below = Rect::from_min_max(square.left_bottom() + vec2(0.0, 6.0), room.max);
    let mut below = ui.new_child(UiBuilder::new().id_salt("caption").max_rect(below));
    explore_page::picture(ui, square, &mut below, state, answers)
}

fn picture_only(ui: &mut Ui, state: &State, answers: &Answers) -> Vec<Action> {
    let mut corner =
        ui.new_child(UiBuilder::new().id_salt("corner").max_rect(ui.available_rect_before_wrap().shrink(12.0)));
    let mut actions = large_picture(ui, state, answers);
    corner.label(RichText::new(format!("ρ = {}", density(state.experiment.model().asked_density()))).font(bold(22.0)));
    corner.label(RichText::new(format!("t = {}", significant(state.experiment.time(), 3))).font(bold(22.0)));
    actions.extend(way_out(&mut corner, "Back", Action::Back));
    actions
}

/// A tablet has no key to leave by.
fn way_out(ui: &mut Ui, label: &str, action: Action) -> Option<Action> {
    let text = RichText::new(format!("{label} ({})", action.key())).small().weak();
    ui.button(text).clicked().then_some(action)
}
