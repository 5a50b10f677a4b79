//! The open lesson: its text under the page, and setting the scene of each step.

use std::sync::Arc;

use eframe::egui::{Align, Button, Layout, RichText, ScrollArea, Ui};

use super::actions::Action;
use super::app::App;
use super::choice::Start;
use super::explore::Intent;
use super::lesson::Lesson;
use super::theme::{Theme, colour};
use crate::live::{Scene, Stuck};
use crate::run::InitialSample;

impl App {
    pub(super) fn teach(&mut self, lesson: Arc<Lesson>, index: usize) {
        let Some(step) = lesson.steps.get(index) else { return };
        let scene =
            Scene { model: step.plan.model, seed: step.plan.seed, origin: InitialSample::Replica(step.replica) };
        self.experiment.open(scene, Some(step.time));
        (self.experiment.paused, self.experiment.pace) =
            (!matches!(step.start, Start::Playing | Start::Following), step.pace);
        self.work.pins.retain(|pin| step.pins.contains(&pin.plan));
        for &plan in &step.pins {
            if self.work.pins.iter().all(|pin| pin.plan != plan) {
                self.work.pin(plan);
            }
        }
        let explore = &mut self.explore;
        (explore.view, explore.side, explore.colouring, explore.shown) =
            (step.view, step.side, step.colouring, step.shown);
        (explore.editing, explore.look.chosen, explore.look.cut.layer) = (step.start == Start::Editing, None, None);
        explore.stuck = if step.time > 0.0 { Stuck::NeverMoved } else { Stuck::Frozen };
        explore.intent = match step.start {
            Start::Following => Some(Intent::Follow),
            Start::MostFrozen => Some(Intent::MostFrozen),
            _ => None,
        };
        explore.zoom(0);
        self.page = step.page;
        self.teaching = Some((lesson, index));
    }

    pub(super) fn turn_step(&mut self, by: i32) {
        if let Some((lesson, index)) = self.teaching.clone() {
            self.teach(lesson, index.wrapping_add_signed(by as isize));
        }
    }
}

pub fn show(ui: &mut Ui, app: &mut App) {
    let Some((lesson, index)) = app.teaching.clone() else { return };
    let (step, count) = (&lesson.steps[index], lesson.steps.len());
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("Close").on_hover_text(Action::Back.after("Leave the lesson, and keep its scene.")).clicked() {
                app.teaching = None;
            }
            for (label, by, exists) in [("Next", 1, index + 1 < count), ("Back", -1, index > 0)] {
                let button = ui.add_enabled(exists, Button::new(label).selected(exists && by > 0));
                if button.on_hover_text(Action::LessonStep(by).after("Set the scene of that step.")).clicked() {
                    app.turn_step(by);
                }
            }
            ui.weak(format!("{} of {count}", index + 1));
            let between = if step.title.is_empty() { "" } else { ": " };
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(
                    eframe::egui::Label::new(
                        RichText::new(format!("{}{between}{}", lesson.title, step.title)).heading(),
                    )
                    .truncate(),
                );
            });
        });
    });
    let most = 0.25 * ui.ctx().content_rect().height();
    ScrollArea::vertical().max_height(most).min_scrolled_height(most).show(ui, |ui| {
        ui.label(RichText::new(&step.text).size(14.5));
        if !step.to_try.is_empty() {
            ui.label(
                RichText::new(format!("Try: {}", step.to_try)).size(14.5).color(colour(Theme::of(ui.ctx()).allowed())),
            );
        }
    });
}
