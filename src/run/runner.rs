//! Advancing runs for a short time in each call. Between two calls nothing moves, so the caller can
//! draw, store or drop them; the command line and the window differ only in what they do there.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rayon::prelude::*;
use web_time::Instant;

use super::frozen::cull_batches;
use super::timing::likely_end;
use super::{BatchState, BatchWork, Curves, Ending, FinalStates, FrozenShares, FrozenSums, Machine, Plan, Share};
use crate::engine::{Kernel, Tick, Wiring};
use crate::error::{Cancel, Result};
use crate::measure::{Sums, Tally};

/// A plan, or one shard of its batches, at some stage of being carried out.
#[derive(Debug)]
pub struct Run {
    shared: Shared,
    batches: Vec<BatchWork>,
}

#[derive(Debug)]
struct Shared {
    plan: Plan,
    shard: Share,
    /// The graph, unless each batch has its own. It is built by the first batch that needs it, and
    /// dropped when the run is finished.
    wiring: Mutex<Option<Arc<Wiring>>>,
    /// The index of the last tick. With no set end it starts at the time limit, and is lowered once, when
    /// the first batch has relaxed.
    last_tick: AtomicUsize,
    final_states: Option<Arc<dyn FinalStates>>,
}

impl Run {
    pub fn new(plan: Plan, shard: impl Into<Share>) -> Self {
        Self::resumed(plan, shard, Vec::new())
    }

    /// Takes over the batches of an earlier run of the same model and seed, in any order.
    pub fn resumed(plan: Plan, shard: impl Into<Share>, earlier: Vec<BatchWork>) -> Self {
        let shard = shard.into();
        let numbers = (0..plan.batches).filter(|&batch| shard.holds(batch as usize));
        let mut batches: Vec<BatchWork> = numbers.map(BatchWork::new).collect();
        for batch in earlier {
            if let Ok(index) = batches.binary_search_by_key(&batch.number, |batch| batch.number) {
                batches[index] = batch;
            }
        }
        let last_tick = AtomicUsize::new(plan.latest_end().index());
        let shared = Shared { plan, shard, wiring: Mutex::default(), last_tick, final_states: None };
        batches.iter().for_each(|batch| shared.end_if_relaxed(batch));
        Self { shared, batches }
    }

    /// From now on, batches leave their replicas there when they finish, and look there before they start again.
    pub fn keep_final_states_in(&mut self, states: Arc<dyn FinalStates>) {
        self.shared.final_states = Some(states);
    }

    pub fn plan(&self) -> &Plan {
        &self.shared.plan
    }

    pub fn shard(&self) -> Share {
        self.shared.shard
    }

    pub fn batches(&self) -> &[BatchWork] {
        &self.batches
    }

    pub fn into_batches(self) -> Vec<BatchWork> {
        self.batches
    }

    pub fn is_finished(&self) -> bool {
        self.batches.iter().all(|batch| self.has_finished(batch))
    }

    pub fn has_finished(&self, batch: &BatchWork) -> bool {
        self.shared.has_finished(batch)
    }

    /// Where and why the run ends, once that is known.
    pub fn end(&self) -> Option<(Tick, Ending)> {
        let last = self.shared.last_tick();
        if self.plan().has_fixed_end() {
            return Some((last, Ending::Until));
        }
        let relaxed = self.shared.is_relaxed(self.batches.first()?.tally.from_start.get(last.index())?);
        let limit = if self.plan().until.is_some() { Ending::Until } else { Ending::TimeLimit };
        Some((last, if relaxed { Ending::Relaxed } else { limit }))
    }

    /// C(t) of the first batch alone and from t = 0 alone, as far as it has come.
    pub fn first_correlations(&self) -> Vec<f64> {
        let sums = self.batches.iter().take(1).flat_map(|batch| &batch.tally.from_start);
        sums.map(|sums| self.plan().correlation_of_batch(sums)).collect()
    }

    /// Where the run ends or, until that is known, a rough guess.
    pub fn likely_end(&self) -> Tick {
        self.end().map_or_else(|| likely_end(self.plan(), &self.first_correlations(), self.frozen()), |(tick, _)| tick)
    }

