//! Culling the first replicas of a setting, while its density is still being dragged.

use std::sync::Arc;

use super::job::{Job, Step, Turn};
use crate::engine::{Kernel, Word};
use crate::error::Result;
use crate::measure::{Census, cull};
use crate::model::{Graph, Model};
use crate::platform::Priority;
use crate::run::{Frozen, Plan};

/// The longest side of a thumbnail, in sites.
const THUMBNAIL_SIDE: usize = 24;
const MOST_SITES_FOR_ALL_BATCHES: usize = 250_000;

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

/// Culls one batch of the plan in each step. Of a very large graph it culls the first only.
#[derive(Default)]
pub struct SurveyJob {
    graph: Option<Graph>,
    censuses: Vec<Census>,
    thumbnails: Vec<Arc<[Vec<Word>; 2]>>,
}

impl Job for SurveyJob {
    type Request = Plan;
    type Answer = Survey;
    const PRIORITY: Priority = Priority::Prompt;

    fn step(&mut self, plan: &Plan, turn: Turn) -> Result<Step<Survey>> {
        let model = &plan.model;
        let batch = self.censuses.len() as u32;
        let cancel = &if batch == 0 { turn.cancel_unless_quick(model) } else { turn.cancel.clone() };
        let graph = match self.graph.take() {
            Some(graph) => graph,
            None => Graph::build(model, plan.seed, cancel)?,
        };
        let (thumbnail_side, sites) = thumbnail_sites(model);
        let thumbnail = |words: &[Word]| sites.iter().map(|&site| words[site]).collect();
        let mut words = plan.key(batch).fill(model, cancel)?;
        let occupied = thumbnail(&words);
        self.censuses.push(cull(Kernel::best(), &graph, model.neighbour_limit(), &mut words, cancel)?);
        self.thumbnails.push(Arc::new([occupied, thumbnail(&words)]));
        let is_last = batch + 1 == plan.batches || model.sites() > MOST_SITES_FOR_ALL_BATCHES;
        self.graph = (!is_last).then_some(graph);
        let frozen = Frozen::of(plan, &self.censuses);
        Ok(Step::answering(Survey { frozen, thumbnail_side, thumbnails: self.thumbnails.clone() }, is_last))
    }
}
