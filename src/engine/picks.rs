//! The sequence of bonds that a batch picks.

use super::BatchKey;
use crate::model::Graph;
use crate::stream::{Dice, Purpose, stream};

/// Picks come in blocks, each from its own stream, so any stretch of a run can be drawn without
/// those before it, and a count of picks is all the random state that a checkpoint needs.
const BLOCK_PICKS: usize = 256;
/// The most picks drawn at once: enough that starting the kernel's pipeline costs little.
const STRETCH_PICKS: usize = 4 * BLOCK_PICKS;
/// How many picks past the end of a stretch the kernel may look at.
pub const LOOK_AHEAD: usize = 48;

/// A bond, named by one of its ends and that site's slot for the other.
#[derive(Debug, Clone, Copy, Default)]
pub struct Pick {
    pub site: u32,
    /// Narrower than the site, or the compiler gathers both into a vector, which is slower.
    pub slot: u8,
}

pub struct Picks {
    key: BatchKey,
    /// Site and slot of two picks.
    dice: Dice<4>,
    drawn: [Pick; STRETCH_PICKS + LOOK_AHEAD],
}

impl Picks {
    pub fn new(graph: &Graph, key: BatchKey) -> Self {
        // The forward slots of a lattice name every bond once; all slots of any graph, twice.
        let slots = graph.shape().lattice().map_or(graph.degree(), |lattice| lattice.dimensions);
        let (sites, slots) = (graph.sites() as u32, slots as u32);
        Self { key, dice: Dice::new([sites, slots, sites, slots]), drawn: [Pick::default(); _] }
    }

    /// The picks from number `from` up to `to`, or the first of them if they are many. After
    /// them come [`LOOK_AHEAD`] more, which are bonds of the graph but no part of the sequence.
    pub fn stretch(&mut self, from: u64, to: u64) -> &[Pick] {
        let first = from as usize % BLOCK_PICKS;
        let end = first + (to - from).min((STRETCH_PICKS - first) as u64) as usize;
        let (dice, blocks) = (self.dice, self.drawn[..end.next_multiple_of(2)].chunks_mut(BLOCK_PICKS));
        for (block, picks) in (from / BLOCK_PICKS as u64..).zip(blocks) {
            let mut stream = stream(self.key.seed, Purpose::Picks { batch: self.key.batch, block });
            for pair in picks.as_chunks_mut().0 {
                let [site, slot, next_site, next_slot] = dice.roll(&mut stream);
                *pair = [Pick { site, slot: slot as u8 }, Pick { site: next_site, slot: next_slot as u8 }];
            }
        }
        &self.drawn[first..end + LOOK_AHEAD]
    }
}
