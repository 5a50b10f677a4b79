//! Runs that are carried out together and kept in a folder, so that they can be resumed after any interruption.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::analysis::{Analysis, Family, Outcome};
use super::extension::{Extension, replace_results};
use super::layout::{Request, check_results, difference, extends, plans_in, shards_in};
use super::resume::{Resumed, Sources, stored_work, take_up};
use super::sweep;
use crate::engine::Tick;
use crate::error::{Cancel, Error, ErrorKind, FilesInUse, Result};
use crate::files::{Contents, Folder, checkpoint, make_folder, results};
use crate::run::{BatchWork, Machine, Plan, Run, Shard, advance, cull_runs};
use crate::theory::binomial_sum;

/// The runs are advanced for so long at a time.
const INTERVAL: Duration = Duration::from_millis(100);

pub struct Campaign {
    /// Quick runs first.
    members: Vec<Member>,
    store: Option<Store>,
    /// The densities that a sweep's fits are to have.
    pub fit_range: Option<[f64; 2]>,
    /// What the user should know about earlier work that was found.
    pub notes: Vec<String>,
}

/// Where a campaign is kept.
struct Store {
    folder: Folder,
    /// All that the folder is to hold, in the order of its run file.
    plans: Vec<Plan>,
    /// The subfolder that takes the work until it has finished, if it is an [extension](super::extension).
    extension: Option<PathBuf>,
}

/// One run of a campaign, and where it is stored.
struct Member {
    run: Run,
    folder: Option<PathBuf>,
    /// The run's progress when it was taken up, and when it was last stored.
    found: WorkDone,
    stored: Option<WorkDone>,
    /// Whether the last storing met a file that another program has open.
    has_file_in_use: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct WorkDone {
    picks: f64,
    is_finished: bool,
}

impl WorkDone {
    fn of(run: &Run) -> Self {
        Self { picks: run.picks_done(), is_finished: run.is_finished() }
    }
}

/// Sorts plans by a guess at their cost. The relaxation time is guessed as a high power of one
/// over the chance that a hop is allowed, which is rough but gives the right order.
pub fn quick_first(plans: &mut [Plan]) {
    let cost = |plan: &Plan| {
        let model = plan.model;
        let density = plan.model.density();
        let free = binomial_sum(model.degree() as i32 - 1, 0..=model.neighbour_limit() as i32, density, 1.0 - density);
        let latest = plan.latest_end().time();
        model.sites() as f64 * if plan.has_fixed_end() { latest } else { free.powi(-10).min(latest) }
    };
    plans.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
}

impl Campaign {
    /// The longest stretch of work that can be lost, unless the user sets another.
    pub const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(30);

    /// It keeps nothing. The shard is a share of the batches of each run.
    pub fn in_memory(request: Request, shard: Shard) -> Self {
        let mut plans = request.plans.to_vec();
        quick_first(&mut plans);
        let members = plans.into_iter().map(|plan| Member::new(Run::new(plan, shard))).collect();
        Self { members, store: None, fit_range: request.fit_range, notes: Vec::new() }
    }

