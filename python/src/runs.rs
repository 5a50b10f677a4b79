//! Runs, sweeps, culling and the theory. Each result crosses as a dict, which `_native.pyi` describes.

use std::path::PathBuf;

use kascope::{BatchSums, Bethe, Control, Estimate, FixedPoint, Loaded, Options, Plan, Point, Results, Sweep};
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
    g4: Vec<Vec<[f64; 2]>>,
    persistence: Vec<[f64; 2]>,
    msd: Vec<[f64; 2]>,
    samples: Vec<u64>,
    shared: Vec<Vec<u64>>,
    shared_squared: Vec<Vec<f64>>,
    g4_pairs: Vec<Vec<Vec<u64>>>,
    unmoved: Vec<Vec<u64>>,
    squared_displacements: Vec<Vec<u64>>,
    labelled_replicas: usize,
}

impl RunData {
    /// What the run does not measure is left empty.
    fn of(results: &Results) -> Self {
        fn of_batches<T>(results: &Results, read: impl Fn(&BatchSums) -> Option<T>) -> Vec<Vec<T>> {
            results.batches().iter().map(|times| times.iter().filter_map(&read).collect()).collect()
        }
        let points = results.curves().points();
        let curve = |read: fn(&Point) -> Option<Estimate>| {
            points.iter().filter_map(read).map(|estimate| value_and_error(Some(estimate))).collect()
        };
        let first_batch = results.batches().first().map_or(&[][..], Vec::as_slice);
        Self {
            summary_json: results.summary_json().into(),
            t: points.iter().map(|point| point.time).collect(),
            correlation: curve(|point| Some(point.correlation)),
            chi4: curve(|point| Some(point.chi4)),
            g4: points.iter().map(|point| point.g4.iter().map(|&g4| value_and_error(Some(g4))).collect()).collect(),
            persistence: curve(|point| point.persistence),
            msd: curve(|point| point.msd),
            samples: first_batch.iter().map(|sums| sums.samples).collect(),
            shared: of_batches(results, |sums| Some(sums.shared)),
            shared_squared: of_batches(results, |sums| Some(sums.shared_squared as f64)),
            g4_pairs: of_batches(results, |sums| Some(sums.g4_pairs.clone()).filter(|pairs| !pairs.is_empty())),
            unmoved: of_batches(results, |sums| sums.unmoved),
            squared_displacements: of_batches(results, |sums| sums.squared_displacements),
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
    floor: f64,
    verdict: &'static str,
    in_words: String,
}

#[pyfunction]
pub fn frozen(py: Python, file: Option<PathBuf>, keywords: Keywords, threads: Option<usize>) -> PyResult<FrozenData> {
    let options = options_with_notes(py, file, &keywords)?;
    let frozen = long_call(py, threads, |control| options.plan()?.cull_with(control))?;
    Ok(FrozenData {
        per_replica: frozen.per_replica().into(),
        share_with_frozen: frozen.share_with_frozen(),
        frozen_fraction: frozen.frozen_fraction(),
        blocked_fraction: frozen.blocked_fraction(),
        floor: frozen.floor(),
        verdict: frozen.verdict(),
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
