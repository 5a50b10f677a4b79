//! Searching near a setting that freezes for one that does not.
//!
//! The search culls the same seed at lower densities. It also tries larger graphs where a frozen cluster has to wrap
//! round the lattice, or where a random graph lies below the Bethe ρc.

use super::{FrozenShares, FrozenSums, cull_batches};
use crate::error::{Cancel, Result};
use crate::formatting::density;
use crate::model::{Lattice, Model, Shape};
use crate::run::{Machine, Plan};
use crate::theory::Bethe;

/// Densities are tried in steps of one over this.
const DENSITY_STEPS: u32 = 100;
const SIDES: [usize; 22] =
    [4, 6, 8, 10, 12, 16, 20, 24, 30, 40, 50, 64, 80, 100, 128, 160, 200, 256, 320, 400, 512, 1024];
const SITES_OF_RANDOM_GRAPHS: [u32; 10] = [100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000];
/// A graph is tried if it has at most so many sites, or at most eight times those of the setting.
const SITES_ALWAYS_TRIED: usize = 1 << 17;
/// No graph with more sites is tried.
const MOST_SITES: usize = 1 << 20;
/// A setting is culled in no more batches than hold so many sites between them.
const SITES_CULLED: usize = 1 << 21;
const MOST_BATCHES: usize = 64;

/// Nearby settings at which freezing does not matter. Each differs from the frozen one in one parameter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Remedies {
    /// None if freezing matters at every lower density that was tried.
    pub lower_density: Option<f64>,
    pub larger_graph: LargerGraph,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LargerGraph {
    Found(Shape),
    /// Freezing matters on every graph that was tried, of which this is the largest.
    NoneUpTo(Shape),
    /// Frozen clusters are small, or occur on an infinite graph too.
    NeverHelps,
    /// The graph is too large already for a larger one to be culled quickly.
    NotTried,
}

impl Remedies {
    /// Searches on the machine's threads.
    pub fn find(plan: &Plan, machine: &Machine, cancel: &Cancel) -> Result<Self> {
        let fits_in_memory = |model: &Model| Machine::new(machine.kernel, Some(1), &[Plan::new(*model)]).is_ok();
        Self::search(plan, fits_in_memory, |plan, batches| {
            machine
                .pool
                .install(|| cull_batches(plan, batches, machine.kernel, cancel, |census| FrozenSums::of(&census)))
        })
    }

    /// `cull` gives the sums of some batches of a plan, and an error of it ends the search. The same
    /// sums always lead to the same next call. Only a larger graph that `is_allowed` is tried.
    pub fn search<E>(
        plan: &Plan,
        is_allowed: impl Fn(&Model) -> bool,
        mut cull: impl FnMut(&Plan, &[u32]) -> std::result::Result<Vec<FrozenSums>, E>,
    ) -> std::result::Result<Self, E> {
        let mut is_harmless = |model: Model, most_batches: u32| {
            let count = most_batches.min((SITES_CULLED / model.sites()).clamp(1, MOST_BATCHES) as u32);
            let trial = Plan { batches: count, ..plan.with_samples_of(model) };
            let sums = cull(&trial, &Vec::from_iter(0..count))?;
            Ok(!FrozenShares::of_batches(&model, &sums).verdict().matters())
        };
        let lower_density = lower_density(plan, &mut is_harmless)?;
        let larger_graph = larger_graph(plan, is_allowed, &mut is_harmless)?;
        Ok(Self { lower_density, larger_graph })
    }

