//! Runs that go on from the final states of earlier ones.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::engine::{Kernel, Tick};
use crate::error::Cancel;
use crate::files::checkpoint::{read_state, state_bytes, write_state};
use crate::run::{BatchWork, FinalStates, Machine, Plan, Run, Shard, advance};
use crate::testing::{cubic, random_regular};

#[derive(Debug, Default)]
struct Records {
    of_batch: Mutex<BTreeMap<u32, Vec<u8>>>,
    fetched: Mutex<usize>,
}

impl FinalStates for Records {
    fn keep(&self, plan: &Plan, _end: Tick, batch: &BatchWork) {
        let mut record = Vec::new();
        write_state(&mut record, plan, batch).unwrap();
        assert!(record.len() as u64 <= state_bytes(plan, Tick::at(batch.tally.ticks())));
        self.of_batch.lock().unwrap().insert(batch.number, record);
    }

    fn holds(&self, number: u32) -> bool {
        self.of_batch.lock().unwrap().contains_key(&number)
    }

    fn fetch(&self, plan: &Plan, number: u32) -> Option<BatchWork> {
        *self.fetched.lock().unwrap() += 1;
        Some(read_state(&mut &self.of_batch.lock().unwrap().get(&number)?[..], plan, number).unwrap())
    }
}

fn step(run: &mut Run, machine: &Machine) {
    advance([run], machine, Duration::ZERO, &Cancel::default()).unwrap();
}

/// The finished run, and its number of steps on one thread.
fn finished(plan: Plan, shard: Shard, earlier: Vec<BatchWork>, records: &Arc<Records>) -> (Run, usize) {
    let machine = Machine::new(Kernel::best(), Some(1), &[plan]).unwrap();
    let mut run = Run::resumed(plan, shard, earlier);
    run.keep_final_states_in(records.clone());
    let mut steps = 0;
    while !run.is_finished() {
        step(&mut run, &machine);
        steps += 1;
    }
    assert!(run.batches().iter().all(|batch| batch.state.in_flight().is_none()));
    (run, steps)
}

fn plans() -> [Plan; 4] {
    let lattice = Plan::new(cubic(6, 0.76, 3)).with_replicas(1536).unwrap();
    let random = Plan::new(random_regular(200, 5, 0.6, 2)).with_replicas(1536).unwrap();
    let with_everything = lattice.with_g4().unwrap().with_tracers().with_time_average();
    [lattice, with_everything, random.with_tracers(), random.with_time_average().with_varied_graph().unwrap()]
}

#[test]
fn any_sequence_of_later_ends_gives_the_unbroken_run_and_repeats_no_step() {
    for (plan, shard) in plans().into_iter().zip([Shard::WHOLE, Shard::new(0, 2).unwrap()].into_iter().cycle()) {
        let records = Arc::new(Records::default());
        let mut batches = Vec::new();
        let mut all_steps = 0;
        for end in [0.01, 30.0, 40.0, 1000.0, 1250.0] {
            let plan = plan.until(end).unwrap();
            let (run, steps) = finished(plan, shard, batches, &records);
            let (unbroken, unbroken_steps) = finished(plan, shard, Vec::new(), &Arc::default());
            all_steps += steps;
            assert!(run.sums() == unbroken.sums(), "{plan:?}");
            assert_eq!(all_steps, unbroken_steps, "{plan:?}");
            batches = run.into_batches();
        }
        assert_eq!(*records.fetched.lock().unwrap(), 4 * batches.len());
    }
}

#[test]
fn a_batch_that_ran_past_the_end_goes_on_from_there_also_if_its_later_sums_were_dropped() {
    let plan = plans()[1];
    let machine = Machine::new(Kernel::best(), Some(1), &[plan]).unwrap();
    let end = finished(plan, Shard::WHOLE, Vec::new(), &Arc::default()).0.end().unwrap().0;
    for (ticks_more, is_cut) in [(1, false), (1, true), (2, true), (4, false), (4, true)] {
        // The second batch stops between the second and the third tick after the end.
        let mut ahead = Run::new(plan.until(1e6).unwrap(), Shard::new(1, 3).unwrap());
        while ahead.batches()[0].tally.ticks() < end.index() + 3 {
            step(&mut ahead, &machine);
        }
        (0..5).for_each(|_| step(&mut ahead, &machine));
        let records = Arc::new(Records::default());
        let mut batches = finished(plan, Shard::WHOLE, ahead.into_batches(), &records).0.into_batches();
        assert_eq!((batches[1].tally.ticks(), records.holds(1)), (end.index() + 3, true));
        if is_cut {
            batches[1].tally.cut_at(end);
        }
        let later = Plan { until: Some(Tick::at(end.index() + ticks_more)), ..plan };
        assert!(finished(later, Shard::WHOLE, batches, &records).0.curves() == later.run().unwrap());
    }
}

#[test]
fn a_state_that_is_missing_older_than_the_sums_or_past_the_new_end_changes_no_digit() {
    let until = |end: f64| plans()[1].until(end).unwrap();
    let expected = until(800.0).run().unwrap();
    for ends_of_the_states in [&[][..], &[100.0], &[1000.0], &[1000.0, 1250.0]] {
        let records = Arc::new(Records::default());
        let mut batches = Vec::new();
        for &end in ends_of_the_states {
            batches = finished(until(end), Shard::WHOLE, batches, &records).0.into_batches();
        }
        let earlier = finished(until(400.0), Shard::WHOLE, Vec::new(), &Arc::default()).0.into_batches();
        let (run, _) = finished(until(800.0), Shard::WHOLE, earlier, &records);
        assert!(run.curves() == expected, "{ends_of_the_states:?}");
    }
}

#[test]
fn the_picks_of_kept_states_count_as_done_before_the_states_are_read() {
    let records = Arc::new(Records::default());
    let (earlier, _) = finished(plans()[0].until(10.0).unwrap(), Shard::WHOLE, Vec::new(), &records);
    let done = earlier.picks_done();
    let mut later = Run::resumed(plans()[0].until(100.0).unwrap(), Shard::WHOLE, earlier.into_batches());
    assert_eq!(later.picks_done(), 0.0);
    later.keep_final_states_in(records);
    assert_eq!(later.picks_done(), done);
}

#[test]
fn a_record_that_is_damaged_or_foreign_is_refused() {
    let plan = Plan::new(cubic(3, 0.5, 3)).until(0.02).unwrap().with_replicas(512).unwrap().with_time_average();
    let records = Arc::new(Records::default());
    finished(plan, Shard::WHOLE, Vec::new(), &records);
    let record = records.of_batch.lock().unwrap()[&0].clone();
    let fault =
        |mut bytes: &[u8], plan: Plan, number: u32| read_state(&mut bytes, &plan, number).unwrap_err().to_string();
    assert_eq!(fault(&record, plan.with_seed(2), 0), "it is of a different run");
    assert_eq!(fault(&record, plan, 1), "it is of a different batch");
    for place in 0..record.len() {
        assert_eq!(fault(&record[..place], plan, 0), "it is cut short");
        let mut damaged = record.clone();
        damaged[place] ^= 1 << (place % 8);
        assert!(read_state(&mut &damaged[..], &plan, 0).is_err(), "byte {place}");
    }
    let mut two_records = &record.repeat(2)[..];
    read_state(&mut two_records, &plan, 0).unwrap();
    assert_eq!(two_records, record);
}
