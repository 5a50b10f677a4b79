//! 512 replicas that share a graph and a sequence of picks.

use std::sync::Arc;

use super::picks::{LOOK_AHEAD, Picks};
use super::swap::apply_picks;
use super::{BatchKey, Clock, History, Kernel, Plane, Wiring};
use crate::model::{Graph, Model};

/// A batch's whole state is its words, the number of picks that it has made, and any history.
#[derive(Debug)]
pub struct Batch {
    wiring: Arc<Wiring>,
    neighbour_limit: u32,
    clock: Clock,
    source: Picks,
    words: Plane,
    picks: u64,
    history: Option<History>,
}

impl Batch {
    /// Picks that take about a millisecond in cache: how far to go before the caller checks its deadline.
    pub const STRIDE: u64 = 1 << 16;

    /// The batch whose replicas are `words` after so many `picks`.
    pub fn new(model: &Model, wiring: Arc<Wiring>, key: BatchKey, words: Plane, picks: u64) -> Self {
        let clock = Clock::new(model.sites(), key);
        let source = Picks::new(wiring.graph(), key);
        Self { wiring, neighbour_limit: model.neighbour_limit(), clock, source, words, picks, history: None }
    }

    /// With the history of its picks so far, which it then keeps up.
    pub fn with_history(self, history: Option<History>) -> Self {
        Self { history, ..self }
    }

    pub fn history(&self) -> Option<&History> {
        self.history.as_ref()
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
    pub fn stride_towards(&mut self, target: u64, kernel: Kernel) {
        let end = target.clamp(self.picks, self.picks + Self::STRIDE);
        while self.picks < end {
            let bonds = self.source.stretch(self.picks, end, kernel);
            self.picks += (bonds.len() - LOOK_AHEAD) as u64;
            apply_picks(&mut self.words, self.history.as_mut(), &self.wiring, self.neighbour_limit, bonds, kernel);
        }
    }
}
