//! Runs that are carried out together and kept in a folder, so that they can be resumed after any interruption.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::layout::{check_results, difference, extends, plans_in, shards_in};
use super::resume::{Resumed, stored_work, take_up};
use super::{Outcome, Request};
use crate::error::{Cancel, Error, ErrorKind, FilesInUse, Result};
use crate::files::{Contents, Folder, checkpoint, make_folder, results};
use crate::run::{BatchWork, Machine, Plan, Run, Shard, advance};
use crate::theory::binomial_sum;

const LEG: Duration = Duration::from_millis(100);

pub struct Campaign {
    /// Quick runs first.
    members: Vec<Member>,
    folder: Option<Folder>,
    /// The densities that a sweep's fits are to have.
    pub fit_range: Option<[f64; 2]>,
    /// What the user should know about earlier work that was found.
    pub notes: Vec<String>,
}

/// One run of a campaign, and where it is stored.
struct Member {
    run: Run,
    folder: Option<PathBuf>,
    /// The run's progress when it was taken up, and when it was last stored.
    found: Progress,
    stored: Option<Progress>,
    /// Whether the last storing met a file that another program has open.
    has_file_in_use: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Progress {
    picks: f64,
    is_finished: bool,
}

impl Progress {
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
        model.sites() as f64
            * plan.until.map_or_else(|| free.powi(-10).min(Plan::TIME_LIMIT.time()), |tick| tick.time())
    };
    plans.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
}

impl Campaign {
    pub fn in_memory(plan: Plan, shard: Shard) -> Self {
        Self {
            members: vec![Member::new(Run::new(plan, shard), None)],
            folder: None,
            fit_range: None,
            notes: Vec::new(),
        }
    }

    /// Claims the folder and takes up whatever earlier work it holds. A shard has a share of the
    /// batches of a single run, or of the points of a sweep, in a subfolder named after it. It also
    /// takes up what the parent and the other shards hold of its share, so the work may be split anew.
    pub fn open(out: &Path, request: Request, shard: Option<Shard>, cancel: &Cancel) -> Result<Self> {
        let Request { contents, plans, .. } = request;
        let path = shard.map_or_else(|| out.into(), |shard| out.join(shard.folder_name()));
        let mut others = Vec::new();
        if let Some(shard) = shard {
            check_parent(out, request, shard)?;
            // The shards of one split of a single run have no batch in common.
            let may_share =
                |other: Shard| if contents == Contents::Run { other.count() != shard.count() } else { other != shard };
            others.push(out.to_owned());
            others.extend(shards_in(out).into_iter().filter(|(other, _)| may_share(*other)).map(|(_, folder)| folder));
        }
        let folder = Folder::claim(&path, contents)?;
        request.check_folder(&path)?;
        let shard = shard.unwrap_or(Shard::WHOLE);
        let of_batches = if contents == Contents::Run { shard } else { Shard::WHOLE };
        let of_points = if contents == Contents::Run { Shard::WHOLE } else { shard };
        let mut ordered = plans.to_vec();
        quick_first(&mut ordered);
        let mut members = Vec::new();
        let mut notes = Vec::new();
        for (_, plan) in ordered.iter().enumerate().filter(|(index, _)| of_points.holds(*index)) {
            cancel.check()?;
            let home = request.run_folder(&path, plan);
            let elsewhere: Vec<PathBuf> = others.iter().map(|other| request.run_folder(other, plan)).collect();
            let Resumed { run, note } = take_up(&home, &elsewhere, *plan, of_batches)?;
            check_results(&home, plan)?;
            Request::new(Contents::Run, &[*plan]).check_run_file(&home)?;
            notes.extend(note);
            members.push(Member::new(run, Some(home)));
        }
        let runs = path.join(contents.runs_folder());
        make_folder(&runs).map_err(|cause| Error::io("make the folder", &runs, cause))?;
        if request.has_run_file() {
            request.write_run_file(&path)?;
        }
        if members.iter().all(|member| member.run.is_finished()) {
            notes.push(format!("{} holds all of this work already", out.display()));
        }
        Ok(Self { members, folder: Some(folder), fit_range: request.fit_range, notes })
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

    pub fn folder(&self) -> Option<&Folder> {
        self.folder.as_ref()
    }

    /// Takes batches that were run elsewhere into the run of this plan.
    pub(super) fn adopt(&mut self, plan: &Plan, batches: Vec<BatchWork>) {
        if let Some(member) = self.members.iter_mut().find(|member| member.run.plan() == plan) {
            member.run = Run::resumed(*plan, Shard::WHOLE, batches);
        }
    }

    /// Runs to the end, storing each run when it finishes, all of them `every` so often, and all
    /// of them on the way out if cancelled. `watch` is called about ten times a second, and told
    /// whether everything has just been stored.
    ///
    /// A file that another program has open is tried again at each storing, and is an error only at the end.
    pub fn drive(
        &mut self,
        machine: &Machine,
        every: Duration,
        cancel: &Cancel,
        mut watch: impl FnMut(&Self, bool) -> Result<()>,
    ) -> Result<()> {
        let mut last_stored = Instant::now();
        loop {
            let leg = advance(self.members.iter_mut().map(|member| &mut member.run), machine, LEG.min(every), cancel);
            let is_over = leg.is_err() || self.runs().all(Run::is_finished);
            let is_due = is_over || last_stored.elapsed() + LEG >= every;
            let mut stored = Ok(());
            let mut in_use = FilesInUse::default();
            let is_to_store = |member: &&mut Member| is_due || (member.run.is_finished() && !member.has_file_in_use);
            for member in self.members.iter_mut().filter(is_to_store) {
                // Writing again what was only read can take long, and a signal need not wait for it.
                if stored.is_ok() && (!cancel.is_cancelled() || Progress::of(&member.run) != member.found) {
                    stored = in_use.put_off(member.store());
                }
            }
            let has_worked = self.members.iter().any(|member| Progress::of(&member.run) != member.found);
            let is_stored = is_due && (has_worked || !cancel.is_cancelled());
            let mut watched = stored.and_then(|()| in_use.put_off(watch(self, is_stored)));
            if is_over {
                watched = watched.and(in_use.into_outcome());
            }
            match (leg.and_then(|()| if is_over { cancel.check() } else { Ok(()) }), watched) {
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
        self.members.iter_mut().try_for_each(Member::store)
    }
}

impl Member {
    fn new(run: Run, folder: Option<PathBuf>) -> Self {
        Self { found: Progress::of(&run), run, folder, stored: None, has_file_in_use: false }
    }

    /// The checkpoint goes first: everything else can be made from it again.
    fn store(&mut self) -> Result<()> {
        let progress = Progress::of(&self.run);
        let is_new = self.stored != Some(progress) && progress != Progress::default();
        let Some(folder) = self.folder.as_ref().filter(|_| is_new) else { return Ok(()) };
        make_folder(folder).map_err(|cause| Error::io("make the folder", folder, cause))?;
        let outcome = checkpoint::write(&folder.join(checkpoint::NAME), &self.run)
            .and_then(|()| Request::new(Contents::Run, &[*self.run.plan()]).write_run_file(folder))
            .and_then(|()| results::write(folder, &self.run));
        self.has_file_in_use = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::InUse);
        outcome.map(|()| self.stored = Some(progress))
    }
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
