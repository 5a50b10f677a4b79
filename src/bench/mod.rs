//! Benchmarks. A machine's speed drifts, so rivals take turns and each round gives its own ratios.

mod costs;
pub mod process;
mod speed;

use std::time::{Duration, Instant};

pub use costs::costs;
pub use speed::{graphs, kernels};

use crate::engine::Kernel;
use crate::error::{Cancel, Result};
use crate::model::{Model, Shape};
use crate::run::{Frozen, Machine, Plan, Run, Shard, advance};

/// One quantity, as each round found it.
#[derive(Debug, Clone)]
pub struct Reading {
    pub case: String,
    pub what: String,
    pub unit: &'static str,
    values: Vec<f64>,
}

impl Reading {
    pub fn new(case: &str, what: impl Into<String>, unit: &'static str, values: impl IntoIterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.into_iter().collect();
        values.sort_by(f64::total_cmp);
        Self { case: case.into(), what: what.into(), unit, values }
    }

    /// The least, the median and the most.
    pub fn spread(&self) -> [f64; 3] {
        let last = self.values.len().saturating_sub(1);
        [0, last / 2, last].map(|index| self.values.get(index).copied().unwrap_or(f64::NAN))
    }
}

fn seconds<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let began = Instant::now();
    std::hint::black_box(work()?);
    Ok(began.elapsed().as_secs_f64())
}

/// ρ = 0.8 with the usual m.
fn plan(shape: Shape, until: f64, batches: u64) -> Result<Plan> {
    Plan::new(Model::new(shape, 0.8, shape.degree() as u32 / 2)?).until(until)?.with_replicas(512 * batches)
}

const fn cubic(side: u32) -> Shape {
    Shape::Cubic { side, layers: 1 }
}

/// The time of all that `kascope run` does: culling, building, filling, picking, measuring, statistics.
fn whole_run(plan: &Plan, kernel: Kernel, threads: usize) -> Result<f64> {
    seconds(|| {
        let (machine, cancel) = (Machine::new(kernel, Some(threads), &[*plan])?, Cancel::default());
        Frozen::of_first_batch(plan, kernel, &cancel)?;
        let mut run = Run::new(*plan, Shard::WHOLE);
        while !run.is_finished() {
            advance([&mut run], &machine, Duration::from_millis(100), &cancel)?;
        }
        Ok(run.curves())
    })
}
