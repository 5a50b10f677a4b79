//! Where the runs of some work are kept, and the checks that a folder may hold them.

use std::path::{Path, PathBuf};

use super::{reproduce, sweep};
use crate::error::{Error, Result};
use crate::files::{
    Contents, Folder, check_ours, check_replaceable, check_vacant, checkpoint, replace, results, run_file, subfolders,
};
use crate::model::Shape;
use crate::run::{Key, Plan, RunOptions, Shard};

/// The work that a folder is asked to hold.
#[derive(Debug, Clone, Copy)]
pub struct Request<'a> {
    pub contents: Contents,
    pub plans: &'a [Plan],
    pub fit_range: Option<[f64; 2]>,
}

impl<'a> Request<'a> {
    pub fn new(contents: Contents, plans: &'a [Plan]) -> Self {
        Self { contents, plans, fit_range: None }
    }

    pub fn options(&self) -> RunOptions {
        RunOptions { fit_range: self.fit_range, ..RunOptions::of(self.plans) }
    }

    pub(super) fn has_run_file(&self) -> bool {
        matches!(self.contents, Contents::Run | Contents::Sweep)
    }

    /// Where `folder` keeps the run of this plan. A name has the seed only where there are several,
    /// and a run that was begun before there were keeps its name.
    pub fn run_folder(&self, folder: &Path, plan: &Plan) -> PathBuf {
        if self.contents == Contents::Run {
            return folder.into();
        }
        let model = plan.model;
        let size = match model.shape() {
            Shape::Cubic { side, layers } | Shape::Square { side, layers } => format!("L{side}-layers{layers}"),
            Shape::RandomRegular { sites, degree } => format!("N{sites}-z{degree}"),
        };
        let name =
            format!("{}-{size}-m{}-rho{}", model.shape().kind().name(), model.neighbour_limit(), model.asked_density());
        let runs = folder.join(self.contents.runs_folder());
        let plain = runs.join(&name);
        // In the plans of a sweep, the seed changes fastest.
        let has_one_seed = self.plans.iter().take(2).all(|other| other.seed == plan.seed);
        let holds_this_seed =
            || run_file::read(&plain.join(run_file::NAME)).is_ok_and(|found| found.seeds == [plan.seed]);
        if has_one_seed || holds_this_seed() { plain } else { runs.join(format!("{name}-seed{}", plan.seed)) }
    }

    /// Refuses a folder that holds other work, or in which a file of the user's would be replaced.
    pub(super) fn check_folder(&self, folder: &Path) -> Result<()> {
        Folder::check_kind(folder, self.contents)?;
        if self.has_run_file() {
            self.check_run_file(folder)?;
        }
        let names = match self.contents {
            Contents::Run => return check_results(folder, &self.plans[0]),
            Contents::Sweep => sweep::names(self.plans),
            Contents::QuickReproduction | Contents::FullReproduction => reproduce::names(),
        };
        let check = if Contents::of(folder).is_some() { check_ours } else { check_vacant };
        names.iter().try_for_each(|name| check(&folder.join(name)))
    }

    /// A folder can gain points, replicas and time, but cannot lose a run that it has.
    pub(super) fn check_run_file(&self, folder: &Path) -> Result<()> {
        let Some(earlier) = plans_in(folder)? else { return Ok(()) };
        if !earlier.iter().all(|old| self.plans.iter().any(|new| old.is_same_run(new))) {
            return Err(different_run(folder, &earlier, self.plans));
        }
        let path = folder.join(run_file::NAME);
        if earlier != self.plans && !run_file::is_as_written(&path) {
            return Err(Error::input(format!(
                "{} was written by hand, and kascope will not replace it: {}. Change it there, or choose another folder",
                path.display(),
                difference(&earlier, self.plans, &[])
            )));
        }
        if earlier != self.plans { check_replaceable(&path).map_err(Error::into_input) } else { Ok(()) }
    }

