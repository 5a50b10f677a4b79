//! Runs, sweeps, culling and the theory. Each result crosses as a dict, which `_native.pyi` describes.

use std::collections::BTreeMap;
use std::path::PathBuf;

use kascope::{BatchSums, Bethe, Control, FixedPoint, Loaded, Options, Plan, Results, Sweep};
use pyo3::prelude::*;

use crate::calls::{long_call, to_python, warn};
use crate::convert::{Keywords, options, value_and_error};

/// A curve has a value and an error at each time. Sums are listed by batch, and then by time.
#[derive(IntoPyObject)]
pub struct RunData {
    summary_json: String,
    t: Vec<f64>,
    correlation: Vec<[f64; 2]>,
    chi4: Vec<[f64; 2]>,
    /// The tables of the observables, by their names. Each has the names and the values of its columns.
    tables: BTreeMap<&'static str, Vec<(String, Vec<f64>)>>,
    /// The names of the numbers that observables can give. The summary has their values.
    numbers: Vec<&'static str>,
    samples: Vec<u64>,
    shared: Vec<Vec<u64>>,
    shared_squared: Vec<Vec<f64>>,
    of_observables: BTreeMap<&'static str, Vec<Vec<Vec<u64>>>>,
    labelled_replicas: usize,
}

impl RunData {
    fn of(results: &Results) -> Self {
        fn of_batches<T>(results: &Results, read: impl Fn(&BatchSums) -> T) -> Vec<Vec<T>> {
            results.batches().iter().map(|times| times.iter().map(&read).collect()).collect()
        }
        let points = results.curves().points();
        let first_batch = results.batches().first().map_or(&[][..], Vec::as_slice);
        let observables = first_batch.iter().take(1).flat_map(|sums| &sums.of_observables).map(|&(name, _)| name);
        let sums_of = |(index, name): (usize, &'static str)| {
            (name, of_batches(results, |sums| sums.of_observables[index].1.clone()))
        };
        Self {
            summary_json: results.summary_json().into(),
            t: points.iter().map(|point| point.time).collect(),
            correlation: points.iter().map(|point| value_and_error(Some(point.correlation))).collect(),
            chi4: points.iter().map(|point| value_and_error(Some(point.chi4))).collect(),
            tables: results.tables().into_iter().map(|table| (table.name, table.columns)).collect(),
            numbers: results.numbers().into_iter().map(|(name, _)| name).collect(),
            samples: first_batch.iter().map(|sums| sums.samples).collect(),
            shared: of_batches(results, |sums| sums.shared),
            shared_squared: of_batches(results, |sums| sums.shared_squared as f64),
            of_observables: observables.enumerate().map(sums_of).collect(),
            labelled_replicas: first_batch.first().map_or(0, |sums| sums.labelled_replicas),
        }
    }
}

/// The runs, and the text of fits.json if they are a sweep.
type Runs = (Vec<RunData>, Option<String>);

/// The runs are in the order of the `plans`. With no plans, they are in that of times.csv.
fn runs_of(sweep: &Sweep, plans: &[Plan]) -> Runs {
    let mut runs = Vec::from_iter(sweep.runs());
    runs.sort_by_cached_key(|run| plans.iter().position(|&plan| plan == run.plan()));
    (runs.into_iter().map(RunData::of).collect(), Some(sweep.fits_json().into()))
}

/// The keywords laid over any run file, with a warning for each value that was rounded.
fn options_with_notes(py: Python, file: Option<PathBuf>, keywords: &Keywords) -> PyResult<Options> {
    let options = long_call(py, None, |_| options(file.as_deref(), keywords))?;
    options.notes().map_err(to_python)?.iter().try_for_each(|note| warn(py, note))?;
    Ok(options)
}

/// The control, with any limit on the gigabytes of final states.
fn keeping(control: &Control, gigabytes: Option<f64>) -> Control {
    gigabytes.map_or_else(|| control.clone(), |gigabytes| control.clone().with_kept_states(gigabytes))
}

#[pyfunction]
pub fn run(
    py: Python,
    file: Option<PathBuf>,
    keywords: Keywords,
    out: Option<PathBuf>,
    threads: Option<usize>,
    keep_states: Option<f64>,
) -> PyResult<RunData> {
    let options = options_with_notes(py, file, &keywords)?;
    long_call(py, threads, |control| {
        Ok(RunData::of(&options.plan()?.run_with(out.as_deref(), &keeping(control, keep_states))?))
    })
}

#[pyfunction]
pub fn sweep(
    py: Python,
    file: Option<PathBuf>,
    keywords: Keywords,
    out: Option<PathBuf>,
    threads: Option<usize>,
    keep_states: Option<f64>,
) -> PyResult<Runs> {
    let options = options_with_notes(py, file, &keywords)?;
    long_call(py, threads, |control| {
        Ok(runs_of(&Sweep::run(&options, out.as_deref(), &keeping(control, keep_states))?, &options.plans()?))
    })
}

#[pyfunction]
pub fn load(py: Python, folder: PathBuf) -> PyResult<Runs> {
    long_call(py, None, |control| {
        Ok(match kascope::load(&folder, control)? {
            Loaded::Run(results) => (vec![RunData::of(&results)], None),
            Loaded::Sweep(sweep) => runs_of(&sweep, &[]),
        })
    })
}

#[derive(IntoPyObject)]
pub struct FrozenData {
    per_replica: Vec<u32>,
    share_with_frozen: f64,
    frozen_fraction: f64,
    blocked_fraction: f64,
    /// A box with a reservoir has no floor, and no verdict on it.
    floor: Option<f64>,
    verdict: Option<&'static str>,
    in_words: String,
}

#[pyfunction]
pub fn frozen(py: Python, file: Option<PathBuf>, keywords: Keywords, threads: Option<usize>) -> PyResult<FrozenData> {
    let options = options_with_notes(py, file, &keywords)?;
    let plan = options.plan().map_err(to_python)?;
    let frozen = long_call(py, threads, |control| plan.cull_with(control))?;
    let is_closed = plan.model().reservoir().is_none();
    Ok(FrozenData {
        per_replica: frozen.per_replica().into(),
        share_with_frozen: frozen.share_with_frozen(),
        frozen_fraction: frozen.frozen_fraction(),
        blocked_fraction: frozen.blocked_fraction(),
        floor: is_closed.then(|| frozen.floor()),
        verdict: is_closed.then(|| frozen.verdict()),
        in_words: frozen.to_string(),
    })
}

/// ρ, Y, B, F and the frozen share of the particles.
type FixedPointData = [f64; 5];

/// ρc, and the stable and any unstable fixed point at this density, or else at ρc.
#[pyfunction]
pub fn bethe(
    degree: u32,
    neighbour_limit: u32,
    density: Option<f64>,
) -> PyResult<(f64, FixedPointData, Option<FixedPointData>)> {
    let data = |point: FixedPoint| [point.density, point.y, point.b, point.f, point.frozen_fraction];
    let bethe = Bethe::new(degree, neighbour_limit).map_err(to_python)?;
    let critical = bethe.critical();
    let Some(density) = density else { return Ok((critical.density, data(critical), None)) };
    let stable = bethe.stable(density).map_err(to_python)?;
    let unstable = bethe.unstable(density).map_err(to_python)?;
    Ok((critical.density, data(stable), unstable.map(data)))
}
