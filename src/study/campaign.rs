//! Runs that are carried out together and kept in a folder, so that they survive anything.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Outcome;
use crate::engine::{BATCH_REPLICAS, Tick};
use crate::error::{Cancel, Error, ErrorKind, Result};
use crate::files::{Contents, Folder, checkpoint, replace, results, run_file, subfolders};
use crate::model::{Model, Shape};
use crate::run::{Key, Machine, Plan, Run, Settings, Shard, Slot, advance};
use crate::theory::binomial_sum;
use crate::wording::{counted, grouped, significant};

const LEG: Duration = Duration::from_millis(100);

pub struct Campaign {
    /// Quick runs first.
    jobs: Vec<Job>,
    folder: Option<Folder>,
    /// What the user should know about earlier work that was found.
    pub notes: Vec<String>,
}

struct Job {
    run: Run,
    folder: Option<PathBuf>,
    /// The run's progress when it was last stored.
    stored: Option<(f64, bool)>,
}

/// Sorts plans by a guess at their cost. Times rise far faster than the chance that a hop is
/// allowed falls, and for an order that is enough.
pub fn quick_first(plans: &mut [Plan]) {
    let cost = |plan: &Plan| {
        let (model, density) = (plan.model, plan.model.density());
        let free = binomial_sum(model.degree() as i32 - 1, 0..=model.neighbour_limit() as i32, density, 1.0 - density);
        model.sites() as f64
            * plan.until.map_or_else(|| free.powi(-10).min(Plan::TIME_LIMIT.time()), |tick| tick.time())
    };
    plans.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
}

/// Where a folder keeps the run of this model.
pub(super) fn run_folder(path: &Path, contents: Contents, model: &Model) -> PathBuf {
    let size = match model.shape() {
        Shape::Cubic { side, layers } | Shape::Square { side, layers } => format!("L{side}-layers{layers}"),
        Shape::RandomRegular { sites, degree } => format!("N{sites}-z{degree}"),
    };
    let name =
        format!("{}-{size}-m{}-rho{}", model.shape().kind().name(), model.neighbour_limit(), model.asked_density());
    if contents == Contents::Run { path.into() } else { path.join(contents.runs_folder()).join(name) }
}

impl Campaign {
    pub fn in_memory(plan: Plan, shard: Shard) -> Self {
        Self {
            jobs: vec![Job { run: Run::new(plan, shard), folder: None, stored: None }],
            folder: None,
            notes: Vec::new(),
        }
    }

    /// Claims the folder and takes up whatever earlier work it holds. A shard has a share of the
    /// batches of a single run, or of the points of a sweep, in a subfolder named after it.
    pub fn open(out: &Path, contents: Contents, plans: &[Plan], shard: Option<Shard>) -> Result<Self> {
        if shard.is_some() {
            Self::check_parent(out, contents, plans)?;
        }
        let path = shard.map_or_else(|| out.into(), |shard| out.join(shard.folder_name()));
        let folder = Folder::claim(&path, contents)?;
        let has_run_file = matches!(contents, Contents::Run | Contents::Sweep);
        if has_run_file {
            check_same_runs(&path, plans)?;
        }
        let shard = shard.unwrap_or(Shard::WHOLE);
        let (of_batches, of_points) =
            if contents == Contents::Run { (shard, Shard::WHOLE) } else { (Shard::WHOLE, shard) };
        let mut own = plans.to_vec();
        quick_first(&mut own);
        let (mut jobs, mut notes) = (Vec::new(), Vec::new());
        for (_, &plan) in own.iter().enumerate().filter(|(index, _)| of_points.holds(*index)) {
            let home = run_folder(&path, contents, &plan.model);
            jobs.push(Job { run: take_up(&home, plan, of_batches, &mut notes)?, folder: Some(home), stored: None });
        }
        let runs = path.join(contents.runs_folder());
        fs::create_dir_all(&runs).map_err(|cause| Error::io("make the folder", &runs, cause))?;
        if has_run_file {
            write_run_file(&path, plans)?;
        }
        if jobs.iter().all(|job| job.run.is_finished()) {
            notes.push(format!("{} holds all of this work already", path.display()));
        }
        Ok(Self { jobs, folder: Some(folder), notes })
    }

