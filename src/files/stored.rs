//! Reading results back, from a folder that may still be growing.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::results::{CURVES, CURVES_HEADER, SUMMARY};
use super::text::read_text;
use super::{Contents, check_format, run_file, subfolders};
use crate::engine::{BATCH_REPLICAS, Tick};
use crate::error::{Error, Result};
use crate::fit::{Estimate, is_rough};
use crate::observable::Estimates;
use crate::run::{Curves, FrozenShares, Plan, Point, Shard, number};

const MOST_BYTES: u64 = 1_000_000;

/// One run of a results folder.
#[derive(Debug, Clone, PartialEq)]
pub struct Stored {
    pub plan: Plan,
    pub curves: Curves,
    pub finished: bool,
}

/// The run in a folder, or those of a sweep, a reproduction or a parent of shards.
pub fn read(folder: &Path) -> Result<Vec<Stored>> {
    let runs = run_folders(folder);
    if runs.is_empty() && Contents::of(folder).is_none() {
        return Err(Error::input(format!("{} is no results folder: it has no {}", folder.display(), run_file::NAME)));
    }
    runs.iter().map(|run| read_run(run)).collect()
}

/// The same runs, with errors that can be carried through a fit. A finished one comes from its checkpoint, which has the
/// jackknife deviations of every number, so the fits are those of the sweep itself. The tables have only
/// the errors, which are then taken as independent.
#[cfg(feature = "gui")]
pub fn read_for_fits(folder: &Path) -> Result<Vec<Stored>> {
    use super::checkpoint;

    let mut runs = read(folder)?;
    for (index, (stored, folder)) in runs.iter_mut().zip(run_folders(folder)).enumerate() {
        let whole = stored.finished.then(|| checkpoint::read(&folder.join(checkpoint::NAME)).ok()).flatten();
        if let Some(run) = whole.filter(|run| *run.plan() == stored.plan && run.is_finished()) {
            stored.curves = run.curves();
            continue;
        }
        for time in [&mut stored.curves.t_star, &mut stored.curves.t4].into_iter().flatten() {
            if !time.deviations.is_empty() {
                time.deviations.splice(..0, vec![0.0; index]);
            }
        }
    }
    Ok(runs)
}

/// The one that a sweep was given, if any.
#[cfg(feature = "gui")]
pub fn fit_range(folder: &Path) -> Option<[f64; 2]> {
    run_file::read(&folder.join(run_file::NAME)).ok()?.fit_range
}

fn run_folders(folder: &Path) -> Vec<PathBuf> {
    match Contents::of(folder) {
        Some(Contents::Run) => vec![folder.into()],
        Some(several) => subfolders(&folder.join(several.runs_folder()))
            .into_iter()
            .filter(|run| run.join(run_file::NAME).exists())
            .collect(),
        None if folder.join(run_file::NAME).exists() => vec![folder.into()],
        None => subfolders(folder)
            .iter()
            .filter(|child| Shard::of_folder(child).is_some())
            .flat_map(|shard| run_folders(shard))
            .collect(),
    }
}

#[derive(Deserialize)]
struct Versioned {
    format: u32,
}

#[derive(Deserialize)]
struct Summary {
    finished: bool,
    replicas: usize,
    t_end: Option<f64>,
    t_star: Option<f64>,
    t_star_err: Option<f64>,
    t4: Option<f64>,
    t4_err: Option<f64>,
    chi4_max: Option<f64>,
    chi4_max_err: Option<f64>,
    share_with_frozen: Option<f64>,
    frozen_fraction: Option<f64>,
    #[serde(rename = "C_floor")]
    floor: Option<f64>,
    chi4_from_frozen: Option<f64>,
}

impl Summary {
    fn frozen(&self) -> Option<FrozenShares> {
        Some(FrozenShares {
            replicas: self.replicas,
            share_with_frozen: self.share_with_frozen?,
            frozen_fraction: self.frozen_fraction?,
            floor: self.floor?,
            chi4_from_frozen: self.chi4_from_frozen?,
        })
    }
}

fn read_run(folder: &Path) -> Result<Stored> {
    let plan = run_file::read(&folder.join(run_file::NAME))?.plan().map_err(|error| error.at(folder.display()))?;
    let summary_path = folder.join(SUMMARY);
    let curves_path = folder.join(CURVES);
    if !summary_path.exists() {
        return Ok(Stored { plan, curves: Curves::default(), finished: false });
    }
    let summary =
        parse_summary(&read_text(&summary_path, MOST_BYTES)?).map_err(|error| error.at(summary_path.display()))?;
    let rough = is_rough(summary.replicas / BATCH_REPLICAS);
    let points =
        parse_curves(&read_text(&curves_path, MOST_BYTES)?, rough).map_err(|error| error.at(curves_path.display()))?;
    if summary.finished && points.last().map(|point| point.time * 1.001) < summary.t_end {
        return Err(Error::input(format!(
            "{} is cut short: it ends before the time that {SUMMARY} gives",
            curves_path.display()
        )));
    }
    let read = |value: Option<f64>, error| value.map(|value| Estimate { value, error, rough }.into());
    let curves = Curves {
        replicas: summary.replicas,
        points,
        t_star: read(summary.t_star, summary.t_star_err),
        t4: read(summary.t4, summary.t4_err),
        chi4_max: read(summary.chi4_max, summary.chi4_max_err),
        frozen: summary.frozen(),
        estimates: Estimates::default(),
    };
    Ok(Stored { plan, curves, finished: summary.finished })
}

fn parse_summary(text: &str) -> Result<Summary> {
    let damaged = |cause| Error::input(format!("it is damaged: {cause}"));
    check_format(serde_json::from_str::<Versioned>(text).map_err(damaged)?.format)?;
    serde_json::from_str(text).map_err(damaged)
}

fn parse_curves(text: &str, rough: bool) -> Result<Vec<Point>> {
    let damaged = |cause: &dyn std::fmt::Display| Error::input(format!("it is damaged: {cause}"));
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(text.trim().as_bytes());
    let header = reader.headers().map_err(|cause| damaged(&cause))?;
    if header.iter().map(str::to_lowercase).ne(CURVES_HEADER.map(str::to_lowercase)) {
        return Err(Error::input(format!("line 1: the header is not {}", CURVES_HEADER.join(","))));
    }
    let mut points = Vec::new();
    for (index, row) in reader.records().enumerate() {
        let row = row.map_err(|cause| damaged(&cause))?;
        let cell = |column: usize| match number(CURVES_HEADER[column], &row[column])? {
            value if value.is_finite() => Ok(value),
            value => Err(damaged(&format!("{} is {value}", CURVES_HEADER[column]))),
        };
        let estimate = |column: usize| {
            Ok(Estimate {
                value: cell(column)?,
                error: (!row[column + 1].is_empty()).then(|| cell(column + 1)).transpose()?,
                rough,
            })
        };
        let point = || match cell(0)? {
            time if (time / Tick::at(index).time() - 1.0).abs() > 1e-3 => {
                Err(damaged(&format!("t = {time} is not the next measuring time")))
            }
            time => Ok(Point::new(time, estimate(1)?, estimate(3)?)),
        };
        points.push(point().map_err(|error: Error| error.at(format!("line {}", index + 2)))?);
    }
    Ok(points)
}