    /// Claims the folder and takes up whatever earlier work it holds. A shard has a share of the
    /// batches of a single run, or of the points of a sweep, in a subfolder named after it. It also
    /// takes up what the parent and the other shards hold of its share, so the work may be split anew.
    pub fn open(out: &Path, request: Request, shard: Option<Shard>, cancel: &Cancel) -> Result<Self> {
        let Request { contents, plans, fit_range } = request;
        let path = shard.map_or_else(|| out.into(), |shard| out.join(shard.folder_name()));
        let other_shares = shard.map(|shard| other_shares(out, request, shard)).transpose()?.unwrap_or_default();
        let folder = Folder::claim(&path, contents)?;
        request.check_folder(&path)?;
        let extensions = Extension::all_in(&path);
        let share = shard.unwrap_or(Shard::WHOLE);
        let of_batches = if contents == Contents::Run { share } else { Shard::WHOLE };
        let of_points = if contents == Contents::Run { Shard::WHOLE } else { share };
        let mut ordered = plans.to_vec();
        quick_first(&mut ordered);
        let is_other_request = request.has_run_file() && plans_in(&path)?.is_some_and(|earlier| earlier != plans);
        let mut would_replace_finished_work = false;
        let mut members = Vec::new();
        let mut notes = Vec::new();
        for (_, plan) in ordered.iter().enumerate().filter(|(index, _)| of_points.holds(*index)) {
            cancel.check()?;
            let sources = Sources {
                home: request.run_folder(&path, plan),
                other_shares: other_shares.iter().map(|other| request.run_folder(other, plan)).collect(),
                extensions: extensions.iter().map(|extension| request.run_folder(&extension.path, plan)).collect(),
            };
            let Resumed { run, finished_before, note } = take_up(&sources, *plan, of_batches)?;
            check_results(&sources.home, plan)?;
            Request::new(Contents::Run, &[*plan]).check_run_file(&sources.home)?;
            would_replace_finished_work |= finished_before.is_some_and(|earlier| is_other_request || earlier != *plan);
            notes.extend(note);
            members.push(Member::new(run));
        }
        let is_finished = members.iter().all(|member| member.run.is_finished());
        if is_finished {
            notes.push(format!("{} holds all of this work already", out.display()));
        }
        // A shard's results are not final, and its parent keeps those that are.
        let is_extension = would_replace_finished_work && shard.is_none() && request.has_run_file();
        let extension = is_extension.then(|| Extension::path_for(&path, plans));
        for other in extensions.iter().filter(|other| !other.is_covered_by(plans)) {
            notes
                .push(format!("{} holds an unfinished extension; remove it if it is not wanted", other.path.display()));
        }
        let store = Store { folder, plans: plans.to_vec(), extension };
        let mut campaign = Self { members, store: Some(store), fit_range, notes };
        campaign.assign_folders();
        campaign.write_run_file()?;
        Ok(campaign)
    }

    /// Refuses now, and without writing, whatever the work or the merging of its `split` would refuse.
    pub fn check_ahead(out: &Path, request: Request, split: Option<Shard>) -> Result<()> {
        let mut folders = vec![out.to_owned()];
        match split {
            Some(split) => {
                check_parent(out, request, split)?;
                folders.extend(shards_in(out).into_iter().map(|(_, folder)| folder));
            }
            None => request.check_folder(out)?,
        }
        for plan in request.plans {
            for home in folders.iter().map(|folder| request.run_folder(folder, plan)).filter(|home| home.exists()) {
                stored_work(&home, plan)?;
                check_results(&home, plan)?;
            }
        }
        Folder::check_place(out)
    }

    pub fn runs(&self) -> impl Iterator<Item = &Run> {
        self.members.iter().map(|member| &member.run)
    }

    pub fn outcomes(&self) -> Vec<Outcome> {
        self.runs().map(Outcome::of).collect()
    }

    /// Fits the runs as a sweep and, if there is a folder, writes the sweep's tables and figures.
    pub fn write_sweep(&self) -> Result<Analysis> {
        let analysis = Analysis::of(self.outcomes(), self.fit_range.unwrap_or(Family::EVERY_DENSITY));
        if let Some(folder) = self.results_path() {
            sweep::write(folder, &analysis)?;
        }
        Ok(analysis)
    }

    pub fn picks_done(&self) -> f64 {
        self.runs().map(Run::picks_done).sum()
    }

    /// The picks of all runs by their ends. A run that has not begun is guessed to end where the one before it does.
    pub fn picks_expected(&self) -> f64 {
        let mut total = 0.0;
        let mut end = self.runs().find(|run| !run.is_finished()).map_or(Tick::at(0), Run::likely_end);
        for run in self.runs() {
            if run.end().is_some() || run.picks_done() > 0.0 {
                end = run.likely_end();
            }
            total += run.picks_to(end) * run.batches().len() as f64;
        }
        total
    }

    pub fn folder(&self) -> Option<&Folder> {
        self.store.as_ref().map(|store| &store.folder)
    }

