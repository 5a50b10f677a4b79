//! The sample from which futures start.

use std::sync::Arc;

use crate::engine::{BatchKey, FutureBatch, Wiring};
use crate::error::{Cancel, Error, Result};
use crate::formatting::percent;
use crate::model::{FreeSites, Model, Realisation};
use crate::run::{Frozen, FrozenShares, Verdict, Watched};

/// The sample whose futures are wanted.
#[derive(Debug)]
pub struct FutureStart {
    pub model: Model,
    /// The seed, and the batch whose picks the sample itself makes.
    pub key: BatchKey,
    pub occupied: Vec<bool>,
    /// For each site, whether it holds a particle that is not pinned.
    pub free_particles: Vec<bool>,
    pub free: FreeSites,
    /// Of this sample alone.
    pub frozen: FrozenShares,
    pub realisation: Realisation,
    wiring: Arc<Wiring>,
}

impl FutureStart {
    /// The watched replica as it is now.
    pub fn of(watched: &Watched, cancel: &Cancel) -> Result<Self> {
        watched.model().check_equilibrium("a map of futures")?;
        let realisation = watched.realisation().clone();
        let crowds = watched.replica.crowds();
        let occupied = crowds.occupied();
        let free = watched.free_sites();
        if !free.can_change() {
            return Err(Error::input(
                "the pins leave no free particle or no free hole, so the sample has only one future",
            ));
        }
        Ok(Self {
            model: *watched.model(),
            key: watched.key(),
            free_particles: (0..occupied.len()).map(|site| crowds.has_free_particle(site)).collect(),
            occupied,
            free,
            frozen: Frozen::of(&[watched.sample().census(cancel)?]).shares(),
            realisation,
            wiring: Arc::new(Wiring::new(Arc::clone(watched.graph()), cancel)?),
        })
    }

    /// The batch of futures of this number, at t = 0.
    pub(super) fn batch(&self, number: u32) -> Result<FutureBatch> {
        let key = BatchKey { seed: self.key.seed_of_futures(), batch: number };
        FutureBatch::new(self.realisation.clone(), Arc::clone(&self.wiring), &self.occupied, key)
    }

    /// What the user should know before the work, if C has a floor.
    pub fn warning(&self) -> Option<String> {
        let frozen = percent(self.frozen.frozen_fraction);
        let floor = self.frozen.floor_in_words();
        let level = if self.frozen.is_floor_from_pieces() {
            format!("the sample is in separate pieces, which keep their particles, and so keep C near {floor} or above")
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
