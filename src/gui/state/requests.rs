//! What the jobs are to work on, in a given state.

use super::choice::{Page, Tab, View};
use super::figures::CULLED_SITES;
use super::jobs::{Answers, Requests};
use super::whole::State;
use crate::gui::paint::solid::Solid;
use crate::live::{AveragesRequest, SweepRequest, is_quick};
use crate::model::{Model, Shape};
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
        Requests {
            picture: Some(
                self.experiment
                    .request(has_free_cores, self.explore.details(setting.model.shape().lattice().is_some())),
            ),
            solid: self.solid().filter(|_| is_exploring && self.explore.view == View::Solid),
            survey: surveyed,
            averages: averaged.map(|plan| AveragesRequest { plan, running }),
            pins: self.unfinished_pins(running),
            forecast: averaged,
            freezing: surveyed.filter(|_| is_exploring && self.explore.tab == Tab::Freezing).and_then(at_any_density),
            compare: self.sweep(),
            theory: random_graph_like(setting).filter(|_| self.page == Page::Theory),
            folder: self.averaging.folder.if_set(),
            file: self.files.first().cloned(),
            path: self.path_request.if_set(),
        }
    }

    fn solid(&self) -> Option<Solid> {
        let explore = &self.explore;
        let snapshot = self.experiment.shown().filter(|_| explore.solid_pixels > 0)?;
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
        if self.page != Page::Compare {
            return None;
        }
        let plans = self.compare.plans(self.experiment.plan()).ok()?;
        Some(SweepRequest { plans, fit_range: self.compare.fit_range, running: !self.averaging.is_stopped })
    }
}

/// The freezing chart is over all densities, so the present one must not restart it.
fn at_any_density(setting: Plan) -> Option<Plan> {
    Some(Plan { model: setting.model.at_density(0.5).ok()?, ..setting })
}

/// The random graph that is culled to check the theory: of the setting's degree, rule and seed.
fn random_graph_like(setting: Plan) -> Option<Plan> {
    let shape = Shape::RandomRegular { sites: CULLED_SITES, degree: setting.model.degree() as u32 };
    Some(Plan::new(Model::new(shape, 0.5, setting.model.neighbour_limit()).ok()?).with_seed(setting.seed))
}
