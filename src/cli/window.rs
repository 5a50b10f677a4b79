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
    #[cfg(feature = "gui")]
    let reason = match what_to_show(file, &flags)? {
        opened if crate::gui::has_display() => return crate::gui::launch(opened),
        opened if opened.iter().all(|opened| matches!(opened, crate::gui::Opened::Settings(_))) => {
            "There is no display"
        }
        _ => {
            return Err(crate::Error::failed(
                "there is no display, and only the window shows a lesson, a sample or a folder",
            ));
        }
    };
    #[cfg(not(feature = "gui"))]
    let reason = "This build has no window";
    let plan = over_file(file, flags)?.plan()?;
    let machine = MachineArgs::default().machine(&[plan])?;
    note(&format!("{reason}, so the experiment runs here; `kascope run --help` shows what else the terminal can do."));
    run_and_report(Campaign::in_memory(plan, Shard::WHOLE), &machine, Duration::MAX, false, &signals.catch()?)
}

/// The file with the flags laid over it, checked before any window opens.
#[cfg(feature = "gui")]
fn what_to_show(file: Option<&Path>, flags: &Settings) -> Result<Vec<crate::gui::Opened>> {
    use crate::gui::Opened;

    let setting = |base: Settings| Opened::Settings(base.overridden_by(flags.clone())).checked();
    let Some(path) = file else { return Ok(vec![setting(Settings::default())?]) };
    Ok(match Opened::read(path)? {
        Opened::Settings(base) => vec![setting(base)?],
        Opened::Sample(_) => vec![Opened::Sample(super::samples::read_configuration(path, flags)?)],
        Opened::Lesson(_) if *flags != Settings::default() => {
            return Err(crate::Error::input(format!(
                "flags do not apply to {}, whose steps set the model",
                path.display()
            )));
        }
        other => vec![setting(Settings::default())?, other],
    })
}
