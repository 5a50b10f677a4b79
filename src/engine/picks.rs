//! The sequence of bonds that a batch picks.

use super::BatchKey;
use crate::model::{Graph, HalfBond};
use crate::stream::{Dice, Purpose, stream};

/// Picks come in blocks, each from its own stream, so any stretch of a run can be drawn without
/// those before it, and a count of picks is all the random state that a checkpoint needs.
pub const BLOCK_PICKS: usize = 256;

pub struct Picks {
    key: BatchKey,
    /// Site and slot of two picks.
    dice: Dice<4>,
    block: [HalfBond; BLOCK_PICKS],
}

impl Picks {
    pub fn new(graph: &Graph, key: BatchKey) -> Self {
        // The forward slots of a lattice name every bond once; all slots of any graph, twice.
        let slots = graph.shape().lattice().map_or(graph.degree(), |lattice| lattice.dimensions);
        let (sites, slots) = (graph.sites() as u32, slots as u32);
        Self { key, dice: Dice::new([sites, slots, sites, slots]), block: [HalfBond::default(); BLOCK_PICKS] }
    }

    /// The picks from number `from` up to `to` or the end of their block, whichever comes first.
    #[inline(always)]
    pub fn stretch(&mut self, from: u64, to: u64) -> &[HalfBond] {
        let (block, first) = (from / BLOCK_PICKS as u64, from as usize % BLOCK_PICKS);
        let end = first + (to - from).min((BLOCK_PICKS - first) as u64) as usize;
        let mut stream = stream(self.key.seed, Purpose::Picks { batch: self.key.batch, block });
        for pair in &mut self.block.as_chunks_mut().0[..end.div_ceil(2)] {
            let [site, slot, next_site, next_slot] = self.dice.roll(&mut stream);
            *pair =
                [HalfBond::new(site as usize, slot as usize), HalfBond::new(next_site as usize, next_slot as usize)];
        }
        &self.block[first..end]
    }
}
