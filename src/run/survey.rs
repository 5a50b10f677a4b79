//! Culling every replica of a plan.

use rayon::prelude::*;

use super::{Machine, Plan};
use crate::engine::Kernel;
use crate::error::{Cancel, Result};
use crate::measure::{Census, FROZEN_DEPTH, cull};
use crate::model::Graph;

/// What culling finds: remove all mobile particles, again and again, until none is mobile.
///
/// A particle that is left is frozen, and provably never moves. Finding none does not prove that
/// every particle can.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frozen {
    particles: usize,
    frozen: Vec<u32>,
    mobile: u64,
}

impl Frozen {
    pub(crate) fn survey(plan: &Plan, machine: &Machine, cancel: &Cancel) -> Result<Self> {
        let graph = Graph::build(&plan.model, plan.seed, cancel)?;
        let census = |batch: u32| {
            let own = (plan.vary_graph && batch > 0).then(|| plan.graph(batch, cancel)).transpose()?;
            Self::census(plan, own.as_ref().unwrap_or(&graph), batch, machine.kernel, cancel)
        };
        let censuses =
            machine.pool.install(|| (0..plan.batches).into_par_iter().map(census).collect::<Result<Vec<_>>>())?;
        Ok(Self::of(plan, &censuses))
    }

    pub(crate) fn of_first_batch(plan: &Plan, kernel: Kernel, cancel: &Cancel) -> Result<Self> {
        Ok(Self::of(plan, &[Self::census(plan, &Graph::build(&plan.model, plan.seed, cancel)?, 0, kernel, cancel)?]))
    }

    /// Of one replica, from its cage depths.
    pub(crate) fn of_depths(depths: &[u32]) -> Self {
        let at = |wanted: u32| depths.iter().filter(|&&depth| depth == wanted).count();
        Self { particles: depths.len() - at(0), frozen: vec![at(FROZEN_DEPTH) as u32], mobile: at(1) as u64 }
    }

    pub(crate) fn census(plan: &Plan, graph: &Graph, batch: u32, kernel: Kernel, cancel: &Cancel) -> Result<Census> {
        let mut words = plan.key(batch).fill(&plan.model, cancel)?;
        cull(kernel, graph, plan.model.neighbour_limit(), &mut words, cancel)
    }

    /// From the censuses of the plan's first batches, of which there is at least one.
    pub(crate) fn of(plan: &Plan, censuses: &[Census]) -> Self {
        Self {
            particles: plan.model.particles(),
            frozen: censuses.iter().flat_map(|census| census.frozen.iter().copied()).collect(),
            mobile: censuses.iter().map(|census| census.mobile).sum(),
        }
    }

    /// The number of frozen particles in each replica.
    pub fn per_replica(&self) -> &[u32] {
        &self.frozen
    }

    /// The share of replicas that hold a frozen particle.
    pub fn share_with_frozen(&self) -> f64 {
        self.replicas_with_frozen() as f64 / self.frozen.len() as f64
    }

    /// The share of all particles that is frozen.
    pub fn frozen_fraction(&self) -> f64 {
        self.frozen.iter().map(|&count| u64::from(count)).sum::<u64>() as f64 / self.all_particles()
    }

    /// The share of all particles with no allowed hop at the start, the frozen ones included.
    pub fn blocked_fraction(&self) -> f64 {
        1.0 - self.mobile as f64 / self.all_particles()
    }

    pub(crate) fn replicas_with_frozen(&self) -> usize {
        self.frozen.iter().filter(|&&count| count > 0).count()
    }

    /// The first of the replicas with the most frozen particles, if any has one.
    pub(crate) fn most_frozen(&self) -> Option<usize> {
        let most = self.frozen.iter().max().filter(|&&count| count > 0)?;
        self.frozen.iter().position(|count| count == most)
    }

    fn all_particles(&self) -> f64 {
        self.frozen.len() as f64 * self.particles as f64
    }
}
