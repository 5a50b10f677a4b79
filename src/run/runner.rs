//! Advancing runs in short legs. Between legs nothing moves, so whoever drives them can draw,
//! store or drop them; the command line and the window differ only in what they do there.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::forecast::likely_end;
use super::{Curves, Ending, Machine, Plan, Shard};
use crate::engine::{BATCH_REPLICAS, Batch, Kernel, Plane, Tick, Wiring};
use crate::error::{Cancel, Result};
use crate::measure::Sums;

/// A plan, or one shard of its batches, at some stage of being carried out.
#[derive(Debug)]
pub struct Run {
    shared: Shared,
    slots: Vec<Slot>,
}

#[derive(Debug)]
struct Shared {
    plan: Plan,
    shard: Shard,
    /// Built by the first batch that needs it, and dropped when the run is finished.
    wiring: Mutex<Option<Arc<Wiring>>>,
    /// The index of the last tick, which falls once if the first batch relaxes.
    last_tick: AtomicUsize,
}

/// One batch of a run.
#[derive(Debug)]
pub struct Slot {
    pub batch: u32,
    /// Its sums at each tick so far.
    pub tally: Vec<Sums>,
    pub state: State,
}

#[derive(Debug)]
pub enum State {
    /// No replicas are held. If more ticks are wanted, the batch is run from t = 0.
    Idle,
    /// Read from a checkpoint, and not yet taken up again.
    Stored {
        words: Plane,
        picks: u64,
    },
    Live {
        batch: Batch,
        start: Plane,
    },
}

impl State {
    /// The replicas and their count of picks, if any are held.
    pub fn held(&self) -> Option<(&Plane, u64)> {
        match self {
            Self::Idle => None,
            Self::Stored { words, picks } => Some((words, *picks)),
            Self::Live { batch, .. } => Some((batch.words(), batch.picks())),
        }
    }
}

impl Run {
    pub fn new(plan: Plan, shard: Shard) -> Self {
        Self::resumed(plan, shard, Vec::new())
    }

    /// Takes over the slots of an earlier run of the same model and seed, in any order.
    pub fn resumed(plan: Plan, shard: Shard, earlier: Vec<Slot>) -> Self {
        let batches = (0..plan.batches).filter(|&batch| shard.holds(batch as usize));
        let mut slots: Vec<Slot> = batches.map(|batch| Slot { batch, tally: Vec::new(), state: State::Idle }).collect();
        for slot in earlier {
            if let Ok(index) = slots.binary_search_by_key(&slot.batch, |slot| slot.batch) {
                slots[index] = slot;
            }
        }
        let last_tick = AtomicUsize::new(plan.until.unwrap_or(Plan::TIME_LIMIT).index());
        let shared = Shared { plan, shard, wiring: Mutex::default(), last_tick };
        slots.iter().for_each(|slot| shared.end_if_relaxed(slot));
        Self { shared, slots }
    }

    pub fn plan(&self) -> &Plan {
        &self.shared.plan
    }

    pub fn shard(&self) -> Shard {
        self.shared.shard
    }

    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    pub fn into_slots(self) -> Vec<Slot> {
        self.slots
    }

    pub fn is_finished(&self) -> bool {
        self.slots.iter().all(|slot| self.has_finished(slot))
    }

    pub fn has_finished(&self, slot: &Slot) -> bool {
        self.shared.has_finished(slot)
    }

    /// Where and why the run ends, once that is known.
    pub fn end(&self) -> Option<(Tick, Ending)> {
        let last = self.shared.last_tick();
        if self.plan().until.is_some() {
            return Some((last, Ending::Until));
        }
        let relaxed = self.shared.is_relaxed(self.slots.first()?.tally.get(last.index())?);
        Some((last, if relaxed { Ending::Relaxed } else { Ending::TimeLimit }))
    }

    /// C(t) of the first batch alone, as far as it has come.
    pub fn first_correlations(&self) -> Vec<f64> {
        self.slots.iter().take(1).flat_map(|slot| &slot.tally).map(|sums| self.shared.correlation(sums)).collect()
    }

    /// Where the run ends or, until that is known, a rough guess.
    pub fn likely_end(&self) -> Tick {
        self.end().map_or_else(|| likely_end(&self.first_correlations()), |(tick, _)| tick)
    }

    /// The mean number of picks that one batch needs to reach `tick`.
    pub fn picks_to(&self, tick: Tick) -> f64 {
        tick.time() * self.plan().model.sites() as f64 / 2.0
    }

    /// The picks made so far that will not have to be made again.
    pub fn picks_done(&self) -> f64 {
        let whole = self.picks_to(self.shared.last_tick());
        let done = |slot: &Slot| match slot.state.held() {
            _ if self.has_finished(slot) => whole,
            held => held.map_or(0.0, |(_, picks)| whole.min(picks as f64)),
        };
        self.slots.iter().map(done).sum()
    }

