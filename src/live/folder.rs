//! Reading a results folder, and again and again until all its runs are finished.

use std::path::PathBuf;
use std::time::Duration;

use super::job::{Job, Step, Turn};
use super::numbered::Numbered;
use crate::error::Result;
use crate::files::stored::Stored;
use crate::platform::{Priority, disk};

const BETWEEN_READINGS: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct FolderJob {
    last: Option<Result<Vec<Stored>>>,
}

impl Job for FolderJob {
    type Request = Numbered<PathBuf>;
    /// A folder that cannot be read now may be whole at the next reading, so that is an answer too.
    type Answer = Result<Vec<Stored>>;
    const PRIORITY: Priority = Priority::Prompt;

    fn step(&mut self, folder: &Numbered<PathBuf>, _: Turn) -> Result<Step<Self::Answer>> {
        let read = disk::read_results(&folder.value);
        let is_over = read.as_ref().is_ok_and(|runs| !runs.is_empty() && runs.iter().all(|run| run.finished));
        let has_changed = self.last.replace(read.clone()).as_ref() != Some(&read);
        Ok(Step { answer: has_changed.then_some(read), pause: (!is_over).then_some(BETWEEN_READINGS) })
    }
}
