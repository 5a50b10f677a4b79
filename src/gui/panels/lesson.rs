//! The text of the open lesson, and the buttons that turn it.

use eframe::egui::{Align, Button, Label, Layout, RichText, ScrollArea, Ui};

use crate::gui::paint::palette::{Theme, colour};
use crate::gui::state::action::Action;
use crate::gui::state::lesson::OpenLesson;
use crate::gui::widgets::controls::on_click;
use crate::gui::widgets::style::bold;

pub struct LessonText<'a> {
    pub open: &'a OpenLesson,
    /// Whether there is such a step, in this lesson or the one beside it.
    pub has_next: bool,
    pub has_previous: bool,
}

/// Wide and low, for under the page.
pub fn show_as_strip(ui: &mut Ui, shown: &LessonText) -> Vec<Action> {
    let OpenLesson { lesson, step } = shown.open;
    let title = match lesson.steps[*step].title.as_str() {
        "" => lesson.title.clone(),
        of_step if lesson.title.ends_with(['?', '!']) => format!("{} {of_step}", lesson.title),
        of_step => format!("{}: {of_step}", lesson.title),
    };
    let actions = buttons_after(ui, shown, RichText::new(title).heading());
    let height = 0.25 * ui.ctx().content_rect().height();
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| text(ui, shown.open, 14.5));
    actions
}

/// Narrow, and in as large a type as that leaves room for.
pub fn show_as_column(ui: &mut Ui, shown: &LessonText) -> Vec<Action> {
    let OpenLesson { lesson, step } = shown.open;
    let is_wide = ui.available_width() > 350.0;
    let size = if is_wide { 18.0 } else { 15.5 };
    let actions = buttons_after(ui, shown, RichText::new(if is_wide { &lesson.title } else { "" }).weak());
    let title = Some(&lesson.steps[*step].title).filter(|title| !title.is_empty()).unwrap_or(&lesson.title);
    ui.label(RichText::new(title).font(bold(size + 3.0)));
    text(ui, shown.open, size);
    actions
}

fn text(ui: &mut Ui, open: &OpenLesson, size: f32) {
    let step = &open.lesson.steps[open.step];
    ui.label(RichText::new(&step.text).size(size));
    if !step.to_try.is_empty() {
        let green = colour(Theme::of(ui.ctx()).allowed());
        ui.label(RichText::new(format!("Try: {}", step.to_try)).size(size).color(green));
    }
}

/// A row with the title on the left, and the count of steps and the buttons on the right.
fn buttons_after(ui: &mut Ui, shown: &LessonText, title: RichText) -> Vec<Action> {
    let mut actions = Vec::new();
    let number = shown.open.step + 1;
    let count = shown.open.lesson.steps.len();
    let next = if number == count && shown.has_next { "Next lesson" } else { "Next" };
    let from_the_right = |ui: &mut Ui| {
        if ui.button("Close").on_hover_text(Action::Back.tooltip("Leave the lesson, and keep its scene.")).clicked() {
            actions.push(Action::CloseLesson);
        }
        for (label, by, exists) in [(next, 1, shown.has_next), ("Back", -1, shown.has_previous)] {
            let button = ui.add_enabled(exists, Button::new(label).selected(exists && by > 0));
            actions.extend(on_click(button, Action::MoveInLesson(by), "Set the scene of that step."));
        }
        ui.weak(format!("{number} of {count}"));
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(title).truncate()));
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), from_the_right));
    actions
}
