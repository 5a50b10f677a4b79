//! The futures of one sample, as JSON and as maps in files.

use std::path::{Path, PathBuf};

use super::export::{self, Format, Frame};
use super::results::Record;
use super::{check_ours, check_writable, folder_of, replace_with};
use crate::error::{Cancel, Error, Result};
use crate::model::Model;
use crate::run::{FuturePoint, MeasuredFutures, Relaxation};

pub fn record(futures: &MeasuredFutures) -> Record {
    let point = |point: &FuturePoint| {
        Record::default()
            .with("t", point.time)
            .with_estimate("C", Some(point.correlation))
            .with_estimate("persistence", Some(point.persistence))
            .with("predictability", point.predictability)
    };
    let bound = if let Relaxation::After(time) = futures.relaxation { Some(time) } else { None };
    Record::versioned()
        .with_model(&futures.model)
        .with("seed", futures.seed)
        .with("futures", futures.futures)
        .with_estimate("t_star", futures.t_star())
        .with("t_star_above", bound)
        .with("t_star_reason", futures.why_no_t_star())
        .with("rough_errors", futures.points.iter().any(|point| point.correlation.is_rough()))
        .with("frozen_fraction", futures.frozen.frozen_fraction)
        .with("C_floor", futures.frozen.floor)
        .with_box_and_pins(&futures.model)
        .with_free_sites(futures.free)
        .with("points", Vec::from_iter(futures.points.iter().map(point)))
}

/// The format of frames that a name asks for, or none if it asks for a table.
fn format_of(path: &Path, model: &Model) -> Result<Option<Format>> {
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv")) {
        return Ok(None);
    }
    let with_advice = |error: Error| Error::input(format!("{error}, or write the propensities as a table, NAME.csv"));
    Format::of(path, model).map(Some).map_err(with_advice)
}

/// Refuses a place at which the maps of so many times could not be written, or would replace a file of the user's.
pub fn check_place(path: &Path, model: &Model, times: usize) -> Result<()> {
    match format_of(path, model)? {
        Some(_) => export::check_place(path, model, times),
        None => check_ours(path).and_then(|()| check_writable(folder_of(path))),
    }
}

/// The `start`, with the propensities at the point of this index.
pub fn frame(start: &Frame, futures: &MeasuredFutures, point: usize) -> Frame {
    let propensities = futures.propensities(point).map(|found| found.map_or(0.0, |found| found.value));
    start.with_propensities(futures.points[point].time, propensities.collect())
}

/// Writes the maps in the form that the name asks for. The `start` is made only if that form has positions.
pub fn write(
    path: &Path,
    futures: &MeasuredFutures,
    start: impl FnOnce() -> Result<Frame>,
    cancel: &Cancel,
) -> Result<()> {
    let Some(format) = format_of(path, &futures.model)? else { return write_table(path, futures, cancel) };
    let start = start()?;
    let frame = |point: usize| cancel.check().map(|()| frame(&start, futures, point));
    export::write(path, format, futures.points.len(), frame, cancel)
}

/// Every file that the maps of so many times would make, beginning with the one to open.
pub fn targets(path: &Path, model: &Model, times: usize) -> Result<Vec<PathBuf>> {
    Ok(format_of(path, model)?.map_or_else(|| vec![path.into()], |format| export::targets(path, format, times)))
}

/// A row for each particle at each time, on any graph.
fn write_table(path: &Path, futures: &MeasuredFutures, cancel: &Cancel) -> Result<()> {
    let outcome = replace_with(path, |file| {
        writeln!(file, "t,site,propensity,propensity_err")?;
        for (index, point) in futures.points.iter().enumerate() {
            for (site, propensity) in futures.propensities(index).enumerate() {
                cancel.check_at(site).map_err(std::io::Error::other)?;
                if let Some([value, error]) = propensity.map(|found| found.cells()) {
                    writeln!(file, "{},{site},{value},{error}", point.time)?;
                }
            }
        }
        Ok(())
    });
    outcome.map_err(|error| cancel.check().err().unwrap_or(error))
}
