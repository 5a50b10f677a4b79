//! Bare `kascope`: the window, or its experiment in the terminal where there can be none.

use std::path::Path;
use std::time::Duration;

use super::args::{MachineArgs, over_file};
use super::runs::run_and_report;
use super::terminal::{Signals, note};
use crate::error::Result;
use crate::run::{Settings, Shard};
use crate::study::Campaign;

pub fn open(file: Option<&Path>, flags: Settings, signals: &Signals) -> Result<()> {
    let plan = over_file(file, flags)?.plan()?;
    let machine = MachineArgs::default().machine(&[plan])?;
    note(
        "This build has no window, so the experiment runs here; `kascope run --help` shows what else the terminal can do.",
    );
    run_and_report(Campaign::in_memory(plan, Shard::WHOLE), &machine, Duration::MAX, false, &signals.catch()?)
}
