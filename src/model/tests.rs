use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::testing::{any_model, assert_within, cubic, graph_of, random_regular, seeded};

#[test]
fn every_graph_is_simple_regular_and_symmetric() {
    let check = |model: Model, seed: u64| {
        let graph = graph_of(&model, seed);
        for site in 0..graph.sites() {
            let distinct: BTreeSet<usize> = graph.neighbours(site).collect();
            assert_eq!(distinct.len(), model.degree(), "{model}");
            assert!(!distinct.contains(&site), "{model}");
            for (slot, far) in graph.row(site)[..model.degree()].iter().enumerate() {
                assert_eq!(graph.row(far.site())[far.slot()], HalfBond::new(site, slot), "{model}");
            }
        }
    };
    seeded(200, (any_model(), 0..1000u64), |(model, seed)| check(model, seed));
    for degree in 3..=8 {
        check(random_regular(degree + 1, degree, 0.5, 1), 1);
        (0..20).for_each(|seed| check(random_regular(1000, degree, 0.5, 1), seed));
    }
}

#[test]
fn a_bond_between_layers_still_joins_neighbouring_cells() {
    let model = Model::new(Shape::Cubic { side: 4, layers: 5 }, 0.5, 3).unwrap();
    let graph = graph_of(&model, 1);
    let lattice = model.shape().lattice().unwrap();
    let mut same_layer = 0;
    for site in 0..graph.sites() {
        for (axis, next) in graph.neighbours(site).take(3).enumerate() {
            assert_eq!(next / 5, lattice.shifted(site / 5, Lattice::along(axis, 1)));
            same_layer += usize::from(next % 5 == site % 5);
        }
    }
    // A uniform permutation has one fixed point on average, with variance one.
    assert_within(same_layer as f64, 192.0, 192f64.sqrt(), 4.0, "fixed points");
}

#[test]
fn small_random_graphs_are_uniform() {
    // There are 70 labelled 3-regular graphs on six sites.
    let mut counts: BTreeMap<Vec<BTreeSet<usize>>, f64> = BTreeMap::new();
    for seed in 0..7000 {
        let graph = graph_of(&random_regular(6, 3, 0.5, 1), seed);
        *counts.entry((0..6).map(|site| graph.neighbours(site).collect()).collect()).or_default() += 1.0;
    }
    assert_eq!(counts.len(), 70);
    let chi_squared = counts.values().map(|count| (count - 100.0).powi(2) / 100.0).sum();
    assert_within(chi_squared, 69.0, 138f64.sqrt(), 3.5, "χ²");
}

#[test]
fn large_random_graphs_hold_as_many_triangles_as_uniform_ones() {
    // Their number tends to a Poisson variable of mean (z − 1)³/6.
    let mut corners = 0;
    for seed in 0..100 {
        let graph = graph_of(&random_regular(2000, 6, 0.5, 3), seed);
        for site in 0..graph.sites() {
            let two_away = graph.neighbours(site).flat_map(|next| graph.neighbours(next));
            corners += two_away.filter(|&far| graph.neighbours(far).any(|back| back == site)).count();
        }
    }
    let expected = 100.0 * 125.0 / 6.0;
    assert_within(corners as f64 / 6.0, expected, expected.sqrt(), 3.5, "triangles");
}

#[test]
fn the_density_in_formulas_is_the_one_obtained() {
    let model = cubic(3, 0.5, 3);
    assert_eq!((model.particles(), model.density()), (14, 14.0 / 27.0));
    assert!((model.free().overlap(14.0) - 1.0).abs() < 1e-14);
}
