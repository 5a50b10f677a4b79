//! What the jobs are to work on, in a given state.

use super::choice::{Page, Tab, View};
use super::figures::CULLED_SITES;
use super::jobs::{Answers, Requests};
use super::whole::{Deferred, State};
use crate::gui::paint::solid::Solid;
use crate::live::{AveragesRequest, FolderRequest, SweepRequest, is_quick};
use crate::model::{Model, Shape};
use crate::platform::IS_PAGE;
use crate::run::Plan;
use crate::study::Family;

impl State {
    pub fn requests(&self, answers: &Answers) -> Requests {
        let setting = self.experiment.plan();
        let is_exploring = self.page == Page::Explore;
        let has_free_cores = is_exploring && !answers.is_timing();
        // The first picture of a large graph gets the cores to itself.
        let picture_goes_first = !is_quick(&setting.model) && self.experiment.awaits_first_picture();
        let surveyed = (!picture_goes_first).then_some(setting);
        let averaged = surveyed.map(|setting| self.averaging.plan_at(setting));
        let running = has_free_cores && !picture_goes_first && !self.averaging.is_stopped;
        let mut details = self.explore.details(setting.model.shape().lattice().is_some());
        if matches!(self.deferred, Some(Deferred::NudgeCluster(_))) {
            details.clusters = Some(self.explore.stuck);
        }
        Requests {
            picture: Some(self.experiment.request(has_free_cores, details)),
            solid: self.solid().filter(|solid| is_exploring && self.explore.view == View::Solid && solid.pixels > 0),
            survey: surveyed,
            averages: averaged.map(|plan| AveragesRequest { plan, running }),
            pins: self.unfinished_pins(running && self.explore.tab != Tab::Freezing),
            forecast: surveyed.filter(|_| !IS_PAGE).and_then(|_| self.long_run_settings().ok()?.plan().ok()),
            freezing: surveyed
                .filter(|_| is_exploring && self.explore.tab == Tab::Freezing)
                .map(|_| self.freezing_plans()),
            compare: self.sweep(),
            theory: random_graph_like(setting).filter(|_| self.page == Page::Theory),
            folder: self
                .averaging
                .folder
                .if_set()
                .map(|path| FolderRequest { path, fit_range: self.compare.fit_range }),
            file: self.files.first().cloned(),
            path: self.path_request.if_set(),
        }
    }

    /// The present setting and the pinned ones, but for those that differ only in density.
    pub(super) fn freezing_plans(&self) -> Vec<Plan> {
        let pinned = self.averaging.pins.iter().map(|pin| pin.plan);
        let mut plans = Vec::new();
        for plan in [self.experiment.plan()].into_iter().chain(pinned).filter_map(at_any_density) {
            if !plans.contains(&plan) {
                plans.push(plan);
            }
        }
        plans
    }

    pub(super) fn solid(&self) -> Option<Solid> {
        let explore = &self.explore;
        let snapshot = self.experiment.shown()?;
        Some(Solid {
            snapshot: snapshot.clone(),
            lattice: snapshot.model.shape().lattice().filter(|lattice| lattice.dimensions == 3)?,
            look: explore.look,
            shown: explore.shown,
            camera: explore.camera,
            pixels: explore.solid_pixels,
        })
    }

    fn unfinished_pins(&self, running: bool) -> Option<SweepRequest> {
        let plans: Vec<Plan> = self.averaging.pins.iter().filter(|pin| !pin.finished).map(|pin| pin.plan).collect();
        (!plans.is_empty()).then_some(SweepRequest { plans, fit_range: Family::EVERY_DENSITY, running })
    }

    fn sweep(&self) -> Option<SweepRequest> {
        if self.page != Page::Compare || self.compare.shows_folder {
            return None;
        }
        let plans = self.compare.plans(self.experiment.plan()).ok()?;
        Some(SweepRequest { plans, fit_range: self.compare.fit_range, running: !self.averaging.is_stopped })
    }
}

/// The freezing chart is over all densities, so the present one must not restart it.
fn at_any_density(setting: Plan) -> Option<Plan> {
    Some(Plan::new(setting.model.at_density(0.5).ok()?).with_seed(setting.seed))
}

/// The random graph that is culled to check the theory: of the setting's degree, rule and seed.
fn random_graph_like(setting: Plan) -> Option<Plan> {
    let shape = Shape::RandomRegular { sites: CULLED_SITES, degree: setting.model.degree() as u32 };
    Some(Plan::new(Model::new(shape, 0.5, setting.model.neighbour_limit()).ok()?).with_seed(setting.seed))
}