    /// Refuses a parent for shards that could not take their merged result, before they have run.
    pub fn check_parent(out: &Path, contents: Contents, plans: &[Plan]) -> Result<()> {
        Folder::check_kind(out, contents)?;
        check_same_runs(out, plans)?;
        // Each shard has passed this check, so one of them speaks for all.
        let is_begun = |child: &PathBuf| Shard::of_folder(child).is_some() && child.join(run_file::NAME).exists();
        subfolders(out).into_iter().find(is_begun).map_or(Ok(()), |shard| check_same_runs(&shard, plans))
    }

    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.jobs.iter().map(|job| &job.run)
    }

    pub fn outcomes(&self) -> Vec<Outcome> {
        self.runs().map(Outcome::of).collect()
    }

    pub fn folder(&self) -> Option<&Folder> {
        self.folder.as_ref()
    }

    /// Takes batches that were run elsewhere into the run of this plan.
    pub(super) fn adopt(&mut self, plan: &Plan, slots: Vec<Slot>) {
        if let Some(job) = self.jobs.iter_mut().find(|job| job.run.plan() == plan) {
            job.run = Run::resumed(*plan, Shard::WHOLE, slots);
        }
    }

    /// Runs to the end, storing each run when it finishes, all of them `every` so often, and all
    /// of them on the way out if cancelled. `watch` is called about ten times a second, and told
    /// whether everything has just been stored.
    pub fn drive(
        &mut self,
        machine: &Machine,
        every: Duration,
        cancel: &Cancel,
        mut watch: impl FnMut(&Self, bool) -> Result<()>,
    ) -> Result<()> {
        let mut last_stored = Instant::now();
        loop {
            let leg = advance(self.jobs.iter_mut().map(|job| &mut job.run), machine, LEG.min(every), cancel);
            let is_over = leg.is_err() || self.runs().all(Run::is_finished);
            let is_due = is_over || last_stored.elapsed() + LEG >= every;
            let stored = self.jobs.iter_mut().filter(|job| is_due || job.run.is_finished()).try_for_each(Job::store);
            match (leg, stored.and_then(|()| watch(self, is_due))) {
                (Err(error), _) if error.kind() != ErrorKind::Cancelled => return Err(error),
                (_, Err(error)) | (Err(error), _) => return Err(error),
                _ if is_over => return Ok(()),
                // Counted from the end of the storing, or a slow disk would leave no time for work.
                _ if is_due => last_stored = Instant::now(),
                _ => {}
            }
        }
    }

    pub(super) fn store(&mut self) -> Result<()> {
        self.jobs.iter_mut().try_for_each(Job::store)
    }
}

impl Job {
    /// The checkpoint goes first: everything else can be made from it again.
    fn store(&mut self) -> Result<()> {
        let progress = (self.run.picks_done(), self.run.is_finished());
        let Some(folder) = self.folder.as_ref().filter(|_| self.stored != Some(progress) && progress != (0.0, false))
        else {
            return Ok(());
        };
        fs::create_dir_all(folder).map_err(|cause| Error::io("make the folder", folder, cause))?;
        checkpoint::write(&folder.join(checkpoint::NAME), &self.run)?;
        write_run_file(folder, &[*self.run.plan()])?;
        results::write(folder, &self.run)?;
        self.stored = Some(progress);
        Ok(())
    }
}

/// Leaves alone a file that already says the same: it may be the user's own, with their comments.
fn write_run_file(folder: &Path, plans: &[Plan]) -> Result<()> {
    let path = folder.join(run_file::NAME);
    if run_file::read(&path).and_then(|settings| settings.plans()).is_ok_and(|found| found == plans) {
        return Ok(());
    }
    replace(&path, run_file::text(&Settings::of(plans)))
}

