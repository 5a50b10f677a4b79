//! `kascope futures`: one start, run many times.

use super::Signals;
use super::args::FuturesArgs;
use super::progress::bar_of_shares;
use super::source::{OneSample, check_is_not_read};
use super::terminal::{note, print};
use crate::engine::BATCH_REPLICAS;
use crate::error::Result;
use crate::files::futures::targets;
use crate::formatting::{columns, counted, grouped, percent, significant};
use crate::library::{Control, Sample};
use crate::run::{FuturePoint, FutureRequest, InitialSample, MeasuredFutures, integer, time_list};

pub fn measure(args: &FuturesArgs, signals: &Signals) -> Result<()> {
    let hints = args.xyz.hints(args.model.options(&[])?)?;
    let times = args.times.as_deref().map(time_list).transpose()?;
    let count = args.futures.as_deref().map_or(Ok(FutureRequest::DEFAULT_FUTURES), |text| integer("futures", text))?;
    let request = FutureRequest::new(times.as_deref(), count)?;
    let kernel = args.machine.kernel()?;
    let threads = args.machine.threads()?;
    let OneSample { model, seed, initial } = OneSample::read(args.file.as_deref(), hints, args.replica.as_deref())?;
    if let Some(out) = &args.out {
        check_is_not_read(&targets(out, &model, request.most_times())?, args.file.as_deref())?;
    }
    if count != request.futures() as u64 {
        note(&format!(
            "--futures was rounded up from {count} to {}, a whole number of batches of 512",
            request.futures()
        ));
    }

    let control =
        Control::of_command(signals.catch()?, kernel, threads).on_warning(|text| note(&format!("warning: {text}")));
    let sample = Sample::on_graph_of(model, seed, &initial, &control)?;
    let futures =
        sample.futures(times.as_deref(), count, args.out.as_deref(), &control.on_progress(bar_of_shares()))?;
    let has_all_times = times.is_some();
    print(&if args.json { futures.summary_json() } else { report(&futures.measured, &initial, has_all_times) })?;
    if let Some(out) = &args.out {
        let frames = futures.points().len();
        let written = targets(out, &model, frames)?.remove(0);
        note(&format!("wrote the propensities at {} to {}", counted(frames, "time", "times"), written.display()));
    }
    Ok(())
}

/// Unless it `has_all_times`, it has a row for each decade and for the end.
fn report(futures: &MeasuredFutures, initial: &InitialSample, has_all_times: bool) -> String {
    let sample = match initial {
        InitialSample::Replica(replica) => format!("replica {}", replica + 1),
        InitialSample::Given(..) => "the sample in the file".into(),
    };
    let mut text =
        format!("{}, seed {}\n{} futures of {sample}\n\n", futures.model, futures.seed, grouped(futures.futures));
    let is_shown = |index: usize| has_all_times || index.is_multiple_of(10) || index + 1 == futures.points.len();
    let row = |point: &FuturePoint| {
        let predictability = point.predictability.map_or("none".into(), |share| format!("{share:.2}"));
        vec![significant(point.time, 4), point.correlation.to_string(), point.persistence.to_string(), predictability]
    };
    let mut rows = vec![["t", "C", "P", "predictability"].map(String::from).to_vec()];
    rows.extend(futures.points.iter().enumerate().filter(|&(index, _)| is_shown(index)).map(|(_, point)| row(point)));
    text += &columns(&rows);
    text += &format!("\n{}", futures.relaxation);
    text += &futures.why_no_t_star().map_or(", where this sample's C = 1/e\n".into(), |reason| format!(": {reason}\n"));
    if futures.frozen.frozen_fraction > 0.0 {
        text += &format!("{} of the particles are frozen.\n", percent(futures.frozen.frozen_fraction));
    }
    text += "P is the share of particles that have not moved. The predictability is 0 if the start says nothing about\n\
             which particles move, and 1 if the start decides that completely.";
    if futures.futures == BATCH_REPLICAS {
        text += "\nOne batch is too little to estimate errors or the predictability. Use more --futures.";
    } else if futures.points.iter().any(|point| point.predictability.is_none()) {
        text += " It has no meaning where all particles or none have moved.";
    }
    text
}
