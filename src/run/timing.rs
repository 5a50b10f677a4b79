//! What a run will cost, from a short trial of it.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{FrozenShares, Machine, Plan};
use crate::engine::{BATCH_REPLICAS, Plane, RunningBatch, Tick, Wiring, origin_steps_through};
use crate::error::{Cancel, Result};

/// The time that one plan takes on one machine.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    graph_seconds: f64,
    fill_seconds: f64,
    /// The time to measure once.
    tick_seconds: f64,
    /// The time to simulate one unit of t.
    unit_seconds: f64,
    /// Where the trial suggests that the run will end.
    pub end: Tick,
}

impl Timing {
    /// Runs a batch on every thread at once, as the run will, for about `trial`.
    pub fn measure(plan: &Plan, machine: &Machine, trial: Duration, cancel: &Cancel) -> Result<Self> {
        let began = Instant::now();
        let wiring = Arc::new(Wiring::new(plan.graph(0, cancel)?, cancel)?);
        let graph_seconds = began.elapsed().as_secs_f64();
        let trials = machine.pool.on_every_thread(|thread| {
            let began = Instant::now();
            let key = plan.key(thread as u32);
            let start = key.fill(&plan.model, cancel)?;
            let mut batch = RunningBatch::new(&plan.model, Arc::clone(&wiring), key, Plane::copy_of(&start)?, 0)
                .with_history(plan.new_history(&start)?);
            let fill_seconds = began.elapsed().as_secs_f64();
            let mut picking = Duration::ZERO;
            let mut measuring = Duration::ZERO;
            let mut correlations = Vec::new();
            while correlations.is_empty() || picking + measuring < trial {
                cancel.check()?;
                let began = Instant::now();
                let target = batch.clock().picks_at(Tick::at(correlations.len()));
                batch.stride_towards(target, machine.kernel);
                picking += began.elapsed();
                if batch.picks() == target {
                    let began = Instant::now();
                    let sums =
                        plan.sums(machine.kernel, batch.graph(), &start, batch.words(), batch.history(), cancel)?;
                    correlations.push(plan.model.overlap(sums.shared as f64 / BATCH_REPLICAS as f64));
                    measuring += began.elapsed();
                }
            }
            Ok(Self {
                graph_seconds,
                fill_seconds,
                tick_seconds: measuring.as_secs_f64() / correlations.len() as f64,
                unit_seconds: picking.as_secs_f64() / batch.time(),
                end: plan.until.unwrap_or_else(|| likely_end(&correlations, None)),
            })
        });
        // On a shared machine one thread may have had a core to itself and another half of one.
        let trials = trials.into_iter().collect::<Result<Vec<Self>>>()?;
        let mean = |part: fn(&Self) -> f64| trials.iter().map(part).sum::<f64>() / trials.len() as f64;
        Ok(Self {
            fill_seconds: mean(|trial| trial.fill_seconds),
            tick_seconds: mean(|trial| trial.tick_seconds),
            unit_seconds: mean(|trial| trial.unit_seconds),
            ..trials[0]
        })
    }

    /// For so many batches of a plan with the trial's model and observables, shared out among so many threads.
    pub fn seconds(&self, plan: &Plan, batches: usize, threads: usize) -> f64 {
        let steps = if plan.time_average { origin_steps_through(self.end).len() } else { 0 };
        let measuring = self.tick_seconds * (self.end.index() + 1 + steps) as f64;
        let rounds = batches.div_ceil(threads) as f64;
        let graphs = if plan.vary_graph { rounds } else { 1.0 };
        graphs * self.graph_seconds + rounds * (self.fill_seconds + measuring + self.unit_seconds * self.end.time())
    }
}

/// Where a run with no set end will stop, given C at its ticks so far and what is frozen.
///
/// The last half decade is continued as a stretched exponential. A glass seen early looks more
/// stretched than it turns out to be, so this is a rough guess, and on the long side.
pub fn likely_end(correlations: &[f64], frozen: Option<FrozenShares>) -> Tick {
    if let Some(tick) = correlations.iter().position(|&c| c < Plan::RELAXED_BELOW) {
        return Tick::at(tick).min(Plan::TIME_LIMIT);
    }
    if frozen.is_some_and(|frozen| frozen.may_prevent_the_end()) {
        return Plan::TIME_LIMIT;
    }
    let [.., earlier, _, _, _, _, latest] = *correlations else { return Plan::TIME_LIMIT };
    let decay = |c: f64| (-c.ln()).ln();
    let ticks_left = 5.0 * (decay(Plan::RELAXED_BELOW) - decay(latest)) / (decay(latest) - decay(earlier));
    if ticks_left > 0.0 {
        Tick::at(correlations.len() + ticks_left.min(200.0) as usize).min(Plan::TIME_LIMIT)
    } else {
        Plan::TIME_LIMIT
    }
}
