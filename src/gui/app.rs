//! The window's state, and one frame of it.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, CentralPanel, Frame, Panel, ScrollArea, Ui};

use super::actions::Action;
use super::choice::Page;
use super::compare::Compare;
use super::dialogs::{Dialog, LongRun, Open, Quitting};
use super::errands::{Done, Errands};
use super::experiment::Experiment;
use super::explore::Explore;
use super::lesson::Lesson;
use super::preferences::Preferences;
use super::theme::{self, colour};
use super::work::Work;
use super::{Opened, bars, card, compare, controls, dialogs, explore, teaching, theory};
use crate::error::{Error, ErrorKind, Result};
use crate::figure::Figure;
use crate::files::xyz::Hints;
use crate::live::{Scene, Steering, Viewer, Wake};
use crate::run::{InitialSample, Settings};

pub struct App {
    pub context: egui::Context,
    pub experiment: Experiment,
    pub work: Work,
    pub errands: Errands,
    pub page: Page,
    pub explore: Explore,
    pub compare: Compare,
    pub long_run: LongRun,
    pub lessons: Vec<Arc<Lesson>>,
    /// The open lesson, and the index of its step.
    pub teaching: Option<(Arc<Lesson>, usize)>,
    pub dialog: Option<Dialog>,
    pub quitting: Option<Quitting>,
    /// The last thing done or refused, for the status bar.
    pub notice: Option<Result<String>>,
    pub presenting: bool,
    /// The size of the window when it was last not presenting.
    window: [u16; 2],
    /// Where the preferences are kept, and what they were when last read or written.
    remembered: Option<(PathBuf, Preferences)>,
}

impl App {
    pub fn new(context: &egui::Context, preferences_path: Option<PathBuf>, opened: Vec<Opened>) -> Result<Self> {
        theme::install(context);
        let repainter = context.clone();
        let wake: Wake = Arc::new(move || repainter.request_repaint());
        let read = preferences_path.as_deref().map(Preferences::read).transpose();
        let notice = read.clone().err().map(|error| Err(error.at("the window starts with its default look")));
        let (preferences, plan) = (read.ok().flatten().unwrap_or_default(), Settings::default().plan()?);
        let scene = Scene { model: plan.model, seed: plan.seed, origin: InitialSample::Replica(0) };
        let mut app = Self {
            context: context.clone(),
            experiment: Experiment::new(scene, Viewer::spawn(&wake)?),
            work: Work::new(&wake)?,
            errands: Errands::new(&wake)?,
            page: Page::Explore,
            explore: Explore::new(&preferences),
            compare: Compare::default(),
            long_run: LongRun::default(),
            lessons: Lesson::built_in()?.into_iter().map(Arc::new).collect(),
            teaching: None,
            dialog: None,
            quitting: None,
            notice,
            presenting: false,
            window: preferences.window,
            remembered: preferences_path.map(|path| (path, preferences)),
        };
        opened.into_iter().try_for_each(|opened| app.open(opened))?;
        preferences.theme.apply(context);
        Ok(app)
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.take_input();
        self.ask();
        let padded = |fill, margin: egui::Vec2| Frame::NONE.fill(fill).inner_margin(margin);
        let (panel, page) = (ui.visuals().panel_fill, colour(self.explore.look.theme.ink().background));
        if !self.presenting {
            Panel::top("menu").frame(padded(panel, egui::vec2(8.0, 5.0))).show(ui, |ui| bars::menu(ui, self));
        }
        if !self.presenting || self.notice.as_ref().is_some_and(Result::is_err) {
            Panel::bottom("status").frame(padded(panel, egui::vec2(14.0, 2.0))).show(ui, |ui| bars::status(ui, self));
        }
        let width = if ui.available_width() < 1200.0 { 244.0 } else { 272.0 };
        Panel::left("controls").resizable(false).exact_size(width).frame(padded(panel, egui::Vec2::ZERO)).show(
            ui,
            |ui| {
                ScrollArea::vertical()
                    .show(ui, |ui| Frame::NONE.inner_margin(egui::vec2(14.0, 6.0)).show(ui, |ui| self.left_panel(ui)));
            },
        );
        if self.teaching.is_some() {
            Panel::bottom("lesson").frame(padded(panel, egui::vec2(16.0, 8.0))).show(ui, |ui| teaching::show(ui, self));
        }
        CentralPanel::default().frame(padded(page, egui::vec2(14.0, 10.0))).show(ui, |ui| match self.page {
            Page::Explore => explore::show(ui, self),
            Page::Compare => compare::show(ui, self),
            Page::Theory => theory::show(ui, self),
        });
        dialogs::show(ui, self);
        // What the controls have just changed need not wait for the next frame.
        self.ask_viewer();
        self.fit_to_window();
    }

