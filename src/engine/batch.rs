//! 512 replicas that share a graph and a sequence of picks.

use std::sync::Arc;

use super::fill::fill;
use super::swap::Swaps;
use super::{Clock, Kernel, Plane, Watch, Wiring};
use crate::error::{Cancel, Result};
use crate::model::{Graph, Model};

/// Names all the randomness of one batch.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct BatchKey {
    pub seed: u64,
    pub batch: u32,
}

impl BatchKey {
    /// The replicas of this batch at t = 0.
    pub fn fill(self, model: &Model, cancel: &Cancel) -> Result<Plane> {
        fill(model, self, cancel)
    }
}

/// A batch's whole state is its words and the number of picks that it has made.
#[derive(Debug)]
pub struct Batch {
    wiring: Arc<Wiring>,
    neighbour_limit: u32,
    key: BatchKey,
    clock: Clock,
    words: Plane,
    picks: u64,
}

impl Batch {
    /// Picks that take about a millisecond in cache: how far to go between looks at the time.
    pub const STRIDE: u64 = 1 << 16;

    /// The batch whose replicas are `words` after so many `picks`.
    pub fn new(model: &Model, wiring: Arc<Wiring>, key: BatchKey, words: Plane, picks: u64) -> Self {
        let clock = Clock::new(model.sites(), key);
        Self { wiring, neighbour_limit: model.neighbour_limit(), key, clock, words, picks }
    }

    pub fn graph(&self) -> &Graph {
        self.wiring.graph()
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    pub fn words(&self) -> &Plane {
        &self.words
    }

    pub fn picks(&self) -> u64 {
        self.picks
    }

    pub fn time(&self) -> f64 {
        self.clock.time_after(self.picks)
    }

    /// Makes the picks up to number `target`, but at most a [`Self::STRIDE`] of them.
    pub fn stride_towards(&mut self, target: u64, kernel: Kernel, watch: Option<Watch>) {
        let picks = self.picks..target.clamp(self.picks, self.picks + Self::STRIDE);
        self.picks = picks.end;
        let Self { ref mut words, ref wiring, key, neighbour_limit, .. } = *self;
        Swaps { words, wiring, key, neighbour_limit, picks }.apply(kernel, watch);
    }

    /// Puts one replica back to what it was after so many picks. The others are then of no use.
    #[cfg(feature = "gui")]
    pub fn restore(&mut self, replica: usize, occupied: &[bool], picks: u64) {
        self.words.set_replica(replica, occupied);
        self.picks = picks;
    }
}