    pub(super) fn write_run_file(&self, folder: &Path) -> Result<()> {
        self.new_run_file(folder).map_or(Ok(()), |text| replace(&folder.join(run_file::NAME), text))
    }

    /// The text for the folder's run file, unless that says the same already. A file of the user's is left alone too,
    /// since [`Self::check_run_file`] has found it to hold these plans.
    pub(super) fn new_run_file(&self, folder: &Path) -> Option<String> {
        let path = folder.join(run_file::NAME);
        let options = self.options();
        let is_kept = run_file::read(&path).is_ok_and(|found| found == options || !run_file::is_as_written(&path));
        (!is_kept).then(|| run_file::text(&options))
    }
}

/// Refuses the folder of one run, if its results would replace anything but earlier ones.
pub(super) fn check_results(folder: &Path, plan: &Plan) -> Result<()> {
    let is_begun = folder.join(checkpoint::NAME).exists();
    if is_begun {
        check_replaceable(&folder.join(checkpoint::NAME)).map_err(Error::into_input)?;
    } else if let Some(name) = [results::CURVES, results::SUMMARY].iter().find(|name| folder.join(name).exists()) {
        return Err(Folder::taken(folder, &format!("results with no {} to go on from, in {name}", checkpoint::NAME)));
    }
    let check = if is_begun { check_ours } else { check_vacant };
    results::names(plan).iter().try_for_each(|name| check(&folder.join(name)))
}

/// The plans of a folder's run file, if it has one.
pub(super) fn plans_in(folder: &Path) -> Result<Option<Vec<Plan>>> {
    let path = folder.join(run_file::NAME);
    if !path.exists() {
        return Ok(None);
    }
    let unknown = |error: Error| error.at(format!("cannot tell which run {} holds", folder.display()));
    run_file::read(&path).map_err(unknown)?.plans().map(Some)
}

/// The shards that have begun in a parent folder.
pub(super) fn shards_in(parent: &Path) -> Vec<(Shard, PathBuf)> {
    let begun = subfolders(parent).into_iter().filter(|child| child.join(run_file::NAME).exists());
    begun.filter_map(|child| Some((Shard::of_folder(&child)?, child))).collect()
}

/// Whether `newer` has every point of `older`, with at least its replicas and its time.
pub(super) fn extends(newer: &[Plan], older: &[Plan]) -> bool {
    let covers = |new: &Plan, old: &Plan| new.is_same_run(old) && new.batches >= old.batches && goes_as_far(new, old);
    older.iter().all(|old| newer.iter().any(|new| covers(new, old)))
}

/// Whether `new` ends no earlier than `old`. A fixed end is taken to be later than one that depends on C.
fn goes_as_far(new: &Plan, old: &Plan) -> bool {
    match (new.has_fixed_end(), old.has_fixed_end()) {
        (true, true) => new.until >= old.until,
        (false, false) => new.end_level() <= old.end_level() && new.latest_end() >= old.latest_end(),
        (is_fixed, _) => is_fixed,
    }
}

/// The first setting in which two sets of plans differ, in words.
pub(super) fn difference(there: &[Plan], here: &[Plan], ignored: &[Key]) -> String {
    let there = RunOptions::of(there);
    let here = RunOptions::of(here);
    let shown = |options: &RunOptions, key| {
        Some(options.get(key).join(",")).filter(|text| !text.is_empty()).unwrap_or("not set".into())
    };
    let key = Key::all().find(|key| !ignored.contains(key) && there.get(*key) != here.get(*key));
    key.map_or_else(String::new, |key| {
        format!("{} is {} there and {} here", key.name(), shown(&there, key), shown(&here, key))
    })
}

pub(super) fn different_run(folder: &Path, there: &[Plan], here: &[Plan]) -> Error {
    let may_differ = [Key::Replicas, Key::Until, Key::StopBelow];
    Folder::taken(folder, &format!("a different run: {}", difference(there, here, &may_differ)))
}
