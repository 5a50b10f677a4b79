use super::*;
use crate::engine::Kernel;
use crate::model::NumberList;
use crate::observable::{Lag, Observable, Observables, Sampling};
use crate::testing::{cubic, overlaps, square, start_and_later};

/// Σ q_i·q_(i+shift) over the sites of one replica.
fn plain_pairs(lattice: Lattice, q: &[bool], shift: [usize; 3]) -> u64 {
    (0..q.len()).filter(|&i| q[i] && q[lattice.shifted(i, shift)]).count() as u64
}

#[test]
fn bitwise_pair_counts_equal_a_plain_count() {
    for model in [cubic(9, 0.7, 3), square(9, 0.6, 2), cubic(4, 0.9, 5), cubic(3, 0.5, 3), square(25, 0.6, 2)] {
        let (start, later) = start_and_later(&model);
        let lattice = lattice_of(&model);
        let mut plain = vec![0; (lattice.shortest_side() / 2).min(MEASURED_DISTANCES)];
        for q in (0..BATCH_REPLICAS).map(|replica| overlaps(&start, &later, replica)) {
            for (distance, pairs) in (1..).zip(&mut plain) {
                for shift in (0..lattice.dimensions).map(|axis| Lattice::along(axis, distance)) {
                    *pairs += plain_pairs(lattice, &q, shift);
                }
            }
        }
        for kernel in Kernel::available() {
            let comparison = Comparison {
                realisation: start.realisation(),
                kernel,
                start: start.words(),
                now: later.words(),
                history: None,
            };
            assert_eq!(sum(&comparison, &Cancel::default()).unwrap(), plain);
        }
    }
}

/// g4 gives the displacements along the axes, in both directions. All others are counted plainly.
#[test]
fn g_summed_over_all_displacements_is_chi4() {
    for model in [cubic(5, 0.7, 3), square(7, 0.6, 2)] {
        let (start, later) = start_and_later(&model);
        let lattice = lattice_of(&model);
        let sites = model.sites() as f64;
        let replicas: Vec<Vec<bool>> = (0..BATCH_REPLICAS).map(|replica| overlaps(&start, &later, replica)).collect();
        let q: Vec<f64> =
            replicas.iter().map(|q| model.free().overlap(q.iter().filter(|&&both| both).count() as f64)).collect();
        let chi4 = sites * (q.iter().map(|q| q * q).sum::<f64>() / 512.0 - (q.iter().sum::<f64>() / 512.0).powi(2));

        let g4 = Observables::default().with(Observable::G4);
        let kernel = Kernel::best();
        let comparison = Comparison {
            realisation: start.realisation(),
            kernel,
            start: start.words(),
            now: later.words(),
            history: None,
        };
        let sums = g4.sum(&comparison, &Cancel::default()).unwrap();
        let sampling = Sampling { time_average: false, waits: NumberList::default(), end_time: f64::INFINITY };
        let estimates = g4.estimate(&model, sampling, 0.0, &[Lag { samples: 512, batches: vec![&sums] }]);
        let along_axes = 2.0 * estimates.curve(CURVE).iter().map(|point| point.value.unwrap().value).sum::<f64>();

        let scale = (model.density() * (1.0 - model.density())).powi(2);
        let mean_pairs =
            |shift| replicas.iter().map(|q| plain_pairs(lattice, q, shift)).sum::<u64>() as f64 / (512.0 * sites);
        let is_along_an_axis = |shift: &[usize; 3]| shift.iter().filter(|&&step| step > 0).count() == 1;
        let others = (0..model.sites()).map(|cell| lattice.position(cell)).filter(|shift| !is_along_an_axis(shift));
        let elsewhere: f64 = others.map(|shift| (mean_pairs(shift) - mean_pairs([0; 3]).powi(2)) / scale).sum();
        assert!(chi4 > 0.1 && along_axes.abs() > 0.1, "{chi4} and {along_axes}");
        assert!((along_axes + elsewhere - chi4).abs() < 1e-9, "{along_axes} + {elsewhere} and {chi4}");
    }
}
