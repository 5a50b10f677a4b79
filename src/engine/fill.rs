//! Equilibrium starts: every arrangement of the particles is equally likely.

use super::plane::transposed;
use super::{BatchKey, Plane, Word};
use crate::error::{Cancel, Result};
use crate::model::Model;
use crate::stream::{Dice, Purpose, stream};

impl BatchKey {
    /// The replicas of this batch at t = 0.
    ///
    /// A replica is filled as a bit set of its own, which fits a fast cache, and 64 of those are then
    /// transposed into the plane.
    pub fn fill(self, model: &Model, cancel: &Cancel) -> Result<Plane> {
        let mut plane = Plane::zeroed(model.sites())?;
        let length = model.sites().div_ceil(64);
        let mut sets = vec![0u64; 64 * length];
        for lane in 0..Word::default().len() {
            for (bit, occupied) in sets.chunks_mut(length).enumerate() {
                fill_set(occupied, model, self, 64 * lane + bit, cancel)?;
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
    pub fn fill_replica(self, model: &Model, replica: usize, cancel: &Cancel) -> Result<Vec<bool>> {
        let mut occupied = vec![0u64; model.sites().div_ceil(64)];
        fill_set(&mut occupied, model, self, replica, cancel)?;
        Ok((0..model.sites()).map(|site| occupied[site / 64] >> (site % 64) & 1 == 1).collect())
    }
}

/// Each replica starts full and gets its holes in an order that does not depend on the density, so
/// raising the density at one seed adds particles to the same sample.
fn fill_set(occupied: &mut [u64], model: &Model, key: BatchKey, replica: usize, cancel: &Cancel) -> Result<()> {
    let dice = Dice::new([model.sites() as u32]);
    let mut stream = stream(key.seed, Purpose::Fill { batch: key.batch, replica });
    let mut wanted = model.sites() - model.particles();
    occupied.fill(u64::MAX);
    while wanted > 0 {
        cancel.check()?;
        // A draw makes at most one hole, so this many cannot make too many.
        for _ in 0..wanted.min(1 << 16) {
            let site = dice.roll(&mut stream)[0] as usize;
            wanted -= (occupied[site / 64] >> (site % 64) & 1) as usize;
            occupied[site / 64] &= !(1 << (site % 64));
        }
    }
    Ok(())
}