/// The first setting in which two sets of plans differ, in words.
pub(super) fn difference(there: &[Plan], here: &[Plan], ignored: &[Key]) -> String {
    let (there, here) = (Settings::of(there), Settings::of(here));
    let shown = |settings: &Settings, key| {
        Some(settings.get(key).join(",")).filter(|text| !text.is_empty()).unwrap_or("not set".into())
    };
    let key = Key::ALL.into_iter().find(|key| !ignored.contains(key) && there.get(*key) != here.get(*key));
    key.map_or_else(String::new, |key| {
        format!("{} is {} there and {} here", key.name(), shown(&there, key), shown(&here, key))
    })
}

fn different_run(folder: &Path, there: &[Plan], here: &[Plan]) -> Error {
    Folder::taken(folder, &format!("a different run: {}", difference(there, here, &[Key::Replicas, Key::Until])))
}

/// A folder can gain points, replicas and time, but cannot lose a run that it has.
fn check_same_runs(folder: &Path, plans: &[Plan]) -> Result<()> {
    let path = folder.join(run_file::NAME);
    if !path.exists() {
        return Ok(());
    }
    let unknown = |error: Error| error.at(format!("cannot tell which run {} holds", folder.display()));
    let earlier = run_file::read(&path).map_err(unknown)?.plans()?;
    if earlier.iter().all(|old| plans.iter().any(|new| old.is_same_run(new))) {
        Ok(())
    } else {
        Err(different_run(folder, &earlier, plans))
    }
}

fn take_up(folder: &Path, plan: Plan, shard: Shard, notes: &mut Vec<String>) -> Result<Run> {
    let path = folder.join(checkpoint::NAME);
    if !path.exists() {
        if [results::CURVES, results::SUMMARY].iter().any(|name| folder.join(name).exists()) {
            return Err(Folder::taken(folder, &format!("results with no {} to go on from", checkpoint::NAME)));
        }
        return Ok(Run::new(plan, shard));
    }
    let earlier = checkpoint::read(&path)?;
    if !earlier.plan().is_same_run(&plan) {
        return Err(different_run(folder, &[*earlier.plan()], &[plan]));
    }
    if earlier.shard() != shard {
        return Err(Folder::taken(folder, &format!("shard {} of this run", earlier.shard())));
    }
    // Sums with no replicas beside them are those of a batch that once came to its end.
    let has_ended = |slot: &Slot| slot.tally.ticks() > 0 && slot.state.held().is_none();
    if let Some(last) = earlier.slots().iter().rfind(|slot| has_ended(slot) && slot.batch >= plan.batches) {
        let replicas = grouped((last.batch as usize + 1) * BATCH_REPLICAS);
        return Err(Folder::taken(folder, &format!("this run with {replicas} replicas, which fewer would overwrite")));
    }
    let furthest = earlier.slots().iter().filter_map(|slot| slot.tally.ticks().checked_sub(1)).max();
    let reached = Tick::at(furthest.unwrap_or(0)).min(earlier.end().map_or(Tick::LAST, |(end, _)| end));
    let run = Run::resumed(plan, shard, earlier.into_slots());
    if run.end().is_some_and(|(end, _)| end < reached) {
        let time = significant(reached.time(), 3);
        return Err(Folder::taken(folder, &format!("this run up to t = {time}, which a shorter one would overwrite")));
    }
    let again = run.slots().iter().filter(|slot| !run.has_finished(slot) && has_ended(slot)).count();
    if again > 0 {
        let batches = counted(again, "finished batch", "finished batches");
        notes.push(format!(
            "{}: {batches} must run again from t = 0 to go further, as only their sums were kept",
            plan.model
        ));
    } else if !run.is_finished() {
        let done = run.slots().iter().filter(|slot| run.has_finished(slot)).count();
        notes.push(format!(
            "{}: resuming, with {done} of {} finished",
            plan.model,
            counted(run.slots().len(), "batch", "batches")
        ));
    }
    Ok(run)
}
