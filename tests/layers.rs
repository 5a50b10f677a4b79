//! The lemma of docs/paper.md: layers freeze only where the plain lattice below them would.
#![allow(clippy::unwrap_used)]

use kascope::{Control, Model, Sample, Shape};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn lattice(dimensions: u32, side: u32, layers: u32) -> Shape {
    if dimensions == 2 { Shape::Square { side, layers } } else { Shape::Cubic { side, layers } }
}

/// For each site of the plain lattice, whether its stack holds a frozen particle.
fn shadow_of_frozen_particles(sample: &Sample, dimensions: u32, side: usize) -> Vec<bool> {
    let frozen = sample.frozen(&Control::default()).unwrap();
    let mut shadow = vec![false; side.pow(dimensions)];
    for site in (0..frozen.len()).filter(|&site| frozen[site]) {
        let [x, y, z] = sample.graph().position(site).unwrap();
        shadow[x + side * (y + side * z)] = true;
    }
    shadow
}

#[test]
fn the_shadow_of_the_frozen_particles_is_frozen_on_the_plain_lattice() {
    let control = Control::default();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut shadows = 0;
    let mut shadows_that_must_wrap = 0;
    for seed in 0..10_000 {
        let dimensions = random.random_range(2..=3);
        let side = random.random_range(3..=8);
        let layers = random.random_range(2..=6);
        let limit = random.random_range(0..2 * dimensions - 1);
        let density = random.random_range(0.1..0.9);
        let model = Model::new(lattice(dimensions, side, layers), density, limit).unwrap();
        let sample = Sample::new(model, seed, 1, &control).unwrap();
        let shadow = shadow_of_frozen_particles(&sample, dimensions, side as usize);
        // The lemma says nothing of an empty shadow or a full one.
        if !shadow.contains(&true) || !shadow.contains(&false) {
            continue;
        }
        let plain = Sample::from_sites(lattice(dimensions, side, 1), &shadow, limit, seed, &control).unwrap();
        assert_eq!(plain.frozen(&control).unwrap(), shadow, "{model}, seed {seed}");
        shadows += 1;
        shadows_that_must_wrap += u32::from(limit >= dimensions);
    }
    assert!(shadows >= 1000, "only {shadows} samples had a shadow to test");
    assert!(shadows_that_must_wrap >= 20, "only {shadows_that_must_wrap} of them had m ≥ d");
}