    /// The statistics of the finished batches or, while there are none, of those furthest along.
    pub fn curves(&self) -> Curves {
        let full = self.shared.last_tick().index() + 1;
        let furthest = self.slots.iter().map(|slot| slot.tally.len()).max().unwrap_or(0);
        let enough = if furthest >= full { full } else { furthest.saturating_sub(2).max(1) };
        let tallies: Vec<&[Sums]> =
            self.slots.iter().map(|slot| &slot.tally[..]).filter(|tally| tally.len() >= enough).collect();
        let ticks = tallies.iter().map(|tally| tally.len().min(full)).min().unwrap_or(0);
        Curves::of(self.plan(), &tallies, ticks)
    }

    /// Frees the memory of whatever is finished.
    fn release(&mut self) {
        for slot in self.slots.iter_mut().filter(|slot| self.shared.has_finished(slot)) {
            slot.state = State::Idle;
        }
        if self.is_finished() {
            self.shared.wiring = Mutex::default();
        }
    }
}

/// Works on the runs for about `leg`, earlier runs and lower batches first.
///
/// That order puts the batches that the last leg left half done at the head of the next, so no
/// more of them are in memory than there are threads. After an error the runs are still whole.
pub fn advance<'a>(
    runs: impl IntoIterator<Item = &'a mut Run>,
    machine: &Machine,
    leg: Duration,
    cancel: &Cancel,
) -> Result<()> {
    let deadline = Instant::now() + leg;
    let mut runs: Vec<&mut Run> = runs.into_iter().collect();
    let tasks = runs.iter_mut().flat_map(|run| {
        let Run { shared, slots } = &mut **run;
        let shared = &*shared;
        slots.iter_mut().filter(|slot| !shared.has_finished(slot)).map(move |slot| (shared, slot))
    });
    let tasks = Mutex::new(tasks);
    let next_task = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    let outcomes = machine.pool.broadcast(|_| {
        while let Some((shared, slot)) = next_task() {
            shared.work(slot, machine.kernel, deadline, cancel)?;
            if Instant::now() >= deadline {
                break;
            }
        }
        Ok(())
    });
    runs.into_iter().for_each(Run::release);
    outcomes.into_iter().collect()
}

impl Shared {
    fn last_tick(&self) -> Tick {
        Tick::at(self.last_tick.load(Ordering::Relaxed))
    }

    fn has_finished(&self, slot: &Slot) -> bool {
        slot.tally.len() > self.last_tick().index()
    }

    fn correlation(&self, sums: &Sums) -> f64 {
        self.plan.model.overlap(sums.shared as f64 / BATCH_REPLICAS as f64)
    }

    fn is_relaxed(&self, sums: &Sums) -> bool {
        self.correlation(sums) < Plan::RELAXED_BELOW
    }

    fn end_if_relaxed(&self, slot: &Slot) {
        if self.plan.until.is_none()
            && slot.batch == 0
            && let Some(tick) = slot.tally.iter().position(|sums| self.is_relaxed(sums))
        {
            self.last_tick.fetch_min(tick, Ordering::Relaxed);
        }
    }

    fn wiring(&self, cancel: &Cancel) -> Result<Arc<Wiring>> {
        let mut wiring = self.wiring.lock().unwrap_or_else(PoisonError::into_inner);
        let built = match wiring.take() {
            Some(built) => built,
            None => Arc::new(Wiring::build(&self.plan.model, self.plan.seed, cancel)?),
        };
        Ok(Arc::clone(wiring.insert(built)))
    }

    fn take_up(&self, slot: &mut Slot, cancel: &Cancel) -> Result<()> {
        let (model, key) = (&self.plan.model, self.plan.key(slot.batch));
        let (wiring, start) = (self.wiring(cancel)?, key.fill(model, cancel)?);
        let (words, picks) = match std::mem::replace(&mut slot.state, State::Idle) {
            State::Stored { words, picks } => (words, picks),
            _ => (Plane::copy_of(&start)?, 0),
        };
        slot.state = State::Live { batch: Batch::new(model, wiring, key, words, picks), start };
        Ok(())
    }

    /// Advances one batch by at least a step, and on until it is finished or the time is up.
    fn work(&self, slot: &mut Slot, kernel: Kernel, deadline: Instant, cancel: &Cancel) -> Result<()> {
        while !self.has_finished(slot) {
            cancel.check()?;
            let State::Live { batch, start } = &mut slot.state else {
                self.take_up(slot, cancel)?;
                continue;
            };
            let target = batch.clock().picks_at(Tick::at(slot.tally.len()));
            batch.stride_towards(target, kernel, None);
            if batch.picks() >= target {
                slot.tally.push(Sums::of(kernel, start, batch.words(), self.plan.g4, cancel)?);
                self.end_if_relaxed(slot);
            }
            if Instant::now() >= deadline {
                return Ok(());
            }
        }
        slot.state = State::Idle;
        Ok(())
    }
}
