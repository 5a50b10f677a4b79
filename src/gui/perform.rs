//! What each action does.

use std::sync::Arc;

use eframe::egui::ViewportCommand;

use super::actions::Action;
use super::app::App;
use super::choice::{Choice, Page, Side, View};
use super::controls;
use super::dialogs::Dialog;
use super::explore::Intent;
use super::typed::REPLICAS;
use crate::live::{Order, Pace};
use crate::run::Key;

impl App {
    pub(super) fn perform(&mut self, action: Action) {
        let (experiment, explore) = (&mut self.experiment, &mut self.explore);
        let lattice = experiment.model().shape().lattice();
        self.notice = None;
        match action {
            Action::Pause => experiment.paused = !experiment.paused,
            Action::Step(ticks) => experiment.step(Order::Step(ticks)),
            Action::Hop => experiment.step(Order::Hop),
            Action::Restart => experiment.restart(),
            Action::Pace(by) => controls::nudge_pace(experiment, by),
            Action::AutomaticPace => experiment.pace = Pace::Auto,
            Action::Graph => experiment.set(Key::Graph, experiment.model().shape().kind().next().named().word),
            Action::Nudge(key, by) => controls::nudge(experiment, key, by),
            Action::View => explore.view = explore.view.next(),
            Action::Colouring => explore.colouring = explore.colouring.next(),
            Action::Side => explore.side = explore.side.next(),
            Action::Axis(axis) => explore.look.cut.axis = axis,
            Action::Depth(by) => {
                let last = lattice.map_or(0, |lattice| lattice.side - 1);
                explore.look.cut.depth = wrapped(explore.look.cut.depth.min(last), by, last + 1);
            }
            Action::Replica(by) => experiment.watch(experiment.replica().map_or(0, |now| wrapped(now, by, REPLICAS))),
            Action::Layer => {
                let next = explore.look.cut.layer.map_or(0, |layer| layer + 1);
                explore.look.cut.layer = lattice.filter(|lattice| next < lattice.layers).map(|_| next);
            }
            Action::Particles if explore.view == View::Solid => explore.shown = explore.shown.next(),
            Action::Particles => explore.stuck = explore.stuck.next(),
            Action::Cluster(by) => (explore.side, explore.intent) = (Side::Clusters, Some(Intent::Cluster(by))),
            Action::Zoom(by) => explore.zoom(by),
            Action::Point(right, down) => explore.point(right, down, lattice),
            Action::Click => explore.intent = Some(Intent::Click),
            Action::Follow => explore.intent = Some(Intent::Follow),
            Action::Edit => {
                (explore.editing, explore.view) = (!explore.editing, View::Slice);
                experiment.paused |= explore.editing;
            }
            Action::Undo => experiment.undo(),
            Action::MostFrozen => (self.page, explore.intent) = (Page::Explore, Some(Intent::MostFrozen)),
            Action::Pin => self.work.pin(experiment.plan()),
            Action::Unpin => (self.work.pins, self.work.folder) = (Vec::new(), None),
            Action::Paper => self.compare.with_paper = !self.compare.with_paper,
            Action::Averaging => self.work.averaging = !self.work.averaging,
            Action::Page(page) => self.page = page,
            Action::NextLesson => {
                let open =
                    self.teaching.as_ref().and_then(|(open, _)| self.lessons.iter().position(|lesson| lesson == open));
                self.teach(Arc::clone(&self.lessons[open.map_or(0, |open| wrapped(open, 1, self.lessons.len()))]), 0);
            }
            Action::LessonStep(by) => self.turn_step(by),
            Action::Present => self.present(!self.presenting),
            Action::Theme => explore.look.theme.next().apply(&self.context),
            Action::Keys if self.dialog.as_ref().is_some_and(Dialog::is_saving) => {}
            Action::Keys => self.dialog = if self.dialog.is_some() { None } else { Some(Dialog::Keys) },
            Action::Back => self.go_back(),
            Action::Open => self.dialog = Some(Dialog::open()),
            Action::Save => self.dialog = Some(Dialog::save(self, false)),
            Action::LongRun => self.dialog = Some(Dialog::LongRun),
            Action::CopyCommand => {
                let command = self.long_run_command();
                self.notice = Some(command.clone().map(|command| format!("Copied: {command}")));
                command.into_iter().for_each(|command| self.context.copy_text(command));
            }
            Action::Quit => self.context.send_viewport_cmd(ViewportCommand::Close),
        }
        self.context.request_repaint();
    }

    fn present(&mut self, presenting: bool) {
        self.presenting = presenting;
        self.context.send_viewport_cmd(ViewportCommand::Fullscreen(presenting));
        self.context.set_zoom_factor(1.0);
    }

    /// Leaves one thing, the smallest first.
    fn go_back(&mut self) {
        let explore = &mut self.explore;
        if explore.editing || explore.pointed.is_some() || explore.look.chosen.is_some() {
            (explore.editing, explore.pointed, explore.look.chosen) = (false, None, None);
        } else if self.presenting {
            self.present(false);
        } else {
            self.teaching = None;
        }
    }
}

fn wrapped(index: usize, by: i32, count: usize) -> usize {
    (index as isize + by as isize).rem_euclid(count as isize) as usize
}
