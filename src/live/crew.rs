//! The window's end of workers that share no memory with it. Nothing here waits.

use super::culling::Culled;
use super::messages::{Task, culled_in, run_in};
use crate::error::Result;
use crate::run::{Plan, Run, Shard};

/// Dropping it sets the worker free.
pub trait Worker {
    /// `task` names the batch, so that a worker that has begun it can get it back.
    fn hire(task: &str) -> Self;
    fn order(&mut self, order: &[u8]);
    /// The newest, if there is one that has not been taken.
    fn take_report(&mut self) -> Result<Option<Vec<u8>>>;
}

/// The window's workers for one job, each with its task.
pub struct Crew<W>(Vec<(String, W)>);

impl<W: Worker> Crew<W> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Takes in the reports, and puts up to `size` workers on the first unfinished batches.
    /// Returns whether the runs have got further.
    pub fn advance(&mut self, runs: &mut [Run], size: usize) -> Result<bool> {
        let mut has_news = false;
        for (_, worker) in &mut self.0 {
            let Some(report) = worker.take_report()?.filter(|report| Task::of(report) == Task::Advance) else {
                continue;
            };
            let reported = run_in(&report)?;
            for run in runs.iter_mut() {
                has_news |= run.take_tallies(&reported);
            }
        }
        let unfinished = runs.iter().flat_map(|run| {
            run.batches().iter().filter(|batch| !run.has_finished(batch)).map(move |batch| (run, batch.number))
        });
        let mut orders = Vec::new();
        for (run, batch) in unfinished.take(size) {
            let task = format!("{batch} of {:?}", Plan { batches: 1, until: None, ..*run.plan() });
            orders.push((task, Task::Advance.message(&run.of_batch(batch)?)?));
        }
        self.0.retain(|(task, _)| orders.iter().any(|(wanted, _)| wanted == task));
        for (task, order) in orders {
            let index = self.0.iter().position(|(given, _)| *given == task).unwrap_or_else(|| {
                self.0.push((task.clone(), W::hire(&task)));
                self.0.len() - 1
            });
            self.0[index].1.order(&order);
        }
        Ok(has_news)
    }
}

/// None until the worker has answered.
pub fn ask_to_cull(worker: &mut impl Worker, plan: &Plan, batch: u32) -> Result<Option<Culled>> {
    let order = Task::Cull.message(&Run::new(*plan, Shard::new(batch, plan.batches)?))?;
    let culled = worker.take_report()?.and_then(|report| culled_in(&report, &order));
    if culled.is_none() {
        worker.order(&order);
    }
    Ok(culled)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::error::Cancel;
    use crate::live::assignment::Assignment;
    use crate::live::culling::Culling;
    use crate::testing::cubic;

    /// Takes a number of short steps for each order. The first batch is the slowest, so that the
    /// others overshoot the end that it finds.
    struct NearbyWorker {
        assignment: Assignment,
        steps: usize,
        report: Option<Vec<u8>>,
    }

    impl Worker for NearbyWorker {
        fn hire(task: &str) -> Self {
            Self { assignment: Assignment::default(), steps: if task.starts_with("0 ") { 2 } else { 3 }, report: None }
        }

        fn order(&mut self, order: &[u8]) {
            for _ in 0..self.steps {
                let progress = self.assignment.work(order, Duration::ZERO).unwrap();
                self.report = progress.report.or(self.report.take());
                if progress.is_finished {
                    break;
                }
            }
        }

        fn take_report(&mut self) -> Result<Option<Vec<u8>>> {
            Ok(self.report.take())
        }
    }

    #[test]
    fn a_worker_culls_what_it_was_last_asked_to() {
        let plan = |density| Plan::new(cubic(8, density, 3));
        let mut worker = NearbyWorker::hire("culling");
        for (plan, batch) in [(plan(0.83), 0), (plan(0.83), 5), (plan(0.82), 5), (plan(0.82).with_seed(2), 5)] {
            // The report of the order before is still there to be taken.
            assert_eq!(ask_to_cull(&mut worker, &plan, batch), Ok(None));
            let report = worker.report.clone();
            let culled = ask_to_cull(&mut worker, &plan, batch).unwrap().unwrap();
            worker.report = report;
            assert_eq!(culled, Culling::default().cull(&plan, batch, &Cancel::default()).unwrap());
            assert_eq!(culled.census.frozen, plan.cull().unwrap().per_replica()[512 * batch as usize..][..512]);
            assert!(culled.census.frozen.iter().any(|&count| count > 0));
        }
    }

    #[test]
    fn workers_give_the_digits_of_the_command_line_however_many_there_are_and_whenever_they_are_dropped() {
        let plan = |density| Plan::new(cubic(5, density, 3)).with_replicas(1536).unwrap();
        let plans = [plan(0.7).with_time_average().with_tracers(), plan(0.6).until(20.0).unwrap().with_g4().unwrap()];
        for size in [1, 3, 8] {
            let mut runs = plans.map(|plan| Run::new(plan, Shard::WHOLE));
            let mut crew = Crew::<NearbyWorker>::new();
            for _ in 0..10 {
                crew.advance(&mut runs, size).unwrap();
            }
            assert!(!runs[0].is_finished() && runs[0].batches()[0].tally.ticks() > 0);
            crew = Crew::new();
            let mut has_overshot = false;
            while !runs.iter().all(Run::is_finished) {
                crew.advance(&mut runs, size).unwrap();
                has_overshot |= runs[0].batches()[1].tally.ticks() > runs[0].batches()[0].tally.ticks();
            }
            assert!(has_overshot || size == 1);
            assert!(crew.0.is_empty());
            assert_eq!(runs.each_ref().map(Run::curves), plans.map(|plan| plan.run().unwrap()), "{size} workers");
        }
    }
}
