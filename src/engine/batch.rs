//! 512 replicas that share a graph and a sequence of picks.

use std::sync::Arc;

use super::picks::{LOOK_AHEAD, Picks};
use super::pins::Pins;
use super::swap::{Variant, apply_picks};
use super::{BatchKey, Clock, History, Kernel, Plane, Wiring};
use crate::model::{Graph, Model};

/// A batch's whole state is its words, the number of picks that it has made, and any history or pinned sites.
#[derive(Debug)]
pub struct RunningBatch {
    wiring: Arc<Wiring>,
    neighbour_limit: u32,
    clock: Clock,
    source: Picks,
    words: Plane,
    picks: u64,
    history: Option<History>,
    /// None until a site is pinned.
    pins: Option<Pins>,
}

impl RunningBatch {
    /// Picks that take about a millisecond in cache: how far to go before the caller checks its deadline.
    pub const STRIDE: u64 = 1 << 16;

    /// The batch whose replicas are `words` after so many `picks`.
    pub fn new(model: &Model, wiring: Arc<Wiring>, key: BatchKey, words: Plane, picks: u64) -> Self {
        let clock = Clock::new(model.sites(), key);
        let source = Picks::new(wiring.graph(), key);
        let neighbour_limit = model.neighbour_limit();
        Self { wiring, neighbour_limit, clock, source, words, picks, history: None, pins: None }
    }

    /// With its words taken as those at this time.
    pub fn at_time(self, time: f64) -> Self {
        Self { picks: self.clock.picks_by(time), ..self }
    }

    /// Takes the picks of another key. It must have made none yet.
    pub fn change_key(&mut self, key: BatchKey) {
        self.clock = Clock::new(self.graph().sites(), key);
        self.source = Picks::new(self.graph(), key);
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

    pub fn words_mut(&mut self) -> &mut Plane {
        &mut self.words
    }

    /// From now on, no bond at this site swaps in any replica.
    pub fn pin(&mut self, site: usize) {
        let graph = self.wiring.graph();
        self.pins.get_or_insert_with(|| Pins::none(graph)).pin(graph, site);
    }

    /// In rising order.
    pub fn pinned_sites(&self) -> Vec<usize> {
        self.pins.as_ref().map_or_else(Vec::new, Pins::sites)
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
            let drawn = self.source.stretch(self.picks, end, kernel);
            self.picks += (drawn.len() - LOOK_AHEAD) as u64;
            let bonds = self.pins.as_mut().map_or(drawn, |pins| pins.without_pinned_bonds(drawn));
            let variant = self
                .history
                .as_mut()
                .map_or(Variant::Plain, |history| Variant::Recorded(history.recorder(bonds.len())));
            apply_picks(&mut self.words, variant, &self.wiring, self.neighbour_limit, bonds, kernel);
        }
    }
}
