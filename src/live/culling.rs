//! What the window keeps of culling one batch.

use crate::engine::{Kernel, Word};
use crate::error::{Cancel, Result};
use crate::measure::{Census, cull};
use crate::model::{Graph, Model};
use crate::run::Plan;

/// The longest side of a thumbnail, in sites.
const THUMBNAIL_SIDE: usize = 24;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Culled {
    pub census: Census,
    /// A square of sites row by row: where they are occupied, and where frozen.
    pub thumbnail: [Vec<Word>; 2],
}

/// Keeps the latest graph and its seed, for the next batch or density.
#[derive(Default)]
pub struct Culling(Option<(Graph, u64)>);

impl Culling {
    pub fn cull(&mut self, plan: &Plan, batch: u32, cancel: &Cancel) -> Result<Culled> {
        let model = &plan.model;
        self.0.take_if(|(graph, seed)| (graph.shape(), *seed) != (model.shape(), plan.seed));
        let (graph, _) = match &mut self.0 {
            Some(kept) => kept,
            none => none.insert((Graph::build(model, plan.seed, cancel)?, plan.seed)),
        };
        let (_, sites) = thumbnail_sites(model);
        let thumbnail = |words: &[Word]| sites.iter().map(|&site| words[site]).collect();
        let mut words = plan.key(batch).fill(model, cancel)?;
        let occupied = thumbnail(&words);
        let census = cull(Kernel::best(), graph, model, &mut words, || plan.key(batch).fill(model, cancel), cancel)?;
        Ok(Culled { census, thumbnail: [occupied, thumbnail(&words)] })
    }
}

/// A corner of the first layer of the slice z = 0 or, on a random graph, the first sites.
pub fn thumbnail_sites(model: &Model) -> (usize, Vec<usize>) {
    let lattice = model.shape().lattice();
    let side = lattice.map_or(model.sites().isqrt(), |lattice| lattice.side).min(THUMBNAIL_SIDE);
    let site =
        |index: usize| lattice.map_or(index, |lattice| lattice.cell([index % side, index / side, 0]) * lattice.layers);
    (side, (0..side * side).map(site).collect())
}
