//! The same model in a graph of another size. A size is L on a lattice, and N on a random graph.

use crate::model::{Model, Shape};
use crate::run::Plan;

pub(super) fn size_of(shape: Shape) -> u32 {
    match shape {
        Shape::Cubic { side, .. } | Shape::Square { side, .. } => side,
        Shape::RandomRegular { sites, .. } => sites,
    }
}

pub(super) fn with_size(shape: Shape, size: u32) -> Shape {
    match shape {
        Shape::Cubic { layers, .. } => Shape::Cubic { side: size, layers },
        Shape::Square { layers, .. } => Shape::Square { side: size, layers },
        Shape::RandomRegular { degree, .. } => Shape::RandomRegular { sites: size, degree },
    }
}

/// None if the graph cannot be built, or would hold no particle or no hole.
pub(super) fn resized(plan: &Plan, size: u32) -> Option<Plan> {
    let shape = with_size(plan.model.shape(), size);
    let model = Model::new(shape, plan.model.asked_density(), plan.model.neighbour_limit()).ok()?;
    Some(Plan { model, ..*plan })
}

/// The plan itself if it has at most so many sites, and else the largest of the [`usual_sizes`] that has.
pub(super) fn with_at_most(plan: &Plan, sites: usize) -> Plan {
    if plan.model.sites() <= sites {
        return *plan;
    }
    let smaller = usual_sizes(plan.model.shape()).filter_map(|size| resized(plan, size));
    smaller.take_while(|smaller| smaller.model.sites() <= sites).last().unwrap_or(*plan)
}

/// A random graph has no width, so it gets eight times the sites, as a cubic box does.
pub(super) fn twice_as_wide(plan: &Plan) -> Option<Plan> {
    let shape = plan.model.shape();
    let factor = if shape.lattice().is_some() { 2 } else { 8 };
    resized(plan, factor * size_of(shape))
}

/// The sizes that are tried, in rising order: L = 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, … or N = 250, 500, 1000, ….
/// Twice each of them is one of them too, so a search can use one culling twice.
pub(super) fn usual_sizes(shape: Shape) -> impl Iterator<Item = u32> {
    let first: &[u32] = if shape.lattice().is_some() { &[4, 5, 6, 7] } else { &[250] };
    (0..=16).flat_map(move |doublings| first.iter().map(move |size| size << doublings))
}