    /// How much is frozen in the batches that have been culled; none while there are no such batches.
    pub fn frozen(&self) -> Option<FrozenShares> {
        let sums = Vec::from_iter(self.batches.iter().filter_map(|batch| batch.frozen));
        (!sums.is_empty()).then(|| FrozenShares::of_batches(&self.plan().model, &sums))
    }

    /// Culls the batches that have not been culled yet, on the threads of the present pool.
    fn cull(&mut self, kernel: Kernel, cancel: &Cancel) -> Result<()> {
        let unculled = Vec::from_iter(self.batches.iter_mut().filter(|batch| batch.frozen.is_none()));
        let numbers = Vec::from_iter(unculled.iter().map(|batch| batch.number));
        let sums = cull_batches(&self.shared.plan, &numbers, kernel, cancel, |census| FrozenSums::of(&census))?;
        for (batch, sums) in unculled.into_iter().zip(sums) {
            batch.frozen = Some(sums);
        }
        Ok(())
    }

    /// The mean number of picks that one batch needs to reach `tick`.
    pub fn picks_to(&self, tick: Tick) -> f64 {
        tick.time() * self.plan().model.picks_in_unit_time()
    }

    /// The picks made so far that will not have to be made again.
    pub fn picks_done(&self) -> f64 {
        let whole = self.picks_to(self.shared.last_tick());
        let is_kept =
            |batch: &BatchWork| self.shared.final_states.as_ref().is_some_and(|kept| kept.holds(batch.number));
        let done = |batch: &BatchWork| match (batch.state.in_flight(), batch.tally.ticks().checked_sub(1)) {
            _ if self.has_finished(batch) => whole,
            (Some(in_flight), _) => whole.min(in_flight.picks as f64),
            (None, Some(last)) if is_kept(batch) => whole.min(self.picks_to(Tick::at(last))),
            (None, _) => 0.0,
        };
        self.batches.iter().map(done).sum()
    }

    /// The statistics of [`Self::sums`].
    pub fn curves(&self) -> Curves {
        Curves::of(self.plan(), &self.sums().iter().map(|sums| &**sums).collect::<Vec<_>>(), self.frozen())
    }

    /// The sums at each lag of the finished batches or, while there are none, of those furthest along.
    pub fn sums(&self) -> Vec<Cow<'_, [Sums]>> {
        let full = self.shared.last_tick().index() + 1;
        let tallies = || self.batches.iter().map(|batch| &batch.tally);
        let furthest = tallies().map(Tally::ticks).max().unwrap_or(0);
        let enough = if furthest >= full { full } else { furthest.saturating_sub(2).max(1) };
        let shortest = tallies().map(Tally::ticks).filter(|&ticks| ticks >= enough).min();
        let Some(end) = shortest.map(|ticks| Tick::at(ticks.min(full) - 1)) else { return Vec::new() };
        tallies().filter(|tally| tally.reaches(end)).map(|tally| tally.through(end)).collect()
    }

    /// Frees the memory of whatever is finished.
    fn release(&mut self) {
        let end = self.end();
        for batch in self.batches.iter_mut().filter(|batch| self.shared.has_finished(batch)) {
            self.shared.drop_replicas(batch);
            if let Some((end, _)) = end {
                batch.tally.close_at(end);
            }
        }
        if self.is_finished() {
            self.shared.wiring = Mutex::default();
        }
    }
}

/// Culls all batches of the runs now, and not each one when it begins.
pub fn cull_runs<'a>(runs: impl IntoIterator<Item = &'a mut Run>, machine: &Machine, cancel: &Cancel) -> Result<()> {
    let mut runs = Vec::from_iter(runs);
    // Each run holds a graph meanwhile, and there is memory for as many graphs as threads.
    for some in runs.chunks_mut(machine.threads()) {
        machine.pool.install(|| some.par_iter_mut().try_for_each(|run| run.cull(machine.kernel, cancel)))?;
    }
    Ok(())
}

