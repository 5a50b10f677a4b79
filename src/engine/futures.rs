//! 512 futures of one sample: the same start in every replica, and different noise.
//!
//! Replicas that start alike and share their picks would stay alike. So bonds are picked at 2^k times the usual
//! rate, and each replica accepts a pick only if k coins of its own agree. A thinned Poisson process is a Poisson
//! process, so each replica has exactly the model's dynamics, for any k that depends on time alone.

use std::sync::Arc;

use super::blocks::Pick;
use super::coins::{MOST_COINS, Tosses};
use super::picks::{LOOK_AHEAD, Picks};
use super::pins::Kept;
use super::swap::{Thinning, Variant, apply_picks};
use super::{BatchKey, Clock, Kernel, Plane, RunningBatch, Tick, Wiring};
use crate::error::Result;
use crate::model::Realisation;

/// The number of coins, and the index of the last tick that has so many: t = 4, 8, 16, 32 and 126.
///
/// The replicas choose from the same picks, which ties them together most at short times, so those have most
/// coins. By t = 126 the replicas differ wherever anything moves, and one pick then does different things in each.
/// Coins after that would double the time, and would not lower the errors.
const SCHEDULE: [(u32, usize); 5] = [(5, 26), (4, 29), (3, 32), (2, 35), (1, 41)];
const _: () = assert!(SCHEDULE[0].0 <= MOST_COINS);

#[derive(Debug)]
pub struct FutureBatch {
    realisation: Realisation,
    wiring: Arc<Wiring>,
    clock: Clock,
    source: Picks,
    tosses: Tosses,
    kept_picks: Kept<Pick>,
    kept_tosses: Kept<u64>,
    words: Plane,
    /// Set where a free site still holds the particle that it held at the start, which has never left.
    unmoved: Plane,
    picks: u64,
}

impl FutureBatch {
    /// One batch of the futures of the `occupied` sites. The key's seed is a [seed of futures](BatchKey::seed_of_futures).
    pub fn new(realisation: Realisation, wiring: Arc<Wiring>, occupied: &[bool], key: BatchKey) -> Result<Self> {
        let mut words = Plane::zeroed(occupied.len())?;
        for (word, &here) in words.iter_mut().zip(occupied) {
            word.fill(if here { u64::MAX } else { 0 });
        }
        Ok(Self {
            clock: Clock::faster(occupied.len(), key, |tick| f64::from(1 << coins_before(tick))),
            source: Picks::new(wiring.graph(), key),
            tosses: Tosses::new(key),
            kept_picks: Kept::default(),
            kept_tosses: Kept::default(),
            unmoved: Plane::free_particles(&words, &realisation)?,
            realisation,
            words,
            picks: 0,
            wiring,
        })
    }

    /// The mean number of picks by this time, over that of one replica in a unit of time.
    #[cfg(any(feature = "gui", test))]
    pub fn cost_until(time: f64) -> f64 {
        let mut cost = time;
        let mut begins = 0.0;
        for (coins, last) in SCHEDULE {
            let ends = Tick::at(last).time().min(time);
            cost += (ends - begins) * f64::from((1 << coins) - 1);
            begins = ends;
        }
        cost
    }

    pub fn words(&self) -> &Plane {
        &self.words
    }

    pub fn unmoved(&self) -> &Plane {
        &self.unmoved
    }

    pub fn picks(&self) -> u64 {
        self.picks
    }

    pub fn picks_by(&self, time: f64) -> u64 {
        self.clock.poisson_picks_by(time)
    }

    /// The number of coins for the pick of this number, and the number of the first pick that has fewer.
    pub(super) fn coins_of(&self, pick: u64) -> (u32, u64) {
        let mut stages = SCHEDULE.into_iter().map(|(coins, last)| (coins, self.clock.picks_at(Tick::at(last))));
        stages.find(|&(_, end)| pick < end).unwrap_or((0, u64::MAX))
    }

    /// Makes the picks up to number `target`, but at most a stride of them.
    pub fn stride_towards(&mut self, target: u64, kernel: Kernel) {
        let end = target.clamp(self.picks, self.picks + RunningBatch::STRIDE);
        while self.picks < end {
            let (coins, end_of_stage) = self.coins_of(self.picks);
            let pins = self.realisation.pins();
            let drawn = self.source.stretch(self.picks, end.min(end_of_stage), kernel);
            let tosses = if coins > 0 { self.tosses.from(self.picks) } else { &[] };
            self.picks += (drawn.len() - LOOK_AHEAD) as u64;
            let tosses = self.kept_tosses.of_free_picks(pins, drawn, tosses);
            let bonds = self.kept_picks.free_picks(pins, drawn);
            let variant = Variant::Futures(Thinning { coins, tosses, unmoved: &mut self.unmoved });
            apply_picks(&mut self.words, variant, &self.wiring, self.realisation.neighbour_limit(), bonds, kernel);
        }
    }
}

/// The number of coins of the picks that lead up to this tick.
fn coins_before(tick: Tick) -> u32 {
    SCHEDULE.into_iter().find(|&(_, last)| tick.index() <= last).map_or(0, |(coins, _)| coins)
}
