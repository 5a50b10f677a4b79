//! t4 and ξ4 are given where there is a peak, with errors that hold.

use crate::fit::{Estimate, Resampled};
use crate::run::{Curves, Plan};
use crate::testing::{assert_within, cubic, random_regular, square};

fn over_seeds(plan: Plan, seeds: u64) -> Vec<Curves> {
    (0..seeds).map(|seed| plan.with_seed(seed).run().unwrap()).collect()
}

#[test]
fn a_plateau_of_frozen_samples_has_no_peak_of_chi4_or_g4() {
    let plan = Plan::new(random_regular(100, 6, 0.87, 3)).until(3000.0).unwrap();
    for curves in over_seeds(plan, 40) {
        assert_eq!((curves.t4(), curves.chi4_max()), (None, None));
        assert!(curves.why_no_t4().unwrap().contains("frozen particles"));
    }
    let plan = Plan::new(square(10, 0.6, 0)).until(3000.0).unwrap().with_g4().unwrap();
    let runs = over_seeds(plan, 20);
    let points = Vec::from_iter(runs.iter().flat_map(|curves| curves.estimates.curve("g4_max")));
    let peaks = points.iter().filter(|point| point.value.is_some()).count();
    assert!(points.len() == 100 && peaks <= 2, "{peaks} of {} curves of g4 peak", points.len());
    assert!(runs.iter().all(|curves| curves.estimates.number("xi4_corrected").is_none()));
}

#[test]
fn a_later_end_gives_the_t4_that_an_early_one_advises() {
    let until = |end| Plan::new(cubic(8, 0.74, 3)).until(end).unwrap().run().unwrap();
    assert!(until(50.0).why_no_t4().unwrap().contains("a later --until"));
    assert_eq!(until(1000.0).why_no_t4(), None);
}

/// At this density the peak of χ4 is so flat that its place is known to a quarter at best.
#[test]
fn the_error_of_t4_holds_on_a_flat_peak() {
    const SEEDS: u64 = 150;
    let from_one_origin = Plan::new(cubic(8, 0.7, 3));
    let truth = from_one_origin.with_time_average().with_seed(SEEDS).with_replicas(512 * 200).unwrap();
    let truth = truth.until(1000.0).unwrap().run().unwrap().t4().unwrap();
    for plan in [from_one_origin, from_one_origin.with_time_average()] {
        let found = Vec::from_iter(over_seeds(plan, SEEDS).iter().filter_map(Curves::t4));
        let count = found.len() as f64;
        let share_within = |errors: f64| {
            let is_within = |t4: &&Estimate| (t4.value - truth.value).abs() <= errors * t4.error.unwrap();
            found.iter().filter(is_within).count() as f64 / count
        };
        println!("{count} times t4; within 1, 2, 3 errors of {truth}: {:.2?}", [1.0, 2.0, 3.0].map(share_within));
        assert!(count > 0.8 * SEEDS as f64);
        assert_within(share_within(1.0), 0.68, (0.68 * 0.32 / count).sqrt(), 3.0, "the share within one error");
        // Errors from 8 batches leave 2% of all values more than three of them out.
        assert_within(share_within(3.0), 0.98, (0.98 * 0.02 / count).sqrt(), 2.5, "the share within three errors");
    }
}

#[test]
fn the_corrected_xi4_does_not_depend_on_the_box_and_the_papers_is_refused_in_a_small_one() {
    let run = |side, batches: u64| {
        let plan = Plan::new(cubic(side, 0.74, 3)).until(630.0).unwrap().with_replicas(512 * batches).unwrap();
        plan.with_g4().unwrap().run().unwrap().estimates
    };
    let large = run(20, 32);
    let [papers, corrected] = ["xi4", "xi4_corrected"].map(|name| large.number(name).map(Resampled::estimate).unwrap());
    // An independent program gives 0.70 for the paper's estimate.
    assert_within(papers.value, 0.70, papers.error.unwrap().hypot(0.005), 3.0, "the paper's ξ4 at L = 20");
    for (side, batches) in [(10, 200), (14, 64)] {
        let small = run(side, batches);
        assert!(small.numbers["xi4"].as_ref().unwrap_err().to_string().contains("use -L 20"));
        let found = small.number("xi4_corrected").unwrap().estimate();
        println!("ξ4 is {found} at L = {side}, and {corrected} at L = 20");
        let error = found.error.unwrap().hypot(corrected.error.unwrap());
        assert!(error < 0.04, "{found} would not tell 0.79 from the 0.34 and 0.56 of the paper's estimate");
        assert_within(found.value, corrected.value, error, 3.0, "the corrected ξ4");
    }
    assert!(run(8, 8).numbers["xi4_corrected"].as_ref().unwrap_err().to_string().contains("use -L 10"));
}
