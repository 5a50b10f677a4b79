mod diffusion;
mod parts;
mod peaks;
mod time_averages;

use std::time::Duration;

use super::*;
use crate::engine::{Kernel, Tick};
use crate::error::{Cancel, ErrorKind};
use crate::testing::{cubic, random_regular};

fn finish(run: &mut Run, kernel: Kernel, threads: usize, duration: Duration) {
    let machine = Machine::new(kernel, Some(threads), &[*run.plan()]).unwrap();
    while !run.is_finished() {
        advance([&mut *run], &machine, duration, &Cancel::default()).unwrap();
        assert!(run.batches().iter().filter(|batch| batch.state.in_flight().is_some()).count() <= threads);
    }
}

#[test]
fn curves_do_not_depend_on_kernel_threads_or_pacing() {
    let lattice = Plan::new(cubic(8, 0.7, 3)).with_g4().unwrap();
    let random = Plan::new(random_regular(300, 5, 0.6, 2)).until(200.0).unwrap();
    let averaged = [lattice.with_time_average(), random.with_time_average().with_varied_graph().unwrap()];
    let traced = [lattice.with_tracers(), random.with_tracers().with_time_average()];
    for plan in [lattice, random].into_iter().chain(averaged).chain(traced) {
        let expected = plan.run().unwrap();
        for kernel in Kernel::available() {
            for (threads, duration) in [(1, Duration::from_secs(100)), (3, Duration::ZERO)] {
                let mut run = Run::new(plan, Shard::WHOLE);
                finish(&mut run, kernel, threads, duration);
                assert!(run.curves() == expected, "{kernel:?} on {threads} threads");
            }
        }
    }
}

#[test]
fn a_run_with_no_set_end_stops_when_its_first_batch_relaxes_or_at_the_limit() {
    let mut liquid = Run::new(Plan::new(cubic(6, 0.6, 3)), Shard::WHOLE);
    assert_eq!(liquid.end(), None);
    finish(&mut liquid, Kernel::best(), 2, Duration::from_secs(1));
    let (tick, ending) = liquid.end().unwrap();
    let first = liquid.first_correlations();
    assert_eq!((ending, liquid.curves().points().len()), (Ending::Relaxed, tick.index() + 1));
    assert!(first[tick.index()] < 0.05 && first[tick.index() - 1] >= 0.05);

    let mut solid = Run::new(Plan::new(cubic(3, 0.9, 1)).with_replicas(1).unwrap(), Shard::WHOLE);
    finish(&mut solid, Kernel::best(), 1, Duration::from_secs(1));
    assert_eq!(solid.end(), Some((Tick::decade(6), Ending::TimeLimit)));
    assert_eq!((solid.curves().relaxation(), solid.curves().t4()), (Relaxation::Never, None));
}

#[test]
fn a_time_average_with_no_set_end_is_the_one_that_is_told_its_end() {
    let plan = Plan::new(cubic(6, 0.76, 3)).with_time_average();
    let open_ended = plan.run().unwrap();
    let end = open_ended.points().last().unwrap().time;
    assert!(end > 512.0, "the origins have not begun to thin out by t = {end}");
    assert!(open_ended == plan.until(end).unwrap().run().unwrap());
}

#[test]
fn the_first_batch_has_the_same_graph_whether_graphs_vary_or_not() {
    let plan = Plan::new(random_regular(100, 6, 0.7, 3)).until(10.0).unwrap();
    for (replicas, is_same) in [(512, true), (1024, false)] {
        let plan = plan.with_replicas(replicas).unwrap();
        assert_eq!(plan.run().unwrap() == plan.with_varied_graph().unwrap().run().unwrap(), is_same);
    }
    assert_eq!(Plan::new(cubic(5, 0.7, 3)).with_varied_graph().unwrap_err().kind(), ErrorKind::BadInput);
}

#[test]
fn one_batch_gives_values_but_no_errors() {
    let curves = Plan::new(cubic(8, 0.7, 3)).with_replicas(100).unwrap().run().unwrap();
    assert_eq!((curves.replicas(), curves.t_star().unwrap().error), (512, None));
    assert!(curves.points().iter().all(|point| point.correlation.error.is_none() && point.chi4.error.is_none()));
}

#[test]
fn noise_on_a_plateau_is_not_a_peak() {
    let plan = Plan::new(cubic(5, 0.5, 5)).until(1000.0).unwrap().with_replicas(32_768).unwrap();
    let peaks = (0..10).filter_map(|seed| plan.with_seed(seed).run().unwrap().t4());
    // The free gas overshoots its plateau near t = 1, if at all.
    assert!(peaks.into_iter().all(|t4| t4.value < 5.0));
}

#[test]
fn a_cancelled_run_goes_on_to_the_same_curves() {
    let plan = Plan::new(cubic(8, 0.7, 3));
    let mut run = Run::new(plan, Shard::WHOLE);
    let machine = Machine::new(Kernel::best(), Some(2), &[plan]).unwrap();
    let cancel = Cancel::default();
    (0..30).for_each(|_| advance([&mut run], &machine, Duration::ZERO, &cancel).unwrap());
    cancel.cancel();
    assert_eq!(advance([&mut run], &machine, Duration::ZERO, &cancel).unwrap_err().kind(), ErrorKind::Cancelled);
    finish(&mut run, Kernel::best(), 2, Duration::from_secs(1));
    assert!(run.curves() == plan.run().unwrap());
}

#[test]
fn tracers_change_no_other_digit_and_time_averaging_changes_none_of_theirs() {
    let plain = Plan::new(cubic(6, 0.76, 3)).with_g4().unwrap();
    let tracers_of = |plan: Plan| {
        let without = plan.run().unwrap();
        let with = plan.with_tracers().run().unwrap();
        let others = |point: &Point| (point.correlation, point.chi4, point.g4.clone());
        assert!(without.points().iter().map(others).eq(with.points().iter().map(others)));
        ["persistence", "msd"].map(|name| with.estimates.curves[name].clone())
    };
    assert!(tracers_of(plain) == tracers_of(plain.with_time_average()));
}
