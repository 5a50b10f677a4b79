//! D is given where the slope of ⟨Δr²⟩ has settled, with an error that covers its late value.

use crate::model::Model;
use crate::run::Plan;
use crate::testing::{assert_within, cubic, square};

fn traced(model: Model, until: f64) -> Plan {
    Plan::new(model).until(until).unwrap().with_tracers()
}

fn reason(plan: Plan, name: &str) -> String {
    plan.run().unwrap().estimates.numbers[name].as_ref().unwrap_err().to_string()
}

/// At each of these ends the slope itself is still 2 to 8% too high.
#[test]
fn the_error_of_d_covers_its_late_value_two_times_in_three() {
    const SEEDS: u64 = 50;
    for (model, end) in [(cubic(12, 0.7, 3), 200.0), (cubic(12, 0.5, 3), 12.6), (square(30, 0.6, 2), 31.6)] {
        let long = traced(model, 20.0 * end).with_seed(SEEDS).with_replicas(512 * 48).unwrap();
        let late = long.run().unwrap().diffusion().unwrap();
        let found = (0..SEEDS).map(|seed| traced(model, end).with_seed(seed).run().unwrap().diffusion().unwrap());
        let covered = found.filter(|d| (d.value - late.value).abs() <= d.error.unwrap()).count() as f64 / SEEDS as f64;
        println!("{model}: the error of D covers {late} in {covered} of the seeds");
        assert_within(covered, 2.0 / 3.0, (2.0 / 9.0 / SEEDS as f64).sqrt(), 3.0, &format!("{model}"));
    }
}

#[test]
fn noise_is_not_taken_for_a_slope_that_has_not_settled() {
    let plan = traced(square(20, 0.3, 2), 1000.0);
    assert!((0..40).all(|seed| plan.with_seed(seed).run().unwrap().diffusion().is_some()));
}

#[test]
fn the_advice_for_a_missing_d_works() {
    let model = cubic(8, 0.7, 3);
    assert!(reason(traced(model, 3.0), "diffusion").contains("not come a lattice spacing yet; a later --until"));
    assert!(reason(traced(model, 50.0), "diffusion").contains("a later --until"));
    assert!(traced(model, 500.0).run().unwrap().diffusion().is_some());

    let tiny = traced(square(5, 0.3, 2), 300.0);
    assert!(reason(tiny.with_replicas(512).unwrap(), "diffusion").contains("more --replicas"));
    assert!(tiny.with_replicas(512 * 64).unwrap().run().unwrap().diffusion().is_some());
}

#[test]
fn a_frozen_sample_is_not_advised_to_run_on() {
    for name in ["diffusion", "t_persistence"] {
        let reason = reason(traced(cubic(6, 0.8, 2), 3000.0), name);
        assert!(reason.contains("frozen") && reason.ends_with("lower the density"), "{reason}");
    }
}
