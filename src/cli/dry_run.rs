//! What a run or a sweep would find frozen, and what it would cost.

use std::time::{Duration, Instant};

use super::verdict;
use crate::error::{Cancel, Result};
use crate::files::results::Record;
use crate::formatting::{bytes, counted, duration, significant};
use crate::run::{Frozen, Machine, Plan, Timing};
use crate::study::WorkLeft;

/// To stay quick, a forecast culls only so many sites of whole batches, but at least one batch of each point.
const SITES_CULLED: usize = 1 << 22;
/// However small the graph is, a batch takes some time.
const MOST_BATCHES_CULLED: usize = 64;

/// The forecast in words, and for JSON.
pub fn forecast(own: &[WorkLeft], machine: &Machine, cancel: &Cancel) -> Result<(String, Record)> {
    let trial = Duration::from_secs_f64((4.0 / own.len() as f64).clamp(0.05, 0.6));
    let mut text = String::new();
    let mut points = Vec::new();
    let mut culled = Vec::new();
    let mut total = 0.0;
    let mut memory = 0;
    for left @ WorkLeft { plan, starts, .. } in own {
        let culled_batches =
            (SITES_CULLED / (own.len() * plan.model.sites())).clamp(1, MOST_BATCHES_CULLED.min(plan.batches as usize));
        let began = Instant::now();
        let frozen = Frozen::of_plan(&Plan { batches: culled_batches as u32, ..*plan }, machine, cancel)?;
        culled.push((*plan, frozen.shares()));
        let seconds_to_cull_a_batch = began.elapsed().as_secs_f64() / culled_batches.div_ceil(machine.threads()) as f64;
        let mut timing = Timing::measure(plan, machine, trial, cancel)?;
        if plan.until.is_none() && frozen.shares().may_prevent_the_end() {
            timing.end = Plan::TIME_LIMIT;
        }
        timing.end = left.end.unwrap_or(timing.end);
        let batches = starts.len();
        let time_left: f64 = starts.iter().map(|start| (timing.end.time() - start).max(0.0)).sum();
        let share_left = time_left / timing.end.time() / batches.max(1) as f64;
        let seconds_on = |threads: usize| {
            share_left * timing.seconds(plan, batches, threads)
                + seconds_to_cull_a_batch * batches.div_ceil(threads) as f64
        };
        let seconds = seconds_on(machine.threads());
        // Threads that one point leaves idle take batches of the next, so only the last point has idle threads.
        total += if Some(left) == own.last() { seconds } else { seconds_on(1) / machine.threads() as f64 };
        memory = memory.max(Machine::memory_for(plan, machine.threads(), own.len()));
        let end =
            format!("{}t = {}", if plan.until.is_some() { "" } else { "about " }, significant(timing.end.time(), 3));
        text += &format!("{}: {}; {} to reach {end}\n", plan.model, frozen.shares().finding(), duration(seconds));
        points.push(
            Record::default()
                .with_model(&plan.model)
                .with_frozen(&frozen)
                .with("t_end", timing.end.time())
                .with("seconds", seconds),
        );
    }
    verdict::on_points(&culled, machine, cancel, |line| text += &format!("{line}\n"))?;
    let threads = counted(machine.threads(), "thread", "threads");
    text += &format!(
        "\nThe work will take about {} on {threads} ({}), and needs {} of memory.\n",
        duration(total),
        machine.kernel.name(),
        bytes(memory)
    );
    let is_rough = own.iter().any(|left| left.end.is_none());
    if is_rough && !culled.iter().all(|(_, frozen)| frozen.may_prevent_the_end()) {
        text += "The end time is only a guess from the first part of C(t). For a better forecast, give --until.\n";
    }
    let record = Record::versioned().with("seconds", total).with("rough", is_rough).with("memory_bytes", memory);
    Ok((text, record.with("threads", machine.threads()).with("kernel", machine.kernel.name()).with("points", points)))
}
