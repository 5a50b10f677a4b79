//! What does the work. Nothing here changes a bit of a result.

use std::num::NonZeroUsize;

use rayon::{ThreadPool, ThreadPoolBuilder};
use sysinfo::{MemoryRefreshKind, RefreshKind, System};

use super::Plan;
use crate::engine::Kernel;
use crate::error::{Error, Result};
use crate::model::Model;
use crate::wording::{bytes, grouped};

const MAX_THREADS: usize = 4096;

#[derive(Debug)]
pub struct Machine {
    pub kernel: Kernel,
    pub pool: ThreadPool,
    /// The threads that there would have been, if memory allows only fewer.
    pub threads_wanted: Option<usize>,
}

impl Machine {
    /// As many threads as asked for, or as the process may use, and as these plans have batches
    /// and room for.
    pub fn new(kernel: Kernel, threads: Option<usize>, plans: &[Plan]) -> Result<Self> {
        let asked = threads.unwrap_or_else(Self::cores);
        if !(1..=MAX_THREADS).contains(&asked) {
            return Err(Error::input(format!("threads {asked} is not between 1 and {}", grouped(MAX_THREADS))));
        }
        let wanted = asked.min(plans.iter().map(|plan| plan.batches as usize).sum()).max(1);
        let largest = plans.iter().map(|plan| plan.model).max_by_key(Model::sites);
        let threads = match (largest, available_memory()) {
            (Some(model), Some(available)) => threads_that_fit(&model, wanted, plans.len(), available)?,
            _ => wanted,
        };
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|cause| Error::failed(format!("cannot start {threads} threads: {cause}")))?;
        Ok(Self { kernel, pool, threads_wanted: (threads < wanted).then_some(wanted) })
    }

    pub fn cores() -> usize {
        std::thread::available_parallelism().map_or(1, NonZeroUsize::get)
    }

    pub fn threads(&self) -> usize {
        self.pool.current_num_threads()
    }

    /// Bytes that so many threads need for so many points of this size.
    pub fn memory_for(model: &Model, threads: usize, points: usize) -> u64 {
        // A thread holds a batch now and at its start, and 64 bit sets while it fills. A graph is
        // 32 bytes a site, and as much again while it is built.
        let (per_thread, per_graph) = (model.sites() * 137 + (4 << 20), model.sites() * 64);
        (threads * per_thread + threads.min(points) * per_graph + (16 << 20)) as u64
    }
}

fn threads_that_fit(model: &Model, wanted: usize, points: usize, available: u64) -> Result<usize> {
    (1..=wanted).rfind(|&threads| Machine::memory_for(model, threads, points) <= available).ok_or_else(|| {
        Error::input(format!(
            "{} sites need {} of memory even on one thread, and {} is available; choose a smaller graph",
            grouped(model.sites()),
            bytes(Machine::memory_for(model, 1, 1)),
            bytes(available)
        ))
    })
}

fn available_memory() -> Option<u64> {
    let system =
        System::new_with_specifics(RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram())).ok()?;
    // A container's use counts cached files, which give way, so only its resident memory is taken off.
    let in_container = system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory.saturating_sub(limits.rss));
    Some(system.available_memory().min(in_container)).filter(|&available| available > 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cubic;

    #[test]
    fn short_memory_costs_threads_before_it_costs_the_run() {
        let model = cubic(100, 0.8, 3);
        assert_eq!(threads_that_fit(&model, 8, 1, 10_000_000_000).unwrap(), 8);
        assert_eq!(threads_that_fit(&model, 8, 1, 400_000_000).unwrap(), 2);
        let refusal = threads_that_fit(&model, 8, 1, 100_000_000).unwrap_err().to_string();
        assert!(
            refusal.contains("1,000,000 sites need 222 MB") && refusal.contains("100 MB is available"),
            "{refusal}"
        );
    }
}
