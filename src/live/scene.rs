//! Which sample the window watches, and which run of it.

use std::sync::Arc;

use crate::error::{Cancel, Result};
use crate::model::{Graph, Model};
use crate::run::{InitialSample, Past, Watched};

/// Everything that decides a watched replica's whole history.
#[derive(Debug, Clone, PartialEq)]
pub struct Scene {
    /// Of a given sample, only the graph, the walls and the rule count.
    pub model: Model,
    pub seed: u64,
    pub initial: InitialSample,
    /// Counted from 0. A later run has the same start as the first, and other picks.
    pub run: u16,
}

impl Scene {
    /// The first run of this start.
    pub fn new(model: Model, seed: u64, initial: InitialSample) -> Self {
        Self { model, seed, initial, run: 0 }
    }

    pub fn first_run(&self) -> Self {
        Self { run: 0, ..self.clone() }
    }

    /// The time on the reservoir's schedule at which the scene has t = 0.
    pub fn start_time(&self) -> f64 {
        if let InitialSample::Given(_, past) = &self.initial { past.time } else { 0.0 }
    }

    /// Whether both have a reservoir, and are alike in all but its schedule.
    pub fn differs_only_in_schedule(&self, other: &Self) -> bool {
        let with_other_schedule =
            other.model.reservoir().and_then(|reservoir| self.model.with_reservoir(reservoir).ok());
        self.model.is_open() && with_other_schedule.is_some_and(|model| Self { model, ..self.clone() } == *other)
    }

    /// The model at the density and the pinned share that the sample really has.
    pub fn own_model(&self) -> Result<Model> {
        let InitialSample::Given(sites, _) = &self.initial else { return Ok(self.model) };
        self.model.like_sample(&sites.occupied, &sites.pinned)
    }

    /// The scene at t = 0. `graph` is its model's at its seed.
    pub fn start(&self, graph: &Arc<Graph>, cancel: &Cancel) -> Result<Watched> {
        let first = Watched::new(self.own_model()?, self.seed, Arc::clone(graph), &self.initial, cancel)?;
        if self.run == 0 {
            return Ok(first);
        }
        // No plan has 2¹⁶ batches, so these picks are those of no other replica.
        let past = Past { batch: first.batch().wrapping_add(u32::from(self.run) << 16), ..first.past().clone() };
        let initial = InitialSample::Given(Arc::new(first.sites()), Arc::new(past));
        Watched::new(*first.model(), self.seed, Arc::clone(graph), &initial, cancel)
    }
}
