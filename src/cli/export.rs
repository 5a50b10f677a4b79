//! `kascope export`: one replica, for other programs.

use std::sync::Arc;

use super::Signals;
use super::args::ExportArgs;
use super::source::{OneSample, check_is_not_read};
use super::terminal::note;
use crate::error::Result;
use crate::files::export::{self, Frame};
use crate::files::sample::{Hints, parse_from_time};
use crate::formatting::counted;
use crate::model::Graph;
use crate::run::{InitialSample, Machine, Watched, time_list};

pub fn write(args: &ExportArgs, signals: &Signals) -> Result<()> {
    let time = args.from_time.as_deref().map(parse_from_time).transpose()?;
    let hints = Hints { time, ..args.xyz.hints(args.model.options(&[])?)? };
    let times = time_list(&args.times)?;
    let OneSample { model, seed, initial } = OneSample::read(args.file.as_deref(), hints, args.replica.as_deref())?;
    if let InitialSample::Given(_, past) = &initial {
        past.in_words().iter().for_each(|text| note(text));
    }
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
