//! The one batch that pays for having its hops seen.

use std::sync::Arc;

use crate::engine::{BATCH_REPLICAS, Batch, BatchKey, Clock, Kernel, Plane, Wiring};
use crate::error::{Cancel, Result};
use crate::measure::{Class, Sample, Tracer};
use crate::model::{Graph, Model};

/// Where a watched replica starts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Origin {
    /// This replica of a run at the same seed, counted from 0 through all its batches.
    Replica(usize),
    /// These occupied sites, made by hand or read from a file.
    Given(Arc<Vec<bool>>),
}

/// A batch, and one replica of it that is looked at.
#[derive(Debug)]
pub struct Watched {
    model: Model,
    seed: u64,
    kernel: Kernel,
    pub batch: Batch,
    pub touched: Plane,
    pub tracer: Tracer,
}

impl Watched {
    /// `wiring` is the model's at this seed.
    pub fn new(
        model: Model,
        seed: u64,
        wiring: Arc<Wiring>,
        origin: &Origin,
        kernel: Kernel,
        cancel: &Cancel,
    ) -> Result<Self> {
        let replica = if let Origin::Replica(replica) = origin { *replica } else { 0 };
        let key = BatchKey { seed, batch: (replica / BATCH_REPLICAS) as u32 };
        let words = match origin {
            Origin::Replica(_) => key.fill(&model, cancel)?,
            // The other replicas stay empty. Copies would share every pick, and so every hop.
            Origin::Given(occupied) => {
                let mut words = Plane::zeroed(model.sites())?;
                words.set_replica(0, occupied);
                words
            }
        };
        let (touched, tracer) = (Plane::zeroed(model.sites())?, Tracer::new(replica % BATCH_REPLICAS, model.sites()));
        Ok(Self { model, seed, kernel, batch: Batch::new(&model, wiring, key, words, 0), touched, tracer })
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    pub fn graph(&self) -> &Graph {
        self.batch.graph()
    }

    pub fn clock(&self) -> &Clock {
        self.batch.clock()
    }

    pub fn stride_towards(&mut self, picks: u64) {
        self.tracer.stride_towards(picks, &mut self.batch, self.kernel, &mut self.touched);
    }

    pub fn run_to(&mut self, picks: u64, cancel: &Cancel) -> Result<()> {
        while self.batch.picks() < picks {
            cancel.check()?;
            self.stride_towards(picks);
        }
        Ok(())
    }

    #[cfg(feature = "gui")]
    pub fn holds(&self, site: usize) -> bool {
        crate::engine::has_replica(&self.batch.words()[site], self.tracer.replica)
    }

    pub fn occupied(&self) -> Vec<bool> {
        self.batch.words().replica(self.tracer.replica)
    }

    pub fn cage_depths(&self, cancel: &Cancel) -> Result<Vec<u32>> {
        self.sample(&self.occupied()).cage_depths(cancel)
    }

    /// `frozen` is the replica's frozen set, which is the same at all times.
    pub fn classes(&self, frozen: &[bool]) -> Vec<Class> {
        self.sample(&self.occupied()).classes(frozen, &self.touched.replica(self.tracer.replica))
    }

    fn sample<'a>(&'a self, occupied: &'a [bool]) -> Sample<'a> {
        Sample { graph: self.graph(), neighbour_limit: self.model.neighbour_limit(), occupied }
    }
}