    /// Where the results go for now: the folder or, until an extension has finished, its subfolder.
    pub fn results_path(&self) -> Option<&Path> {
        self.store.as_ref().map(Store::results_path)
    }

    /// Culls every batch that has not been culled yet.
    pub fn cull(&mut self, machine: &Machine, cancel: &Cancel) -> Result<()> {
        cull_runs(self.members.iter_mut().map(|member| &mut member.run), machine, cancel)
    }

    /// Takes batches that were run elsewhere into the run of this plan.
    pub(super) fn adopt(&mut self, plan: &Plan, batches: Vec<BatchWork>) {
        if let Some(member) = self.members.iter_mut().find(|member| member.run.plan() == plan) {
            member.run = Run::resumed(*plan, Shard::WHOLE, batches);
        }
    }

    /// Runs to the end. Each run is stored when it finishes, and all of them are stored `every` so
    /// often and on the way out. `show_progress` is called about ten times a second, and `write_overview`
    /// whenever all runs have been stored.
    ///
    /// A file that another program has open is tried again at each storing, and is an error only at the end.
    pub fn drive(
        &mut self,
        machine: &Machine,
        every: Duration,
        cancel: &Cancel,
        mut show_progress: impl FnMut(&Self),
        mut write_overview: impl FnMut(&Self) -> Result<()>,
    ) -> Result<()> {
        let mut last_stored = Instant::now();
        let stop = loop {
            let runs = self.members.iter_mut().map(|member| &mut member.run);
            let worked = advance(runs, machine, INTERVAL.min(every), cancel).and_then(|()| cancel.check());
            if worked.is_err() || self.runs().all(Run::is_finished) {
                break worked;
            }
            if last_stored.elapsed() + INTERVAL >= every {
                unless_in_use(self.store_all(cancel, &mut write_overview))?;
                // The time is counted from the end of the storing, or a slow disk would leave none for work.
                last_stored = Instant::now();
            } else {
                self.store_finished_runs()?;
            }
            show_progress(self);
        };
        show_progress(self);
        match stop {
            Ok(()) => self.finish(cancel, write_overview),
            Err(error) if error.kind() == ErrorKind::Cancelled => {
                self.store_all(cancel, write_overview).and(Err(error))
            }
            Err(failure) => {
                // If storing fails too, the first failure is the one to report.
                let _ = self.store_all(cancel, write_overview);
                Err(failure)
            }
        }
    }

    /// Stores runs that have all finished. If they are an extension, they now replace the folder's results.
    pub(super) fn finish(&mut self, cancel: &Cancel, write_overview: impl FnOnce(&Self) -> Result<()>) -> Result<()> {
        if self.store.as_ref().is_some_and(|store| store.extension.is_some()) {
            // The extension needs every run, also those that a signal would leave out.
            self.store_all(&Cancel::default(), write_overview)?;
            if let Some(store) = &mut self.store
                && let Some(extension) = store.extension.take()
            {
                replace_results(store.folder.path(), &extension, store.request(self.fit_range))?;
            }
            self.assign_folders();
        } else {
            self.store_all(cancel, write_overview)?;
            cancel.check()?;
        }
        let Some(Store { folder, plans, .. }) = &self.store else { return Ok(()) };
        for extension in Extension::all_in(folder.path()).iter().filter(|extension| extension.is_covered_by(plans)) {
            extension.remove(folder.contents());
        }
        Ok(())
    }

    /// After a signal, this leaves out what was only read: writing that again can take long.
    fn store_all(&mut self, cancel: &Cancel, write_overview: impl FnOnce(&Self) -> Result<()>) -> Result<()> {
        let mut in_use = FilesInUse::default();
        for member in self.members.iter_mut().filter(|member| member.has_worked() || !cancel.is_cancelled()) {
            in_use.put_off(member.store())?;
        }
        if self.members.iter().any(Member::has_worked) || !cancel.is_cancelled() {
            in_use.put_off(write_overview(self))?;
        }
        in_use.into_outcome()
    }

