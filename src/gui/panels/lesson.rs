//! The text of the open lesson, under the page.

use eframe::egui::{Align, Button, Label, Layout, RichText, ScrollArea, Ui};

use crate::gui::paint::palette::{Theme, colour};
use crate::gui::state::action::Action;
use crate::gui::state::lesson::OpenLesson;
use crate::gui::widgets::controls::on_click;

pub fn show(ui: &mut Ui, open: &OpenLesson) -> Vec<Action> {
    let step = &open.lesson.steps[open.step];
    let from_right = Layout::right_to_left(Align::Center);
    let actions = ui.horizontal(|ui| ui.with_layout(from_right, |ui| heading(ui, open)).inner).inner;
    let height = 0.25 * ui.ctx().content_rect().height();
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        ui.label(RichText::new(&step.text).size(14.5));
        if !step.to_try.is_empty() {
            let green = colour(Theme::of(ui.ctx()).allowed());
            ui.label(RichText::new(format!("Try: {}", step.to_try)).size(14.5).color(green));
        }
    });
    actions
}

/// From right to left: the buttons, the count and the title.
fn heading(ui: &mut Ui, &OpenLesson { ref lesson, step }: &OpenLesson) -> Vec<Action> {
    let mut actions = Vec::new();
    let count = lesson.steps.len();
    if ui.button("Close").on_hover_text(Action::Back.tooltip("Leave the lesson, and keep its scene.")).clicked() {
        actions.push(Action::CloseLesson);
    }
    for (label, by, exists) in [("Next", 1, step + 1 < count), ("Back", -1, step > 0)] {
        let button = ui.add_enabled(exists, Button::new(label).selected(exists && by > 0));
        actions.extend(on_click(button, Action::TurnStep(by), "Set the scene of that step."));
    }
    ui.weak(format!("{} of {count}", step + 1));
    let title = match lesson.steps[step].title.as_str() {
        "" => lesson.title.clone(),
        of_step => format!("{}: {of_step}", lesson.title),
    };
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(RichText::new(title).heading()).truncate())
    });
    actions
}
