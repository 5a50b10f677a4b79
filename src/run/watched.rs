//! The one replica that is looked at.

use std::sync::Arc;

use crate::engine::{BATCH_REPLICAS, BatchKey, Clock, Kernel, Replica};
use crate::error::{Cancel, Result};
use crate::measure::{Class, HopLog, Sample};
use crate::model::{Graph, Model};

/// Where a watched replica starts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum InitialSample {
    /// This replica of a run at the same seed, counted from 0 through all its batches.
    Replica(usize),
    /// These occupied sites, made by hand or read from a file.
    Given(Arc<Vec<bool>>),
}

/// One replica, and all of its hops since t = 0.
#[derive(Debug)]
pub struct Watched {
    model: Model,
    seed: u64,
    kernel: Kernel,
    pub replica: Replica,
    pub hops: HopLog,
}

impl Watched {
    /// `graph` is the model's at this seed. A given sample gets the picks of the first batch.
    pub fn new(model: Model, seed: u64, graph: Arc<Graph>, initial: &InitialSample, cancel: &Cancel) -> Result<Self> {
        let replica = match initial {
            InitialSample::Replica(number) => {
                let key = BatchKey { seed, batch: (number / BATCH_REPLICAS) as u32 };
                let occupied = key.fill_replica(&model, number % BATCH_REPLICAS, cancel)?;
                Replica::new(&model, graph, key, &occupied, cancel)?
            }
            InitialSample::Given(occupied) => {
                Replica::new(&model, graph, BatchKey { seed, batch: 0 }, occupied, cancel)?
            }
        };
        Ok(Self { model, seed, kernel: Kernel::best(), hops: HopLog::new(replica.crowds()), replica })
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    pub fn graph(&self) -> &Arc<Graph> {
        self.replica.graph()
    }

    pub fn clock(&self) -> &Clock {
        self.replica.clock()
    }

    pub fn picks(&self) -> u64 {
        self.replica.picks()
    }

    pub fn stride_towards(&mut self, picks: u64) {
        self.replica.stride_towards(picks, self.kernel, |hop| self.hops.record(hop));
    }

    pub fn run_to(&mut self, picks: u64, cancel: &Cancel) -> Result<()> {
        while self.picks() < picks {
            cancel.check()?;
            self.stride_towards(picks);
        }
        Ok(())
    }

    pub fn sample(&self) -> Sample<'_> {
        Sample { graph: self.graph(), crowds: self.replica.crowds() }
    }

    /// `frozen` is the replica's frozen set, which is the same at all times.
    pub fn classes(&self, frozen: &[bool]) -> Vec<Class> {
        self.sample().classes(frozen, &self.hops)
    }
}
