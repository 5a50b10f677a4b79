//! The sample from which futures start.

use std::sync::Arc;

use crate::engine::{BatchKey, FutureBatch, Wiring};
use crate::error::{Cancel, Result};
use crate::formatting::percent;
use crate::model::Model;
use crate::run::{Frozen, FrozenShares, Plan, Verdict, Watched};

/// The sample whose futures are wanted.
#[derive(Debug)]
pub struct FutureStart {
    pub model: Model,
    /// The seed, and the batch whose picks the sample itself makes.
    pub key: BatchKey,
    pub occupied: Vec<bool>,
    /// Of this sample alone.
    pub frozen: FrozenShares,
    wiring: Arc<Wiring>,
}

impl FutureStart {
    /// The watched replica as it is now.
    pub fn of(watched: &Watched, cancel: &Cancel) -> Result<Self> {
        let model = *watched.model();
        Ok(Self {
            model,
            key: watched.key(),
            occupied: watched.replica.crowds().occupied(),
            frozen: Frozen::of(&Plan::new(model), &[watched.sample().census(&model, cancel)?]).shares(),
            wiring: Arc::new(Wiring::new(Arc::clone(watched.graph()), cancel)?),
        })
    }

    /// The batch of futures of this number, at t = 0.
    pub(super) fn batch(&self, number: u32) -> Result<FutureBatch> {
        let key = BatchKey { seed: self.key.seed_of_futures(), batch: number };
        FutureBatch::new(Arc::clone(&self.wiring), self.model.neighbour_limit(), &self.occupied, key)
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
