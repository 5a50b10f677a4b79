//! Taking up the work that is stored for a run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::layout::different_run;
use crate::engine::{BATCH_REPLICAS, Tick};
use crate::error::Result;
use crate::files::{Folder, checkpoint};
use crate::formatting::{counted, grouped, significant};
use crate::run::{BatchWork, Plan, Run, Shard};

/// The folders that may hold work of one run. All but its home are only read.
pub(super) struct Sources {
    pub home: PathBuf,
    /// The parent of a shard, and its other shards.
    pub other_shares: Vec<PathBuf>,
    /// Unfinished extensions. They may have gone further than the run is to go.
    pub extensions: Vec<PathBuf>,
}

/// What a checkpoint holds for a plan.
pub(super) struct StoredWork {
    shard: Shard,
    batches: Vec<BatchWork>,
    /// The checkpoint's own plan, if some batch has finished it.
    finished: Option<Plan>,
}

/// A run, with all the stored work that was found for it.
pub(super) struct Resumed {
    pub run: Run,
    /// The plan of the checkpoint in its home, if some batch there had finished.
    pub finished_before: Option<Plan>,
    /// What the user should know about that.
    pub note: Option<String>,
}

/// Whether the batch finished in some earlier run: it has sums, and its replicas were dropped.
fn has_ended(batch: &BatchWork) -> bool {
    batch.tally.ticks() > 0 && batch.state.in_flight().is_none()
}

/// The work in a folder's checkpoint, unless going on to `plan` would lose some of it.
pub(super) fn stored_work(folder: &Path, plan: &Plan) -> Result<Option<StoredWork>> {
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
    let finished = earlier.batches().iter().any(|batch| earlier.has_finished(batch)).then_some(*earlier.plan());
    let run = Run::resumed(*plan, shard, earlier.into_batches());
    if run.end().is_some_and(|(end, _)| end < reached) {
        let time = significant(reached.time(), 3);
        return Err(Folder::taken(folder, &format!("this run up to t = {time}, which a shorter one would overwrite")));
    }
    Ok(Some(StoredWork { shard, batches: run.into_batches(), finished }))
}

/// Each batch goes on from where it got furthest.
pub(super) fn take_up(sources: &Sources, plan: Plan, shard: Shard) -> Result<Resumed> {
    let own = stored_work(&sources.home, &plan)?;
    if let Some(other) = own.as_ref().filter(|own| own.shard != shard) {
        return Err(Folder::taken(&sources.home, &format!("shard {} of this run", other.shard)));
    }
    let mut is_begun = own.is_some();
    let finished_before = own.as_ref().and_then(|own| own.finished);
    let mut run = Run::resumed(plan, shard, own.map(|own| own.batches).unwrap_or_default());
    let of_shares = sources.other_shares.iter().map(|folder| Ok(stored_work(folder, &plan)?.map(|work| work.batches)));
    let of_extensions = sources.extensions.iter().map(|folder| batches_of_extension(folder, &plan));
    // Each checkpoint is read only when it is needed.
    let mut elsewhere = of_shares.chain(of_extensions);
    while !run.is_finished()
        && let Some(found) = elsewhere.next()
    {
        let Some(batches) = found? else { continue };
        is_begun = true;
        run = with_furthest(run, batches);
    }
    let note = if is_begun { progress_in_words(&run) } else { None };
    Ok(Resumed { run, finished_before, note })
}

fn batches_of_extension(folder: &Path, plan: &Plan) -> Result<Option<Vec<BatchWork>>> {
    let path = folder.join(checkpoint::NAME);
    let stored = path.exists().then(|| checkpoint::read(&path)).transpose()?;
    Ok(stored.filter(|run| run.plan().is_same_run(plan)).map(Run::into_batches))
}

/// The run, with each of its unfinished batches replaced by one of the `others` that has got further.
fn with_furthest(run: Run, others: Vec<BatchWork>) -> Run {
    let progress = |batch: &BatchWork| (batch.tally.ticks(), batch.state.in_flight().map(|in_flight| in_flight.picks));
    let unfinished = run.batches().iter().filter(|batch| !run.has_finished(batch));
    let own_progress = BTreeMap::from_iter(unfinished.map(|batch| (batch.number, progress(batch))));
    // Sums that were joined up to a later end cannot be taken apart.
    let end = run.end().map_or(Tick::LAST, |(end, _)| end);
    let is_usable = |other: &BatchWork| other.tally.ticks() <= end.index() || other.tally.reaches(end);
    let is_further = |other: &BatchWork| {
        is_usable(other) && own_progress.get(&other.number).is_some_and(|own| *own < progress(other))
    };
    let plan = *run.plan();
    let shard = run.shard();
    // Of two batches with one number, the run takes the later.
    Run::resumed(plan, shard, run.into_batches().into_iter().chain(others.into_iter().filter(is_further)).collect())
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
