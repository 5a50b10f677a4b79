//! The sequence of bonds that a batch picks.

use super::blocks::{BLOCK_PICKS, Block, GROUP_BLOCKS, Pick};
use super::{BatchKey, Kernel};
use crate::model::{Graph, Model};
use crate::stream::{Dice, Purpose, stream};

pub const GROUP_PICKS: usize = GROUP_BLOCKS * BLOCK_PICKS;
/// How many picks past the end of a stretch a kernel may look at.
pub const LOOK_AHEAD: usize = 48;

#[derive(Debug, Clone)]
pub struct Picks {
    key: BatchKey,
    /// Site and slot of two picks.
    dice: Dice<4>,
    /// The number of the group that `drawn` holds.
    group: Option<u64>,
    drawn: Box<[Pick; GROUP_PICKS + LOOK_AHEAD]>,
}

impl Picks {
    pub fn new(graph: &Graph, key: BatchKey) -> Self {
        // The forward slots of a lattice name every bond once; all slots of any graph, twice.
        let slots = graph.shape().lattice().map_or(graph.degree(), |lattice| lattice.dimensions);
        Self::among(graph.sites() as u32, slots as u32, key)
    }

    /// The picks of a batch of this model. With a reservoir, those of the sites from N on stand for [redraws](super::redraws).
    pub fn of(model: &Model, graph: &Graph, key: BatchKey) -> Self {
        match model.shape().lattice().filter(|_| model.is_open()) {
            Some(lattice) => {
                let sites = model.sites() + 2 * model.sites_at_reservoir();
                Self::among(sites as u32, lattice.dimensions as u32, key.with_reservoir())
            }
            None => Self::new(graph, key),
        }
    }

    fn among(sites: u32, slots: u32, key: BatchKey) -> Self {
        Self { key, dice: Dice::new([sites, slots, sites, slots]), group: None, drawn: Box::new([Pick::default(); _]) }
    }

    /// The picks from number `from` up to `to`, or the first of them if they are many. After
    /// them come [`LOOK_AHEAD`] more, which are bonds of the graph but no part of the sequence.
    pub fn stretch(&mut self, from: u64, to: u64, kernel: Kernel) -> &[Pick] {
        let group = from / GROUP_PICKS as u64;
        if self.group.replace(group) != Some(group) {
            self.draw(group, kernel);
        }
        let first = (from % GROUP_PICKS as u64) as usize;
        let count = (to - from).min((GROUP_PICKS - first) as u64) as usize;
        &self.drawn[first..first + count + LOOK_AHEAD]
    }

    fn draw(&mut self, group: u64, kernel: Kernel) {
        let purposes: [Purpose; GROUP_BLOCKS] = std::array::from_fn(|lane| Purpose::Picks {
            batch: self.key.batch,
            block: group * GROUP_BLOCKS as u64 + lane as u64,
        });
        let blocks: &mut [Block] = self.drawn.as_chunks_mut().0;
        let is_drawn = match kernel {
            #[cfg(target_arch = "x86_64")]
            Kernel::X86(vectors) => vectors.draw(self.key.seed, purposes, &self.dice, blocks),
            Kernel::Portable => [false; GROUP_BLOCKS],
        };
        for lane in (0..GROUP_BLOCKS).filter(|&lane| !is_drawn[lane]) {
            let mut stream = stream(self.key.seed, purposes[lane]);
            for pair in blocks[lane].as_chunks_mut().0 {
                let [site, slot, next_site, next_slot] = self.dice.roll(&mut stream).map(|digit| digit as usize);
                *pair = [Pick::new(site, slot), Pick::new(next_site, next_slot)];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The blocks among the first `count` in which the dice refuse a word and roll again.
    fn blocks_with_a_refusal(picks: &Picks, count: u64) -> usize {
        let has_refusal = |&block: &u64| {
            let purpose = Purpose::Picks { batch: picks.key.batch, block };
            let mut rolled = stream(picks.key.seed, purpose);
            let mut counted = rolled.clone();
            for _ in 0..BLOCK_PICKS / 2 {
                picks.dice.roll(&mut rolled);
                rand::Rng::next_u64(&mut counted);
            }
            rolled != counted
        };
        (0..count).filter(has_refusal).count()
    }

    #[test]
    fn every_kernel_draws_the_same_picks_also_where_the_dice_roll_again() {
        const BLOCKS: u64 = 400;
        let key = BatchKey { seed: 9, batch: 3 };
        let largest = (16_000_001, 7);
        assert!(blocks_with_a_refusal(&Picks::among(largest.0, largest.1, key), BLOCKS) > 0);
        for (sites, slots) in [(9, 2), (8000, 3), (1 << 24, 8), largest] {
            for kernel in Kernel::available() {
                let mut plain = Picks::among(sites, slots, key);
                let mut picks = Picks::among(sites, slots, key);
                for from in (0..BLOCKS * BLOCK_PICKS as u64).step_by(GROUP_PICKS) {
                    let expected = plain.stretch(from, u64::MAX, Kernel::Portable);
                    assert_eq!(picks.stretch(from, u64::MAX, kernel), expected, "{sites} sites, {kernel:?}");
                }
            }
        }
    }
}
