//! Equilibrium starts: every arrangement of the free particles is equally likely.

use super::plane::transposed;
use super::{BatchKey, Plane, Word};
use crate::error::{Cancel, Result};
use crate::model::Realisation;
use crate::stream::{Dice, Purpose, stream};

impl BatchKey {
    /// The replicas of this batch at t = 0. The realisation was drawn from its model, and has no other pins.
    ///
    /// A replica is filled as a bit set of its own, which fits a fast cache, and 64 of those are then
    /// transposed into the plane.
    pub fn fill(self, realisation: &Realisation, cancel: &Cancel) -> Result<Plane> {
        let filling = Filling::of(realisation);
        let mut plane = Plane::zeroed(filling.sites)?;
        let length = filling.sites.div_ceil(64);
        let mut sets = vec![0u64; 64 * length];
        for lane in 0..Word::default().len() {
            for (bit, occupied) in sets.chunks_mut(length).enumerate() {
                filling.fill(occupied, self, 64 * lane + bit, cancel)?;
            }
            for (column, words) in plane.chunks_mut(64).enumerate() {
                cancel.check()?;
                let square = transposed(std::array::from_fn(|bit| sets[bit * length + column]));
                for (word, bits) in words.iter_mut().zip(square) {
                    word[lane] = bits;
                }
            }
        }
        Ok(plane)
    }

    /// The occupied sites of one of them, counted from 0 within the batch.
    pub fn fill_replica(self, realisation: &Realisation, replica: usize, cancel: &Cancel) -> Result<Vec<bool>> {
        let filling = Filling::of(realisation);
        let mut occupied = vec![0u64; filling.sites.div_ceil(64)];
        filling.fill(&mut occupied, self, replica, cancel)?;
        Ok((0..filling.sites).map(|site| occupied[site / 64] >> (site % 64) & 1 == 1).collect())
    }
}

/// What the starts of all replicas of a batch have in common. Each list has a bit for each site.
struct Filling {
    sites: usize,
    free_holes: usize,
    free_sites: Vec<u64>,
    pinned_particles: Vec<u64>,
}

impl Filling {
    fn of(realisation: &Realisation) -> Self {
        let model = realisation.model();
        let has_empty_walls = model.walls().is_some_and(|walls| !walls.are_full());
        let mut free_sites = vec![u64::MAX; model.sites().div_ceil(64)];
        let mut pinned_particles = vec![0; free_sites.len()];
        for site in realisation.pinned_sites() {
            let is_hole = has_empty_walls && model.is_in_wall(site);
            free_sites[site / 64] &= !(1 << (site % 64));
            pinned_particles[site / 64] |= u64::from(!is_hole) << (site % 64);
        }
        let free_holes = model.free_sites() - model.free_particles();
        Self { sites: model.sites(), free_holes, free_sites, pinned_particles }
    }

    /// Each replica starts full and gets its holes in an order that does not depend on the density, so
    /// raising the density at one seed adds particles to the same sample.
    fn fill(&self, occupied: &mut [u64], key: BatchKey, replica: usize, cancel: &Cancel) -> Result<()> {
        let dice = Dice::new([self.sites as u32]);
        let mut stream = stream(key.seed, Purpose::Fill { batch: key.batch, replica });
        let mut wanted = self.free_holes;
        occupied.copy_from_slice(&self.free_sites);
        while wanted > 0 {
            cancel.check()?;
            // A draw makes at most one hole, so this many cannot make too many.
            for _ in 0..wanted.min(1 << 16) {
                let site = dice.roll(&mut stream)[0] as usize;
                wanted -= (occupied[site / 64] >> (site % 64) & 1) as usize;
                occupied[site / 64] &= !(1 << (site % 64));
            }
        }
        occupied.iter_mut().zip(&self.pinned_particles).for_each(|(bits, pinned)| *bits |= pinned);
        Ok(())
    }
}