    fn store_finished_runs(&mut self) -> Result<()> {
        let is_due = |member: &&mut Member| member.run.is_finished() && member.has_worked() && !member.has_file_in_use;
        self.members.iter_mut().filter(is_due).try_for_each(|member| unless_in_use(member.store()))
    }

    /// Tells each run its folder under the present [`Self::results_path`].
    fn assign_folders(&mut self) {
        let Some(store) = &self.store else { return };
        let request = store.request(self.fit_range);
        for member in &mut self.members {
            member.folder = Some(request.run_folder(store.results_path(), member.run.plan()));
            member.stored = None;
        }
    }

    /// Marks the present [`Self::results_path`] as holding this work.
    fn write_run_file(&self) -> Result<()> {
        let Some(store) = &self.store else { return Ok(()) };
        let request = store.request(self.fit_range);
        let runs = store.results_path().join(request.contents.runs_folder());
        make_folder(&runs).map_err(|cause| Error::io("make the folder", &runs, cause))?;
        if request.has_run_file() { request.write_run_file(store.results_path()) } else { Ok(()) }
    }
}

impl Store {
    fn request(&self, fit_range: Option<[f64; 2]>) -> Request<'_> {
        Request { contents: self.folder.contents(), plans: &self.plans, fit_range }
    }

    fn results_path(&self) -> &Path {
        self.extension.as_deref().unwrap_or(self.folder.path())
    }
}

impl Member {
    fn new(run: Run) -> Self {
        Self { found: WorkDone::of(&run), run, folder: None, stored: None, has_file_in_use: false }
    }

    fn has_worked(&self) -> bool {
        WorkDone::of(&self.run) != self.found
    }

    /// The checkpoint goes first: everything else can be made from it again.
    fn store(&mut self) -> Result<()> {
        let done = WorkDone::of(&self.run);
        let is_new = self.stored != Some(done) && done != WorkDone::default();
        let Some(folder) = self.folder.as_ref().filter(|_| is_new) else { return Ok(()) };
        make_folder(folder).map_err(|cause| Error::io("make the folder", folder, cause))?;
        let outcome = checkpoint::write(&folder.join(checkpoint::NAME), &self.run)
            .and_then(|()| Request::new(Contents::Run, &[*self.run.plan()]).write_run_file(folder))
            .and_then(|()| results::write(folder, &self.run));
        self.has_file_in_use = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::InUse);
        outcome.map(|()| self.stored = Some(done))
    }
}

/// Passes on any failure but that of a file that another program has open.
fn unless_in_use(outcome: Result<()>) -> Result<()> {
    FilesInUse::default().put_off(outcome)
}

/// The parent and those of its other shards that may hold some of this shard's work.
fn other_shares(out: &Path, request: Request, shard: Shard) -> Result<Vec<PathBuf>> {
    check_parent(out, request, shard)?;
    // The shards of one split of a single run have no batch in common.
    let may_share =
        |other: Shard| if request.contents == Contents::Run { other.count() != shard.count() } else { other != shard };
    let shards = shards_in(out).into_iter().filter(|(other, _)| may_share(*other)).map(|(_, folder)| folder);
    Ok([out.to_owned()].into_iter().chain(shards).collect())
}

/// Refuses a parent that could not take the merged result of this `split`, before it has run.
fn check_parent(out: &Path, request: Request, split: Shard) -> Result<()> {
    request.check_folder(out)?;
    // Every shard passed this check when it began, so it is enough to look at one shard of each split.
    let splits: BTreeMap<u32, PathBuf> =
        shards_in(out).into_iter().map(|(shard, path)| (shard.count(), path)).collect();
    for (count, folder) in splits {
        request.check_run_file(&folder)?;
        let earlier = plans_in(&folder)?.unwrap_or_default();
        if count != split.count() && !extends(request.plans, &earlier) {
            return Err(Error::input(format!(
                "{} holds this work in {count} shards, and another number of them can only add to it: {}",
                out.display(),
                difference(&earlier, request.plans, &[])
            )));
        }
    }
    Ok(())
}
