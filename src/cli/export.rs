//! `kascope export`: one replica, for other programs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Signals;
use super::args::ExportArgs;
use super::source::Source;
use super::terminal::note;
use crate::error::{Error, Result};
use crate::files::export::{self, Frame};
use crate::files::sample::{Hints, parse_from_time};
use crate::formatting::counted;
use crate::model::Graph;
use crate::run::{InitialSample, Machine, Past, Watched, integer, time_list};

pub fn write(args: &ExportArgs, signals: &Signals) -> Result<()> {
    let time = args.from_time.as_deref().map(parse_from_time).transpose()?;
    let hints = Hints { time, ..args.xyz.hints(args.model.options(&[])?)? };
    let times = time_list(&args.times)?;
    let replica = args.replica.as_deref().map(|text| integer::<usize>("replica", text)).transpose()?;
    let (model, seed, initial) = match Source::read(args.file.as_deref(), hints)? {
        Source::Sample(_) if replica.is_some() => {
            return Err(Error::input("--replica does not apply to a file that holds one sample"));
        }
        Source::Sample(sample) => {
            note_start(sample.past.as_ref(), &times);
            let past = Arc::new(sample.past.unwrap_or_default());
            (sample.model, sample.seed, InitialSample::Given(Arc::new(sample.occupied), past))
        }
        Source::RunOptions(options) => {
            let plan = options.plan()?;
            (plan.model, plan.seed, InitialSample::numbered(&plan, replica.unwrap_or(1))?)
        }
    };
    let cancel = signals.catch()?;
    let format = export::Format::of(&args.out, &model)?;
    check_is_not_read(&export::targets(&args.out, format, times.len()), args.file.as_deref())?;
    export::check_place(&args.out, &model, times.len())?;
    Machine::check_room_for_one_replica(&model)?;
    let graph = Arc::new(Graph::build(&model, seed, &cancel)?);
    let mut watched = Watched::new(model, seed, graph, &initial, &cancel)?;
    export::check_times(watched.past().time, &times)?;
    export::write(&args.out, format, times.len(), |frame| Frame::at(&mut watched, times[frame], &cancel), &cancel)?;
    let written = export::file_to_open(&args.out, format, times.len());
    note(&format!("wrote {} to {}", counted(times.len(), "frame", "frames"), written.display()));
    Ok(())
}

fn note_start(past: Option<&Past>, times: &[f64]) {
    match past {
        Some(past) => past.in_words().iter().for_each(|text| note(text)),
        None if times.iter().any(|&time| time > 0.0) => note(
            "The sample has no Time, so it starts at t = 0 with the seed's first picks. If an earlier export ended in \
             it, those would be replayed: give its time with --from-time T, which gives new picks on the same graph.",
        ),
        None => {}
    }
}

/// Refuses to write over the file that was read.
fn check_is_not_read(targets: &[PathBuf], input: Option<&Path>) -> Result<()> {
    use same_file::Handle;

    // Opening a named pipe again would wait for another writer.
    let read = match input {
        Some(path) if path.is_file() => Handle::from_path(path).ok(),
        Some(_) => Handle::stdin().ok(),
        None => None,
    };
    for target in targets {
        if target.is_file() && read.is_some() && Handle::from_path(target).ok() == read {
            let target = target.display();
            return Err(Error::input(format!(
                "{target} is the file that is being read; choose another name for --out"
            )));
        }
    }
    Ok(())
}
