//! Reading and fitting a results folder, and again and again until all its runs are finished.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::backend::StepResult;
use super::job::{Job, Next, Step, StepContext};
use super::numbered::Numbered;
use crate::engine::Kernel;
use crate::error::{Cancel, Result};
use crate::files::stored::Stored;
use crate::platform::{Instant, Priority, disk};
use crate::run::{Frozen, FrozenShares, Machine, Plan, Shard};
use crate::study::{Analysis, Outcome};

const BETWEEN_READINGS: Duration = Duration::from_secs(2);
/// A sweep may have thousands of points. The pause is then this many times as long as the reading.
const PAUSE_OVER_READING: u32 = 10;

#[derive(Debug, Clone, PartialEq)]
pub struct FolderRequest {
    pub path: Numbered<PathBuf>,
    /// The densities that enter the fits.
    pub fit_range: [f64; 2],
}

#[derive(Debug, Clone)]
pub struct FolderContents {
    pub runs: Vec<Stored>,
    pub analysis: Analysis,
}

#[derive(Default)]
pub struct FolderJob {
    /// The last reading, with the number of its path.
    last: Option<(u64, Result<Vec<Stored>>)>,
    /// What culling has found for runs whose files do not say.
    culled: Vec<(Plan, Option<FrozenShares>)>,
}

impl FolderJob {
    /// Earlier releases did not store what is frozen, and a fit has to know it. The first batches are enough for that.
    fn add_frozen_shares(&mut self, runs: &mut [Stored], cancel: &Cancel) -> Result<()> {
        const MOST_BATCHES: u32 = 8;
        for run in runs.iter_mut().filter(|run| run.curves.frozen.is_none() && run.curves.replicas > 0) {
            let plan = Plan { batches: run.plan.batches.min(MOST_BATCHES), ..run.plan };
            if let Some(&(_, shares)) = self.culled.iter().find(|(culled, _)| *culled == plan) {
                run.curves.frozen = shares;
                continue;
            }
            let machine = Machine::new(Kernel::best(), None, &[plan]);
            let frozen = machine.and_then(|machine| Frozen::of_plan(&plan, &machine, cancel));
            cancel.check()?;
            // A graph that is too large to be culled here is shown all the same.
            run.curves.frozen = frozen.ok().map(|frozen| frozen.shares());
            self.culled.push((plan, run.curves.frozen));
        }
        Ok(())
    }
}

impl Job for FolderJob {
    type Request = FolderRequest;
    /// A folder that cannot be read now may be complete at the next reading, so that is an answer too.
    type Answer = Result<FolderContents>;
    const PRIORITY: Priority = Priority::Prompt;

    fn begin(&mut self, request: &FolderRequest) {
        self.last.take_if(|(number, _)| *number != request.path.number);
    }

    fn step(&mut self, request: &FolderRequest, context: StepContext) -> StepResult<Step<Self::Answer>> {
        let began = Instant::now();
        let before = self.last.take().map(|(_, read)| read);
        // Another fit range needs no new reading.
        let mut read = before
            .clone()
            .filter(|_| context.is_first)
            .unwrap_or_else(|| disk::read_results_for_fits(&request.path.value));
        if let Ok(runs) = &mut read {
            self.add_frozen_shares(runs, context.cancel)?;
        }
        let is_over = read.as_ref().is_ok_and(|runs| is_complete(&request.path.value, runs));
        let is_news = context.is_first || before.as_ref() != Some(&read);
        self.last = Some((request.path.number, read.clone()));
        let answer = is_news.then(|| read.map(|runs| fitted(runs, request.fit_range)));
        let pause = BETWEEN_READINGS.max(PAUSE_OVER_READING * began.elapsed());
        Ok(Step { answer, next: if is_over { Next::Never } else { Next::After(pause) } })
    }
}

/// A sweep makes a point's folder only when it first stores that point, so finished runs may not be all of its runs.
/// A shard's run file lists the points of the other shards too.
fn is_complete(folder: &Path, runs: &[Stored]) -> bool {
    let options = disk::read_options(folder).filter(|_| Shard::of_folder(folder).is_none());
    let planned = options.and_then(|options| options.plans().ok()).map_or(1, |plans| plans.len());
    runs.len() >= planned && runs.iter().all(|run| run.finished)
}

fn fitted(runs: Vec<Stored>, fit_range: [f64; 2]) -> FolderContents {
    let outcome = |run: &Stored| Outcome { plan: run.plan, curves: run.curves.clone(), finished: run.finished };
    FolderContents { analysis: Analysis::of(runs.iter().map(outcome).collect(), fit_range), runs }
}