/// Works on the runs for about `duration`, earlier runs and lower batches first.
///
/// That order puts the batches that the last call left half done at the head of the next, so no
/// more of them are in memory than there are threads. If fewer batches than threads are left, the other threads help
/// with those. After an error the runs can still be stored or carried on.
pub fn advance<'a>(
    runs: impl IntoIterator<Item = &'a mut Run>,
    machine: &Machine,
    duration: Duration,
    cancel: &Cancel,
) -> Result<()> {
    let deadline = Instant::now() + duration;
    let mut runs: Vec<&mut Run> = runs.into_iter().collect();
    let unfinished = runs.iter().flat_map(|run| run.batches.iter().filter(|batch| !run.has_finished(batch)));
    let at_once = unfinished.take(machine.threads()).count();
    let tasks = runs.iter_mut().flat_map(|run| {
        let Run { shared, batches } = &mut **run;
        let shared = &*shared;
        batches.iter_mut().filter(|batch| !shared.has_finished(batch)).map(move |batch| (shared, batch))
    });
    let tasks = Mutex::new(tasks.enumerate());
    let next_task = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    let outcomes = machine.pool.on_every_thread(|_| {
        while let Some((index, (shared, batch))) = next_task() {
            let threads = machine.threads() / at_once + usize::from(index < machine.threads() % at_once);
            shared.work(batch, machine, threads, deadline, cancel)?;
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

    fn has_finished(&self, batch: &BatchWork) -> bool {
        batch.tally.reaches(self.last_tick())
    }

    fn is_relaxed(&self, sums: &Sums) -> bool {
        self.plan.correlation_of_batch(sums) < self.plan.end_level()
    }

    fn end_if_relaxed(&self, batch: &BatchWork) {
        if !self.plan.has_fixed_end()
            && batch.number == 0
            && let Some(tick) = batch.tally.from_start.iter().position(|sums| self.is_relaxed(sums))
        {
            self.last_tick.fetch_min(tick, Ordering::Relaxed);
        }
    }

    fn wiring(&self, batch: u32, cancel: &Cancel) -> Result<Arc<Wiring>> {
        let build = || Wiring::new(self.plan.graph(batch, cancel)?, cancel).map(Arc::new);
        if self.plan.vary_graph {
            return build();
        }
        let mut wiring = self.wiring.lock().unwrap_or_else(PoisonError::into_inner);
        let built = wiring.take().map_or_else(build, Ok)?;
        Ok(Arc::clone(wiring.insert(built)))
    }

    /// Offers the replicas of a finished batch as its final state, and frees them.
    fn drop_replicas(&self, batch: &mut BatchWork) {
        if let Some(states) = self.final_states.as_ref().filter(|_| batch.state.in_flight().is_some()) {
            states.keep(&self.plan, self.last_tick(), batch);
        }
        batch.state = BatchState::Idle;
    }

    /// Gives a batch that has finished an earlier run its final state back, if that was kept.
    fn fetch_replicas(&self, batch: &mut BatchWork) {
        let has_ended = batch.tally.ticks() > 0 && batch.state.in_flight().is_none();
        let states = self.final_states.as_ref().filter(|_| has_ended && !self.has_finished(batch));
        if let Some(kept) = states.and_then(|states| states.fetch(&self.plan, batch.number)) {
            batch.go_on_from(&self.plan, kept, self.last_tick());
            self.end_if_relaxed(batch);
        }
    }

    /// Advances one batch by at least a step, and on until it is finished or the time is up. It has so many `threads`.
    fn work(
        &self,
        batch: &mut BatchWork,
        machine: &Machine,
        threads: usize,
        deadline: Instant,
        cancel: &Cancel,
    ) -> Result<()> {
        cancel.check()?;
        self.fetch_replicas(batch);
        loop {
            let end = self.last_tick();
            if batch.tally.reaches(end) {
                self.drop_replicas(batch);
                // The sums can be joined only if the end is final: set by the user, or already lowered.
                if self.plan.has_fixed_end() || end < self.plan.latest_end() {
                    batch.tally.close_at(end);
                }
                return Ok(());
            }
            if batch.tally.ticks() > end.index() {
                // Its sums were joined up to a later end, and cannot be taken apart.
                *batch = BatchWork { frozen: batch.frozen, ..BatchWork::new(batch.number) };
            }
            cancel.check()?;
            let number = batch.number;
            let ticks_before = batch.tally.ticks();
            let was_live = matches!(batch.state, BatchState::Live(_));
            batch.step(&self.plan, || self.wiring(number, cancel), machine, threads, cancel)?;
            if batch.tally.ticks() > ticks_before {
                self.end_if_relaxed(batch);
            }
            if was_live && Instant::now() >= deadline {
                return Ok(());
            }
        }
    }
}
