//! What a run can measure besides C and χ4, which it always measures.
//!
//! An observable is one file with a [`Definition`]: what a batch sums, how that is estimated, and
//! the tables, figures and words that report it. Batches, checkpoints, shards, time averages, run
//! files and results all work from that. To add one:
//!
//! 1. Write its file, after the pattern of g4.rs.
//! 2. In this file, add it to [`Observable`] and give [`Estimates`] a field for it.
//! 3. Add its flag to `RunArgs` in cli/args.rs, and a `with_…` to `Plan` if the library is to offer it.

mod crossing;
pub mod g4;
mod lag;
mod set;
pub mod tracers;

pub use crossing::{time_at, time_of_fall};
pub use lag::Lag;
pub use set::Observables;

use std::ops::Range;

use crate::engine::{History, Kernel, Word};
use crate::error::{Cancel, Result};
use crate::figure::Figure;
use crate::fit::Estimate;
use crate::measure::Sums;
use crate::model::Model;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Observable {
    G4,
    Tracers,
}

impl Observable {
    /// In the order in which files hold them, so a new one goes last.
    pub const ALL: [Self; 2] = [Self::G4, Self::Tracers];

    pub fn definition(self) -> &'static dyn Definition {
        match self {
            Self::G4 => &g4::G4,
            Self::Tracers => &tracers::Tracers,
        }
    }
}

/// What a run has found for each observable; none for those that it does not measure.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Estimates {
    pub g4: Option<g4::G4Estimates>,
    pub tracers: Option<tracers::TracerEstimates>,
}

/// All that the program knows of one observable.
///
/// The methods that take [`Estimates`] give the same names and headers when nothing is measured,
/// since that is how the program learns which files and columns are the observable's.
pub trait Definition {
    /// Its key in run files and summaries. Its flag is the same word.
    fn name(&self) -> &'static str;

    /// Refuses a model on which it has no meaning. The other methods get only models that pass.
    fn check(&self, model: &Model) -> Result<()>;

    /// Whether batches have to keep a [`History`] of their hops for it.
    fn needs_history(&self) -> bool {
        false
    }

    /// How many integers it sums at each lag. Checkpoints hold them after ΣQ and ΣQ².
    fn number_of_sums(&self, model: &Model) -> usize;

    /// The most that any of them can be from one time origin. A checkpoint with more is damaged.
    fn largest_sum(&self, model: &Model) -> u64;

    /// Those integers, over the replicas of one batch.
    fn sum(&self, comparison: &Comparison, cancel: &Cancel) -> Result<Vec<u64>>;

    /// Fills in its own field of `estimates`.
    fn estimate(&self, measured: &Measured, estimates: &mut Estimates);

    /// The CSV files of a run.
    fn tables(&self, estimates: &Estimates) -> Vec<Table>;

    /// The figures of a run, each with a name for its file. `label` is the run's name in a legend.
    fn figures(&self, label: &str, estimates: &Estimates) -> Vec<(&'static str, Figure)>;

    /// The figures that set the runs of a sweep side by side.
    fn sweep_figures(&self, runs: &[(&str, &Estimates)]) -> Vec<(&'static str, Figure)>;

    /// Its fields in summary.json, which are also its columns in times.csv.
    fn numbers(&self, estimates: &Estimates) -> Vec<(&'static str, Option<Estimate>)>;

    /// Its lines in the report that `kascope run` prints.
    fn report(&self, estimates: &Estimates) -> Vec<String>;
}

/// A batch at a time origin, and the same batch some lag later.
pub struct Comparison<'a> {
    pub model: &'a Model,
    pub kernel: Kernel,
    pub start: &'a [Word],
    pub now: &'a [Word],
    /// The hops between the two, if they are kept. That is so only for the origin t = 0.
    pub history: Option<&'a History>,
}

/// The sums of a run's batches, as one observable gets them.
pub struct Measured<'a> {
    pub model: &'a Model,
    pub time_average: bool,
    pub batches: usize,
    /// One for each tick, from the first.
    pub lags: &'a [Lag<'a>],
    /// Where this observable's sums lie in [`Sums::of_observables`].
    own: Range<usize>,
}

impl Measured<'_> {
    /// This observable's part of a batch's sums, in the order of [`Definition::sum`].
    pub fn own<'s>(&self, sums: &'s Sums) -> &'s [u64] {
        &sums.of_observables[self.own.clone()]
    }
}

pub struct Table {
    pub file_name: &'static str,
    /// The header, and then the numbers.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(file_name: &'static str, header: &[&str]) -> Self {
        Self { file_name, rows: vec![header.iter().map(|&name| name.into()).collect()] }
    }
}
