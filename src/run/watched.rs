//! The one replica that is looked at.

use std::sync::Arc;

use crate::engine::{BATCH_REPLICAS, BatchKey, Kernel, Replica, ReplicaClock};
use crate::error::{Cancel, Result};
use crate::measure::{Class, HopLog, Sample};
use crate::model::{Graph, Model};

/// Where a watched replica starts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum InitialSample {
    /// This replica of a run at the same seed, counted from 0 through all its batches.
    Replica(usize),
    /// These occupied sites, made by hand or read from a file, and the run that they go on with.
    Given(Arc<Vec<bool>>, Arc<Past>),
}

/// The run that led to a sample. The default is a start at t = 0 with the picks of the first batch.
///
/// Each list has an entry for each particle, in the order of the sites, or is empty if it is unknown.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Past {
    pub time: f64,
    /// The sample goes on with the picks that this batch makes after that time.
    pub batch: u32,
    pub ids: Vec<u32>,
    pub displacements: Vec<[i32; 3]>,
    pub has_moved: Vec<bool>,
}

// The time is never NaN. With `Eq`, comparing two `Arc`s of one value does not compare their lists.
impl Eq for Past {}

impl Past {
    /// How the run goes on, for the user; none at t = 0.
    pub fn in_words(&self) -> Option<String> {
        let particles = match (self.ids.is_empty(), self.displacements.is_empty()) {
            (false, false) => "its particles keep their ids and displacements",
            (false, true) => "its particles keep their ids, and have no usable displacements, so those start at 0",
            (true, false) => "its particles keep their displacements, and have no distinct ids, so they get new ones",
            (true, true) => "its particles have no usable ids or displacements, so those start anew",
        };
        let time = self.time;
        (time > 0.0).then(|| format!("The sample goes on from t = {time}, and times count from there; {particles}."))
    }
}

impl InitialSample {
    /// These occupied sites at t = 0, as an edit of this sample after it has run for so long. If the
    /// sample has used some picks, the edit gets those of another batch, so that none is replayed.
    #[cfg(feature = "gui")]
    pub fn edited(&self, occupied: Vec<bool>, elapsed: f64) -> Self {
        let batch = match self {
            Self::Replica(_) if elapsed == 0.0 => 0,
            Self::Replica(number) => (number / BATCH_REPLICAS) as u32 + 1,
            Self::Given(_, past) => past.batch.wrapping_add(u32::from(past.time + elapsed > 0.0)),
        };
        Self::Given(Arc::new(occupied), Arc::new(Past { batch, ..Past::default() }))
    }
}

/// One replica, and all of its hops since its start.
#[derive(Debug)]
pub struct Watched {
    model: Model,
    key: BatchKey,
    past: Arc<Past>,
    kernel: Kernel,
    pub replica: Replica,
    pub hops: HopLog,
}

impl Watched {
    /// `graph` is the model's at this seed.
    pub fn new(model: Model, seed: u64, graph: Arc<Graph>, initial: &InitialSample, cancel: &Cancel) -> Result<Self> {
        let (key, occupied, past) = match initial {
            InitialSample::Replica(number) => {
                let key = BatchKey { seed, batch: (number / BATCH_REPLICAS) as u32 };
                let occupied = key.fill_replica(&model, number % BATCH_REPLICAS, cancel)?;
                (key, Arc::new(occupied), Arc::default())
            }
            InitialSample::Given(occupied, past) => {
                (BatchKey { seed, batch: past.batch }, Arc::clone(occupied), Arc::clone(past))
            }
        };
        let replica = Replica::new(&model, graph, key, &occupied, past.time, cancel)?;
        Ok(Self { model, key, past, kernel: Kernel::best(), hops: HopLog::new(replica.crowds()), replica })
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn seed(&self) -> u64 {
        self.key.seed
    }

    /// The batch whose picks it makes.
    pub fn batch(&self) -> u32 {
        self.key.batch
    }

    pub fn past(&self) -> &Past {
        &self.past
    }

    pub fn graph(&self) -> &Arc<Graph> {
        self.replica.graph()
    }

    pub fn clock(&self) -> &ReplicaClock {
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
