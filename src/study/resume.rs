//! Taking up the work that is stored for a run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::layout::different_run;
use crate::engine::{BATCH_REPLICAS, Tick};
use crate::error::Result;
use crate::files::{Folder, checkpoint};
use crate::formatting::{counted, grouped, significant};
use crate::run::{BatchWork, Plan, Run, Shard};

/// A run, with all the stored work that was found for it.
pub(super) struct Resumed {
    pub run: Run,
    /// What the user should know about that.
    pub note: Option<String>,
}

/// Whether the batch finished in some earlier run: it has sums, and its replicas were dropped.
fn has_ended(batch: &BatchWork) -> bool {
    batch.tally.ticks() > 0 && batch.state.in_flight().is_none()
}

/// The batches in a folder's checkpoint and the shard that stored them, unless going on to `plan`
/// would lose some of that work.
pub(super) fn stored_work(folder: &Path, plan: &Plan) -> Result<Option<(Shard, Vec<BatchWork>)>> {
    let path = folder.join(checkpoint::NAME);
    if !path.exists() {
        return Ok(None);
    }
    let earlier = checkpoint::read(&path)?;
    if !earlier.plan().is_same_run(plan) {
        return Err(different_run(folder, &[*earlier.plan()], &[*plan]));
    }
    if let Some(last) = earlier.batches().iter().rfind(|batch| has_ended(batch) && batch.number >= plan.batches) {
        let replicas = grouped((last.number as usize + 1) * BATCH_REPLICAS);
        return Err(Folder::taken(folder, &format!("this run with {replicas} replicas, which fewer would overwrite")));
    }
    let furthest = earlier.batches().iter().filter_map(|batch| batch.tally.ticks().checked_sub(1)).max();
    let reached = Tick::at(furthest.unwrap_or(0)).min(earlier.end().map_or(Tick::LAST, |(end, _)| end));
    let shard = earlier.shard();
    let run = Run::resumed(*plan, shard, earlier.into_batches());
    if run.end().is_some_and(|(end, _)| end < reached) {
        let time = significant(reached.time(), 3);
        return Err(Folder::taken(folder, &format!("this run up to t = {time}, which a shorter one would overwrite")));
    }
    Ok(Some((shard, run.into_batches())))
}

/// Each batch goes on from where it got furthest: in its `home`, or in one of the `others`, which
/// are only read.
pub(super) fn take_up(home: &Path, others: &[PathBuf], plan: Plan, shard: Shard) -> Result<Resumed> {
    let own = match stored_work(home, &plan)? {
        Some((found, _)) if found != shard => return Err(Folder::taken(home, &format!("shard {found} of this run"))),
        found => found.map(|(_, batches)| batches),
    };
    let mut is_begun = own.is_some();
    let mut run = Run::resumed(plan, shard, own.unwrap_or_default());
    for other in others {
        if run.is_finished() {
            break;
        }
        let Some((_, batches)) = stored_work(other, &plan)? else { continue };
        is_begun = true;
        run = Run::resumed(plan, shard, furthest_of(run.into_batches(), batches));
    }
    let note = if is_begun { progress_in_words(&run) } else { None };
    Ok(Resumed { run, note })
}

fn furthest_of(own: Vec<BatchWork>, others: Vec<BatchWork>) -> Vec<BatchWork> {
    let progress = |batch: &BatchWork| (batch.tally.ticks(), batch.state.in_flight().map(|in_flight| in_flight.picks));
    let mut batches: BTreeMap<u32, BatchWork> = own.into_iter().map(|batch| (batch.number, batch)).collect();
    for other in others {
        if let Some(batch) = batches.get_mut(&other.number).filter(|batch| progress(batch) < progress(&other)) {
            *batch = other;
        }
    }
    batches.into_values().collect()
}

fn progress_in_words(run: &Run) -> Option<String> {
    let model = run.plan().model;
    let again = run.batches().iter().filter(|batch| !run.has_finished(batch) && has_ended(batch)).count();
    if again > 0 {
        let batches = counted(again, "finished batch", "finished batches");
        return Some(format!(
            "{model}: {batches} must run again from t = 0 to go further, as only their sums were kept"
        ));
    }
    let done = run.batches().iter().filter(|batch| run.has_finished(batch)).count();
    let all = counted(run.batches().len(), "batch", "batches");
    (!run.is_finished()).then(|| format!("{model}: resuming, with {done} of {all} finished"))
}