    /// In one or two sentences.
    pub fn in_words(&self) -> String {
        let at_density = self.lower_density.map(|lower| format!("at ρ = {}", density(lower)));
        let found = match (at_density, self.larger_graph) {
            (Some(at_density), LargerGraph::Found(shape)) => {
                format!("Freezing does not matter {at_density}, or at this ρ with {}.", shape.size_in_words())
            }
            (None, LargerGraph::Found(shape)) => format!("Freezing does not matter with {}.", shape.size_in_words()),
            (Some(at_density), _) => format!("Freezing does not matter {at_density}."),
            (None, _) => "Freezing matters at every lower ρ that was tried, too.".into(),
        };
        match self.larger_graph {
            LargerGraph::NoneUpTo(shape) => format!("{found} At this ρ, even {} freezes.", shape.size_in_words()),
            LargerGraph::NeverHelps => format!("{found} A larger graph does not help."),
            LargerGraph::Found(_) | LargerGraph::NotTried => found,
        }
    }
}

/// Lowering the density takes particles out of the same samples, and that never freezes one. So the
/// first batch is bisected, and the density is then lowered until the other batches agree.
fn lower_density<E>(
    plan: &Plan,
    is_harmless: &mut impl FnMut(Model, u32) -> std::result::Result<bool, E>,
) -> std::result::Result<Option<f64>, E> {
    let model_at = |step: u32| plan.model.at_density(f64::from(step) / f64::from(DENSITY_STEPS)).ok();
    let lower = (1..DENSITY_STEPS).filter_map(model_at).filter(|lower| lower.particles() < plan.model.particles());
    let models = Vec::from_iter(lower);
    // The first batch is harmless in the models before `low`, and is not from `high` on.
    let mut low = 0;
    let mut high = models.len();
    while low < high {
        let middle = (low + high) / 2;
        if is_harmless(models[middle], 1)? { low = middle + 1 } else { high = middle }
    }
    for &model in models[..low].iter().rev() {
        if is_harmless(model, plan.batches)? {
            return Ok(Some(model.asked_density()));
        }
    }
    Ok(None)
}

fn larger_graph<E>(
    plan: &Plan,
    is_allowed: impl Fn(&Model) -> bool,
    is_harmless: &mut impl FnMut(Model, u32) -> std::result::Result<bool, E>,
) -> std::result::Result<LargerGraph, E> {
    let model = plan.model;
    if !freezes_less_when_larger(&model) {
        return Ok(LargerGraph::NeverHelps);
    }
    let shapes = match model.shape().lattice() {
        Some(lattice) => SIDES.map(|side| with_sides_of_at_least(lattice, side)).to_vec(),
        None => {
            SITES_OF_RANDOM_GRAPHS.map(|sites| Shape::RandomRegular { sites, degree: model.degree() as u32 }).to_vec()
        }
    };
    let sizes = model.sites() + 1..=(8 * model.sites()).clamp(SITES_ALWAYS_TRIED, MOST_SITES);
    let models = shapes.into_iter().filter_map(|shape| model.with_shape(shape).ok());
    let mut outcome = LargerGraph::NotTried;
    for larger in models.filter(|larger| sizes.contains(&larger.sites()) && is_allowed(larger)) {
        if is_harmless(larger, 1)? && is_harmless(larger, plan.batches)? {
            return Ok(LargerGraph::Found(larger.shape()));
        }
        outcome = LargerGraph::NoneUpTo(larger.shape());
    }
    Ok(outcome)
}

fn with_sides_of_at_least(mut lattice: Lattice, least: usize) -> Shape {
    lattice.sides[..lattice.dimensions].iter_mut().for_each(|side| *side = least.max(*side));
    Shape::of_lattice(lattice)
}

/// On a lattice with m of at least half the degree, a frozen cluster has to wrap round the box. With a
/// lower m a full cube or square of side 2 is frozen anywhere. A large random graph freezes where the
/// Bethe lattice does. Random pins hold small clusters in a graph of any size.
fn freezes_less_when_larger(model: &Model) -> bool {
    if model.particles_pinned_at_random() > 0 {
        return false;
    }
    let degree = model.degree() as u32;
    if model.shape().lattice().is_some() {
        return model.neighbour_limit() >= degree / 2;
    }
    Bethe::new(degree, model.neighbour_limit()).is_ok_and(|bethe| model.density() < bethe.critical().density)
}
