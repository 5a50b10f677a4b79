//! The questions that the background threads are working on, and their answers.

use std::path::PathBuf;

use eframe::egui::ColorImage;

use super::drawing::solid::Solid;
use crate::error::{Error, Result};
use crate::files::stored::Stored;
use crate::live::questions::{self, Shares, Theory, Trial};
use crate::live::{self, Averages, Averaging, Priority, Survey, Sweep, Task, Wake};
use crate::run::Plan;
use crate::study::{Analysis, Family, Outcome};

pub struct Work {
    pub surveyor: Task<Plan, Survey>,
    pub averager: Task<Averaging, Averages>,
    pub forecaster: Task<Plan, Trial>,
    pub freezer: Task<Plan, Vec<Shares>>,
    pub theorist: Task<Plan, Theory>,
    pub comparer: Task<Sweep, Analysis>,
    pub folder_reader: Task<PathBuf, Result<Vec<Stored>>>,
    pub renderer: Task<Solid, ColorImage>,
    /// Finishes the curves that were pinned unfinished.
    pinner: Task<Sweep, Analysis>,
    pub pins: Vec<Outcome>,
    pub folder: Option<PathBuf>,
    /// Whether g4 is measured, where it can be.
    pub g4: bool,
    /// Whether spare cores may be used at all.
    pub averaging: bool,
}

impl Work {
    const MOST_PINS: usize = 8;

    pub fn new(wake: &Wake) -> Result<Self> {
        Ok(Self {
            surveyor: live::surveyor(wake)?,
            averager: live::averager(wake)?,
            forecaster: questions::forecaster(wake)?,
            freezer: questions::freezer(wake)?,
            theorist: questions::theorist(wake)?,
            comparer: live::sweeper(wake)?,
            folder_reader: questions::folder_reader(wake)?,
            renderer: Task::spawn(Priority::Prompt, wake, |solid: &Solid, _, answer| {
                answer(solid.render());
                Ok(())
            })?,
            pinner: live::sweeper(wake)?,
            pins: Vec::new(),
            folder: None,
            g4: false,
            averaging: true,
        })
    }

    /// The plan that the averages follow at a setting.
    pub fn averaged(&self, plan: Plan) -> Plan {
        if self.g4 { plan.with_g4().unwrap_or(plan) } else { plan }
    }

    /// Asks what the Explore page needs at a setting. On other pages its runs rest. With
    /// `picture_first`, the cores are left to the picture.
    pub fn explore(&mut self, plan: Plan, is_open: bool, picture_first: bool) {
        let asked = (!picture_first).then_some(plan);
        let averaged = asked.map(|plan| self.averaged(plan));
        self.surveyor.ask(asked);
        self.forecaster.ask(averaged);
        let running = self.averaging && is_open && !picture_first && !self.is_timing();
        self.averager.ask(averaged.map(|plan| Averaging { plan, running }));
        self.folder_reader.ask(self.folder.clone());
        let plans: Vec<Plan> = self.pins.iter().filter(|pin| !pin.finished).map(|pin| pin.plan).collect();
        self.pinner.ask((!plans.is_empty()).then_some(Sweep { plans, range: Family::EVERY_DENSITY, running }));
        for outcome in self.pinner.answer().iter().flat_map(|analysis| analysis.outcomes()) {
            let is_behind =
                |pin: &&mut Outcome| outcome.finished || pin.curves.points.len() < outcome.curves.points.len();
            if let Some(pin) = self.pins.iter_mut().filter(|pin| pin.plan == outcome.plan).find(is_behind) {
                pin.clone_from(outcome);
            }
        }
    }

    /// Whether a trial run is being timed. The averages and the picture rest for that moment.
    pub fn is_timing(&self) -> bool {
        self.forecaster.is_busy() && matches!(self.forecaster.answer(), Some(Trial::Running))
    }

    /// The newest averages, if they are of this setting.
    pub fn averages(&self, plan: Plan) -> Option<&Averages> {
        self.averager.newest().filter(|(asked, _)| asked.plan == self.averaged(plan)).map(|(_, averages)| averages)
    }

    /// Keeps the curves of a setting on the plots, in place of the oldest if there are too many.
    pub fn pin(&mut self, plan: Plan) {
        let known = self.averages(plan).map(|averages| (averages.curves.clone(), averages.finished));
        let (curves, finished) = known.unwrap_or_default();
        self.pins.retain(|pin| pin.plan != plan);
        self.pins.push(Outcome { plan, curves, finished });
        self.pins.drain(..self.pins.len().saturating_sub(Self::MOST_PINS));
    }

    /// Why any of the curves on the plots has stopped.
    pub fn curve_failures(&self) -> impl Iterator<Item = &Error> {
        [self.averager.failure(), self.pinner.failure(), self.folder_reader.failure()].into_iter().flatten()
    }

    pub fn stored(&self) -> &[Stored] {
        self.folder_reader.answer().and_then(|read| read.as_deref().ok()).unwrap_or_default()
    }
}
