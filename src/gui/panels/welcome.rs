//! The line that a newcomer sees first.

use eframe::egui::{Align, Label, Layout, Ui};

use crate::gui::state::action::Action;

pub fn show(ui: &mut Ui) -> Vec<Action> {
    let mut actions = Vec::new();
    let rule = "A particle hops only with at most m neighbours before and after. Curves average many replicas: random samples like this.";
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui
                .button("×")
                .accessible_name("Dismiss for good")
                .on_hover_text("Do not show this line again.")
                .clicked()
            {
                actions.push(Action::DismissWelcome);
            }
            if ui.button("Start the lessons").clicked() {
                actions.push(Action::StartLesson(0));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(rule).wrap()));
        });
    });
    actions
}
