//! Where finished batches leave their replicas, so that a run with a later end can go on from them.

use std::fmt::Debug;

use super::{BatchWork, Plan};
use crate::engine::Tick;

/// The final states of one run. Each is handed over by the thread that finished it, and asked for by the thread that
/// takes it up, so none waits in memory. A state that is lost costs only time, so nothing here can fail the run.
pub trait FinalStates: Debug + Send + Sync {
    /// Is offered a batch that has reached the `end`, or has gone past it, and is about to drop its replicas.
    fn keep(&self, plan: &Plan, end: Tick, batch: &BatchWork);

    /// Whether [`Self::fetch`] is expected to give the batch of this number. It must be quick.
    fn holds(&self, number: u32) -> bool;

    /// Is asked for a batch that has sums and no replicas, and would otherwise start again from t = 0.
    fn fetch(&self, plan: &Plan, number: u32) -> Option<BatchWork>;
}
