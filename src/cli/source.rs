//! What a command starts from: its flags, and the file that was given with them.

use std::path::Path;

use super::terminal::note;
use crate::error::{Cancel, Error, Result};
use crate::files::sample::{self, Configuration, Hints};
use crate::files::{Input, run_file};
use crate::run::RunOptions;

pub enum Source {
    RunOptions(RunOptions),
    Sample(Configuration),
}

impl Source {
    /// Says what it assumed about a sample. Call it before signals are caught, since a pipe may keep
    /// it waiting.
    pub fn read(file: Option<&Path>, hints: Hints) -> Result<Self> {
        match file.map(open).transpose()? {
            Some(input) if sample::is_sample(&input)? => {
                let reading = sample::read(input, &hints, &Cancel::default())?;
                reading.notes.iter().for_each(|text| note(text));
                Ok(Self::Sample(reading.configuration))
            }
            input => over_input(input, hints.into_flags()?).map(Self::RunOptions),
        }
    }
}

/// The flags laid over the run file, if there is one.
pub fn over_file(file: Option<&Path>, flags: RunOptions) -> Result<RunOptions> {
    match file.map(open).transpose()? {
        Some(input) if sample::is_sample(&input)? => Err(Error::input(format!(
            "{} is one configuration, not a run file; `kascope frozen`, `kascope export` and the window take it",
            input.name().display()
        ))),
        input => over_input(input, flags),
    }
}

fn over_input(input: Option<Input>, flags: RunOptions) -> Result<RunOptions> {
    Ok(input.map(run_file::read_input).transpose()?.unwrap_or_default().overridden_by(flags))
}

fn open(path: &Path) -> Result<Input> {
    let inside = path.join(run_file::NAME);
    if inside.is_file() {
        return Err(Error::input(format!("{} is a folder; its run file is {}", path.display(), inside.display())));
    }
    Input::open(path)
}
