//! Batches of futures that go through the same times together.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use web_time::Instant;

use super::sums::FutureSums;
use crate::engine::{BatchKey, FutureBatch, Wiring};
use crate::error::{Cancel, Result};
use crate::formatting::percent;
use crate::measure::FutureCounts;
use crate::model::Model;
use crate::run::{Frozen, FrozenShares, Machine, Plan, Verdict, Watched};

/// The sample whose futures are wanted.
#[derive(Debug)]
pub struct FutureStart {
    pub model: Model,
    pub seed: u64,
    pub occupied: Vec<bool>,
    /// Of this sample alone.
    pub frozen: FrozenShares,
    seed_of_futures: u64,
    wiring: Arc<Wiring>,
}

impl FutureStart {
    /// The watched replica as it is now.
    pub fn of(watched: &Watched, cancel: &Cancel) -> Result<Self> {
        let model = *watched.model();
        Ok(Self {
            model,
            seed: watched.seed(),
            occupied: watched.replica.crowds().occupied(),
            frozen: Frozen::of(&Plan::new(model), &[watched.sample().census(&model, cancel)?]).shares(),
            seed_of_futures: watched.key().seed_of_futures(),
            wiring: Arc::new(Wiring::new(Arc::clone(watched.graph()), cancel)?),
        })
    }

    /// What the user should know before the work, if C has a floor.
    pub fn warning(&self) -> Option<String> {
        let frozen = percent(self.frozen.frozen_fraction);
        let floor = self.frozen.floor_in_words();
        let level = if self.frozen.is_floor_from_pieces() {
            format!("the graph is in separate pieces, which keep their particles, and so keep C near {floor} or above")
        } else {
            format!("{frozen} of this sample's particles are frozen, and keep its C near {floor} or above")
        };
        match self.frozen.verdict() {
            Verdict::NothingFrozen | Verdict::Trace => None,
            Verdict::LevelsOff => Some(level),
            Verdict::NeverRelaxes => Some(format!("{level}, so it will never fall to 1/e")),
        }
    }
}

/// Some batches of the futures of one start. All are in memory, at 128 bytes a site each.
#[derive(Debug)]
pub struct FutureGroup(Vec<FutureBatch>);

impl FutureGroup {
    /// The batches are counted from 0.
    pub fn new(start: &FutureStart, batches: Range<u32>, cancel: &Cancel) -> Result<Self> {
        let limit = start.model.neighbour_limit();
        let batch = |batch: u32| {
            cancel.check()?;
            let key = BatchKey { seed: start.seed_of_futures, batch };
            FutureBatch::new(Arc::clone(&start.wiring), limit, &start.occupied, key)
        };
        batches.map(batch).collect::<Result<_>>().map(Self)
    }

    /// Takes every batch towards a `time` that none has passed, for about so long. Returns the picks that are left to make.
    pub fn advance(&mut self, time: f64, machine: &Machine, longest: Duration, cancel: &Cancel) -> Result<u64> {
        let deadline = Instant::now() + longest;
        let picks_left = self.for_each_batch(machine, |batch| {
            let target = batch.picks_by(time);
            while batch.picks() < target && !cancel.is_cancelled() && Instant::now() < deadline {
                batch.stride_towards(target, machine.kernel);
            }
            target - batch.picks()
        });
        cancel.check().map(|()| picks_left.iter().sum())
    }

    /// Adds the batches, as they are now, to the sums of the batches before them.
    pub fn add_to(&mut self, sums: &mut FutureSums, start: &FutureStart, machine: &Machine) {
        let counts = self.for_each_batch(machine, |batch| FutureCounts::of(batch, &start.occupied, machine.kernel));
        counts.iter().for_each(|counts| sums.add(counts));
    }

    /// Does the work on the machine's threads, and gives its results in the order of the batches.
    fn for_each_batch<T: Send>(&mut self, machine: &Machine, work: impl Fn(&mut FutureBatch) -> T + Sync) -> Vec<T> {
        let waiting = Mutex::new(self.0.iter_mut().enumerate());
        let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
        let of_threads = machine
            .pool
            .on_every_thread(|_| Vec::from_iter(std::iter::from_fn(&next).map(|(index, batch)| (index, work(batch)))));
        let mut results = Vec::from_iter(of_threads.into_iter().flatten());
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
