//! The files of a run follow from the definitions of its observables.

use std::fs;
use std::time::Duration;

use tempfile::TempDir;

use crate::engine::{Kernel, Tick};
use crate::error::Cancel;
use crate::files::{checkpoint, results, run_file, stored};
use crate::fit::Resampled;
use crate::observable::Observable;
use crate::observable::neighbour_pairs::{LAST_PAIRS, PAIRS};
use crate::run::{Machine, Plan, Run, RunOptions, Shard, advance};
use crate::testing::{assert_within, cubic, random_regular};

/// The newest format of checkpoints that a release has written.
const RELEASED_FORMAT: u32 = 2;

/// The finished run, and its folder.
fn written(plan: Plan) -> (Run, TempDir) {
    let mut run = Run::new(plan, Shard::WHOLE);
    let machine = Machine::new(Kernel::best(), Some(1), &[plan]).unwrap();
    while !run.is_finished() {
        advance([&mut run], &machine, Duration::from_secs(1), &Cancel::default()).unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(run_file::NAME), run_file::text(&RunOptions::of(&[plan]))).unwrap();
    checkpoint::write(&folder.path().join(checkpoint::NAME), &run).unwrap();
    results::write(folder.path(), &run).unwrap();
    (run, folder)
}

fn with_pairs(plan: Plan) -> Plan {
    plan.until(1000.0).unwrap().with_observable(Observable::NeighbourPairs).unwrap()
}

#[test]
fn an_observable_sees_the_graph_of_each_batch_from_every_origin() {
    let plan = Plan::new(random_regular(200, 4, 0.5, 3)).with_varied_graph().unwrap().with_time_average();
    let curves = with_pairs(plan.with_replicas(512 * 16).unwrap()).run().unwrap();
    // The chance that any two sites are both occupied.
    let both: f64 = 100.0 * 99.0 / (200.0 * 199.0);
    let late = curves.estimates.at_time(PAIRS, Tick::decade(2).time()).next().unwrap();
    assert_within(late.value, both * both, late.error.unwrap(), 4.0, "pairs once relaxed");
    // At first a pair is lost when either particle hops: each tries to at the rate
    // 1/z along each of its bonds but the one to its partner, and 100 of the other 198 sites are empty.
    let lost = 0.01 * 2.0 * (3.0 / 4.0) * (100.0 / 198.0);
    let first = curves.estimates.at_time(PAIRS, Tick::at(0).time()).next().unwrap();
    assert_within(first.value, both * (1.0 - lost), first.error.unwrap(), 4.0, "pairs at t = 0.01");
    assert!(4.0 * first.error.unwrap() < both * lost / 3.0, "{first} would not tell neighbours from other pairs");
}

#[test]
fn a_new_observable_writes_a_checkpoint_that_releases_call_newer() {
    let new = &Observable::ALL[2..];
    assert!(!new.is_empty() && new.iter().all(|new| new.definition().checkpoint_format > RELEASED_FORMAT));
    let (run, folder) = written(with_pairs(Plan::new(cubic(4, 0.5, 3))));
    let path = folder.path().join(checkpoint::NAME);
    assert!(u32::from(fs::read(&path).unwrap()[8]) > RELEASED_FORMAT);
    assert!(checkpoint::read(&path).unwrap().curves() == run.curves());
}

#[test]
fn the_curves_and_numbers_of_every_observable_are_written_and_read_back() {
    let plan = with_pairs(Plan::new(cubic(10, 0.74, 3))).with_g4().unwrap().with_tracers();
    let (run, folder) = written(plan);
    assert!(results::names(&plan).iter().all(|name| folder.path().join(name).exists()));
    let measured = run.curves().estimates;
    let found = stored::read(folder.path()).unwrap().remove(0).curves.estimates;
    for name in ["g4", "g4_max", "g4_max_corrected", "persistence", "msd", PAIRS] {
        assert!(!found.curve(name).is_empty() && found.curve(name) == measured.curve(name), "{name}");
    }
    for name in ["t_persistence", "diffusion", LAST_PAIRS] {
        let [found, measured] = [&found, &measured].map(|all| all.number(name).map(Resampled::estimate).unwrap());
        assert_within(found.value, measured.value, 1e-12 * measured.value, 1.0, name);
    }
    assert!(found.numbers["xi4"].is_err() && found.numbers["xi4"] == measured.numbers["xi4"]);
}

#[test]
fn only_figures_that_use_later_origins_say_so() {
    let (_, folder) = written(with_pairs(Plan::new(cubic(4, 0.5, 3))).with_tracers().with_time_average());
    let says_so = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap().contains("many time origins");
    assert_eq!(["C.svg", "pairs.svg", "persistence.svg", "msd.svg"].map(says_so), [true, true, false, false]);
}