    fn left_panel(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = if ui.available_height() < 720.0 { 3.0 } else { 7.0 };
        controls::model(ui, self);
        match self.page {
            Page::Explore => {
                controls::run(ui, self);
                card::show(ui, self);
            }
            Page::Compare => compare::controls(ui, self),
            Page::Theory => {}
        }
    }

    fn take_input(&mut self) {
        let context = self.context.clone();
        let has_dialog = self.dialog.is_some() || self.quitting.is_some();
        for action in Action::pressed(&context)
            .into_iter()
            .filter(|action| !has_dialog || matches!(action, Action::Keys | Action::Quit))
        {
            self.perform(action);
        }
        for file in context.input(|input| input.raw.dropped_files.clone()) {
            let path = file.path().to_owned();
            self.errands.send(move |cancel| match Opened::read(&path, Hints::default(), cancel) {
                Err(error) if error.kind() == ErrorKind::BadInput => Ok(Done::Refused(path, error)),
                read => read.map(Done::Opened),
            });
        }
        while let Some(report) = self.errands.next_report() {
            let Some(report) = Dialog::offer(&mut self.dialog, report) else { continue };
            match report {
                Ok(Done::Saved { path, is_sample }) => {
                    self.notice = Some(Ok(format!("Saved {}", path.display())));
                    if is_sample {
                        self.experiment.mark_saved();
                    }
                }
                Ok(Done::Opened(opened)) => {
                    self.notice = None;
                    self.open(opened).unwrap_or_else(|error| self.refuse(error));
                }
                Ok(Done::Refused(path, error)) if self.dialog.is_none() => {
                    self.dialog = Some(Dialog::Open(Open::after_refusal(&path, error)));
                }
                Ok(Done::Refused(_, error)) => self.refuse(error),
                Err(error) if error.kind() != ErrorKind::Cancelled => self.refuse(error),
                _ => {}
            }
        }
    }

    pub fn refuse(&mut self, error: Error) {
        self.notice = Some(Err(error));
    }

    /// Tells every thread what is wanted now, and takes in what they have found.
    fn ask(&mut self) {
        self.explore.look.theme = theme::Theme::of(&self.context);
        self.ask_viewer();
        explore::ask(self);
        compare::ask(self);
        theory::ask(self);
    }

    fn ask_viewer(&mut self) {
        let is_held = self.explore.holds_time || self.work.is_timing();
        let plays = !self.experiment.paused && self.page == Page::Explore && !is_held;
        self.experiment
            .viewer
            .steer(Steering { pace: plays.then_some(self.experiment.pace), details: self.explore.details() });
    }

    /// The figures of the present page, each with a name for its file.
    pub fn figures(&self) -> Vec<(&'static str, Figure)> {
        match self.page {
            Page::Explore => explore::figures(self),
            Page::Compare => compare::figures(self),
            Page::Theory => theory::figures(self),
        }
    }

    /// While presenting, everything grows until the smallest layout fills the screen.
    fn fit_to_window(&mut self) {
        let size = self.context.content_rect().size() * self.context.zoom_factor();
        if self.presenting {
            self.context.set_zoom_factor(((size.x / 1000.0).min(size.y / 640.0) * 20.0).floor().max(20.0) / 20.0);
        } else if !self.context.input(|input| input.viewport().fullscreen.unwrap_or(false)) {
            self.window = [size.x, size.y].map(|length| length.round() as u16);
        }
        // Sizes change in every frame of a drag, and can wait for the end.
        let look = |preferences: Preferences| Preferences { side_percent: 0, window: [0; 2], ..preferences };
        if self.remembered.as_ref().is_some_and(|(_, old)| look(*old) != look(self.preferences())) {
            self.remember();
        }
    }

    fn preferences(&self) -> Preferences {
        let Explore { look, view, colouring, side, side_percent, .. } = self.explore;
        Preferences {
            theme: look.theme,
            view,
            colouring,
            side,
            side_percent: side_percent.round() as u16,
            window: self.window,
        }
    }

    fn remember(&mut self) {
        let preferences = self.preferences();
        if let Some((path, old)) = self.remembered.as_mut().filter(|(_, old)| *old != preferences) {
            *old = preferences;
            let path = path.clone();
            self.errands.send(move |_| preferences.write(&path).map(|()| Done::Nothing));
        }
    }

    pub fn close(&mut self) {
        self.remember();
        self.errands.finish();
    }
}
