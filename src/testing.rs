//! Models, batches and assertions for the tests of every module.

use std::path::Path;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::engine::{BatchKey, Kernel, RunningBatch, Wiring};
use crate::error::{Cancel, Result};
use crate::files::export::{Format, Frame, write};
use crate::model::{Conditions, Graph, Model, Realisation, Shape, WallKind, Walls};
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

/// The graph of the key's seed, and the pins of its batch.
pub fn realisation_of(model: &Model, key: BatchKey) -> Realisation {
    Realisation::draw(*model, Arc::new(graph_of(model, key.seed)), key, &Cancel::default()).unwrap()
}

pub fn batch_of(model: &Model, key: BatchKey) -> RunningBatch {
    let realisation = realisation_of(model, key);
    let wiring = Arc::new(Wiring::new(Arc::clone(realisation.graph()), &Cancel::default()).unwrap());
    let words = key.fill(&realisation, &Cancel::default()).unwrap();
    RunningBatch::new(realisation, wiring, key, words, 0)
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

/// Small models with boxes, walls and pins, and plain ones too.
pub fn any_confined_model() -> impl Strategy<Value = Model> {
    let lengths = prop::array::uniform3(3..8usize);
    let walls = (prop::array::uniform3(any::<bool>()), prop::sample::select(&WallKind::ALL[..]));
    let pinned_share = prop_oneof![Just(0.0), 0.0..0.5f64];
    (any_model(), lengths, walls, pinned_share).prop_map(|(model, lengths, (across, kind), pinned_share)| {
        let Some(mut lattice) = model.shape().lattice() else { return model.with_pinned(pinned_share).unwrap() };
        lattice.sides[..lattice.dimensions].copy_from_slice(&lengths[..lattice.dimensions]);
        let walls = Walls::across([0, 1, 2].map(|axis| across[axis] && axis < lattice.dimensions), kind);
        let conditions = Conditions { walls, pinned_share, ..model.conditions() };
        Model::under(Shape::of_lattice(lattice), conditions, model.neighbour_limit()).unwrap_or(model)
    })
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
