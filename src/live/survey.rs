//! Culling the first replicas of a setting, while its density is still being dragged.

use std::sync::Arc;

use super::{Priority, Task, Wake, unless_quick};
use crate::engine::{Kernel, Word};
use crate::error::Result;
use crate::measure::cull;
use crate::model::{Graph, Model};
use crate::run::{Frozen, Plan};

/// The longest side of a thumbnail, in sites.
const THUMBNAIL_SIDE: usize = 24;

#[derive(Debug, Clone)]
pub struct Survey {
    pub frozen: Frozen,
    pub thumbnail_side: usize,
    /// For each batch so far, a square of sites row by row: where they are occupied, and where frozen.
    pub thumbnails: Vec<Arc<[Vec<Word>; 2]>>,
}

/// A corner of the first layer of the slice z = 0 or, on a random graph, the first sites.
fn thumbnail_sites(model: &Model) -> (usize, Vec<usize>) {
    let lattice = model.shape().lattice();
    let side = lattice.map_or(model.sites().isqrt(), |lattice| lattice.side).min(THUMBNAIL_SIDE);
    let site =
        |index: usize| lattice.map_or(index, |lattice| lattice.cell([index % side, index / side, 0]) * lattice.layers);
    (side, (0..side * side).map(site).collect())
}

/// Answers after each batch of the plan. Of a very large graph it culls the first only.
pub fn surveyor(wake: &Wake) -> Result<Task<Plan, Survey>> {
    Task::spawn(Priority::Prompt, wake, |plan: &Plan, cancel, answer| {
        let (model, first) = (&plan.model, unless_quick(&plan.model, cancel));
        let graph = Graph::build(model, plan.seed, &first)?;
        let (thumbnail_side, sites) = thumbnail_sites(model);
        let thumbnail = |words: &[Word]| sites.iter().map(|&site| words[site]).collect();
        let (mut censuses, mut thumbnails) = (Vec::new(), Vec::new());
        for batch in 0..if model.sites() > 250_000 { 1 } else { plan.batches } {
            let cancel = if batch == 0 { &first } else { cancel };
            let mut words = plan.key(batch).fill(model, cancel)?;
            let occupied = thumbnail(&words);
            censuses.push(cull(Kernel::best(), &graph, model.neighbour_limit(), &mut words, cancel)?);
            thumbnails.push(Arc::new([occupied, thumbnail(&words)]));
            answer(Survey { frozen: Frozen::of(plan, &censuses), thumbnail_side, thumbnails: thumbnails.clone() });
        }
        Ok(())
    })
}
