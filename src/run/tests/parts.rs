//! Batches that go in parts.

use std::io::Cursor;
use std::time::Duration;

use crate::engine::{Kernel, Width};
use crate::error::Cancel;
use crate::files::checkpoint;
use crate::run::{Machine, Plan, Run, Shard, advance};
use crate::testing::{cubic, random_regular};

/// Before their last tick, some stretch between two measurements takes more than one stride in parts.
fn plans() -> [Plan; 3] {
    let lattice = Plan::new(cubic(9, 0.78, 3)).until(4000.0).unwrap().with_replicas(512).unwrap();
    let random = Plan::new(random_regular(700, 5, 0.7, 2)).until(4000.0).unwrap().with_replicas(1024).unwrap();
    [lattice, lattice.with_tracers().with_time_average().until(40_000.0).unwrap(), random.with_tracers()]
}

/// Takes one step, and gives the width of the first batch that is then in flight.
fn step(run: &mut Run, machine: &Machine) -> Option<Width> {
    advance([&mut *run], machine, Duration::ZERO, &Cancel::default()).unwrap();
    run.batches().iter().find_map(|batch| Some(batch.state.in_flight()?.width))
}

fn stored_and_read(run: &Run) -> Run {
    let mut stored = Vec::new();
    checkpoint::write_to(&mut stored, run).unwrap();
    checkpoint::read_run(&mut Cursor::new(stored)).unwrap()
}

fn machine(plan: Plan, kernel: Kernel, threads: usize, width: Width) -> Machine {
    Machine::new(kernel, Some(threads), &[plan]).unwrap().with_width(width)
}

#[test]
fn a_run_that_is_stored_while_in_parts_goes_on_to_the_same_sums_at_any_width_on_any_threads() {
    for plan in plans() {
        let mut whole = Run::new(plan, Shard::WHOLE);
        let one_thread = machine(plan, Kernel::best(), 1, Width::Whole);
        while whole.batches()[0].tally.ticks() < plan.latest_end().index() {
            step(&mut whole, &one_thread);
        }
        let before_the_last_tick = stored_and_read(&whole);
        while !whole.is_finished() {
            step(&mut whole, &one_thread);
        }
        for (turn, threads) in [1, 2, 4].into_iter().enumerate() {
            let kernel = Kernel::available().into_iter().cycle().nth(turn).unwrap();
            let machines = [Width::Half, Width::Quarter].map(|width| machine(plan, kernel, threads, width));
            let mut run = stored_and_read(&before_the_last_tick);
            let mut stored_in_parts = 0;
            while !run.is_finished() {
                if step(&mut run, &machines[(turn + stored_in_parts) % 2]).is_some_and(|width| width != Width::Whole) {
                    run = stored_and_read(&run);
                    stored_in_parts += 1;
                }
            }
            assert!(stored_in_parts > 0, "{plan:?} was never stored in parts");
            assert!(run.sums() == whole.sums(), "{plan:?} on {threads} threads, {kernel:?}");
        }
    }
}

#[test]
fn a_batch_is_divided_once_there_are_more_threads_than_batches_left() {
    let plan = plans()[0].with_replicas(3 * 512).unwrap();
    let machine = Machine::new(Kernel::best(), Some(2), &[plan]).unwrap();
    let mut run = Run::new(plan, Shard::WHOLE);
    let mut finished_while_divided = Vec::new();
    while !run.is_finished() {
        if step(&mut run, &machine).is_some_and(|width| width != Width::Whole) {
            finished_while_divided.push(run.batches().iter().filter(|batch| run.has_finished(batch)).count());
        }
    }
    finished_while_divided.dedup();
    assert_eq!(finished_while_divided, [2]);
}
