//! Reading and fitting a results folder, and again and again until all its runs are finished.

use std::path::PathBuf;
use std::time::Duration;

use super::backend::StepResult;
use super::job::{Job, Next, Step, StepContext};
use super::numbered::Numbered;
use crate::error::Result;
use crate::files::stored::Stored;
use crate::platform::{Instant, Priority, disk};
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
pub struct Results {
    pub runs: Vec<Stored>,
    pub analysis: Analysis,
}

#[derive(Default)]
pub struct FolderJob {
    /// The last reading, with the number of its path.
    last: Option<(u64, Result<Vec<Stored>>)>,
}

impl Job for FolderJob {
    type Request = FolderRequest;
    /// A folder that cannot be read now may be complete at the next reading, so that is an answer too.
    type Answer = Result<Results>;
    const PRIORITY: Priority = Priority::Prompt;

    fn begin(&mut self, request: &FolderRequest) {
        self.last.take_if(|(number, _)| *number != request.path.number);
    }

    fn step(&mut self, request: &FolderRequest, context: StepContext) -> StepResult<Step<Self::Answer>> {
        let began = Instant::now();
        let before = self.last.take().map(|(_, read)| read);
        // Another fit range needs no new reading.
        let read = before
            .clone()
            .filter(|_| context.is_first)
            .unwrap_or_else(|| disk::read_results_for_fits(&request.path.value));
        let is_over = read.as_ref().is_ok_and(|runs| !runs.is_empty() && runs.iter().all(|run| run.finished));
        let is_news = context.is_first || before.as_ref() != Some(&read);
        self.last = Some((request.path.number, read.clone()));
        let answer = is_news.then(|| read.map(|runs| fitted(runs, request.fit_range)));
        let pause = BETWEEN_READINGS.max(PAUSE_OVER_READING * began.elapsed());
        Ok(Step { answer, next: if is_over { Next::Never } else { Next::After(pause) } })
    }
}

fn fitted(runs: Vec<Stored>, fit_range: [f64; 2]) -> Results {
    let outcome = |run: &Stored| Outcome { plan: run.plan, curves: run.curves.clone(), finished: run.finished };
    Results { analysis: Analysis::of(runs.iter().map(outcome).collect(), fit_range), runs }
}
