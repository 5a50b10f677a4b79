//! Models, batches and assertions for the tests of every module.

use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::engine::{BatchKey, Kernel, RunningBatch, Wiring};
use crate::error::{Cancel, Result};
use crate::files::export::{Format, Frame, write};
use crate::model::{Graph, Model, Shape};
use crate::run::{InitialSample, Watched};

pub fn cubic(side: u32, density: f64, neighbour_limit: u32) -> Model {
    Model::new(Shape::Cubic { side, layers: 1 }, density, neighbour_limit).unwrap()
}

pub fn square(side: u32, density: f64, neighbour_limit: u32) -> Model {
    Model::new(Shape::Square { side, layers: 1 }, density, neighbour_limit).unwrap()
}

pub fn random_regular(sites: u32, degree: u32, density: f64, neighbour_limit: u32) -> Model {
    Model::new(Shape::RandomRegular { sites, degree }, density, neighbour_limit).unwrap()
}

pub fn graph_of(model: &Model, seed: u64) -> Graph {
    Graph::build(model, seed, &Cancel::default()).unwrap()
}

pub fn batch_of(model: &Model, key: BatchKey) -> RunningBatch {
    let wiring = Arc::new(Wiring::new(graph_of(model, key.seed), &Cancel::default()).unwrap());
    RunningBatch::new(model, wiring, key, key.fill(model, &Cancel::default()).unwrap(), 0)
}

/// One replica of the runs at this seed, at t = 0.
pub fn watched(model: Model, seed: u64, replica: usize) -> Watched {
    Watched::new(model, seed, Arc::new(graph_of(&model, seed)), &InitialSample::Replica(replica), &Cancel::default())
        .unwrap()
}

pub fn run_to(batch: &mut RunningBatch, picks: u64, kernel: Kernel) {
    while batch.picks() < picks {
        batch.stride_towards(picks, kernel);
    }
}

/// Exports the watched replica at these times, as `kascope export` does.
pub fn export(path: &Path, watched: &mut Watched, times: &[f64]) -> Result<()> {
    let cancel = &Cancel::default();
    let format = Format::of(path, watched.model())?;
    write(path, format, times.len(), |frame| Frame::at(watched, times[frame], cancel), cancel)
}

/// A batch at the start and after three picks a site.
pub fn start_and_later(model: &Model) -> (RunningBatch, RunningBatch) {
    let key = BatchKey { seed: 3, batch: 0 };
    let mut later = batch_of(model, key);
    run_to(&mut later, 3 * model.sites() as u64, Kernel::best());
    (batch_of(model, key), later)
}

/// q_i = n_i(t)·n_i(0) at each site of one replica.
pub fn overlaps(start: &RunningBatch, later: &RunningBatch, replica: usize) -> Vec<bool> {
    start.words().replica(replica).iter().zip(later.words().replica(replica)).map(|(a, b)| a & b).collect()
}

/// Small models on every kind of graph, with every m.
pub fn any_model() -> impl Strategy<Value = Model> {
    let shape = prop_oneof![
        (3..7u32, 1..4u32).prop_map(|(side, layers)| Shape::Cubic { side, layers }),
        (3..12u32, 1..4u32).prop_map(|(side, layers)| Shape::Square { side, layers }),
        (5..60u32, 3..9u32).prop_map(|(half, degree)| Shape::RandomRegular { sites: 2 * half, degree }),
    ];
    (shape, 0.1..0.9f64, 0..840u32)
        .prop_map(|(shape, density, limit)| Model::new(shape, density, limit % shape.degree() as u32).unwrap())
}

/// Checks a property on so many cases, which are the same in every run.
pub fn seeded<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |value| {
        check(value);
        Ok(())
    });
    outcome.unwrap();
}

#[track_caller]
pub fn assert_within(found: f64, expected: f64, error: f64, errors: f64, what: &str) {
    let distance = (found - expected).abs() / error;
    assert!(distance <= errors, "{what}: {found} is {distance:.1} errors of {error} from {expected}");
}
