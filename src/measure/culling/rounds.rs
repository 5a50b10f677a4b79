//! Culling a batch in rounds, which gives the cage depths of all its replicas together.
//!
//! Each round removes the particles that are mobile at its start, and no others.

use super::batch::{at_most, binary_count};
use crate::engine::{Bits, Kernel, Plane, Routine, Word};
use crate::error::{Cancel, Result};
use crate::model::{Graph, MAX_DEGREE, Pins, Realisation};

/// Leaves only the frozen and the pinned particles in `words`. Returns the number of particles that each round removes.
pub(super) fn remove_in_rounds(
    kernel: Kernel,
    realisation: &Realisation,
    words: &mut [Word],
    cancel: &Cancel,
) -> Result<Vec<u64>> {
    let uncrowded = &mut Plane::zeroed(words.len())?;
    let open = &mut Plane::zeroed(words.len())?;
    let neighbour_limit = realisation.neighbour_limit();
    kernel.run(Rounds {
        graph: realisation.graph(),
        pins: realisation.pins(),
        neighbour_limit,
        words,
        uncrowded,
        open,
        cancel,
    })
}

struct Rounds<'a> {
    graph: &'a Graph,
    pins: Option<&'a Pins>,
    neighbour_limit: u32,
    words: &'a mut [Word],
    /// The particles with at most m occupied neighbours.
    uncrowded: &'a mut [Word],
    /// The holes with at most m + 1.
    open: &'a mut [Word],
    cancel: &'a Cancel,
}

impl Routine for Rounds<'_> {
    type Output = Result<Vec<u64>>;

    #[inline(always)]
    fn run<B: Bits>(mut self) -> Result<Vec<u64>> {
        let sites = self.words.len();
        // Late rounds change few sites, so only the sites near a change are looked at again.
        let mut to_count = vec![true; sites];
        let mut to_try = vec![false; sites];
        let mut removed_by_round = Vec::new();
        loop {
            for site in 0..sites {
                self.cancel.check_at(site)?;
                if std::mem::take(&mut to_count[site]) && self.count_neighbours::<B>(site) {
                    to_try[site] = true;
                    self.graph.neighbours(site).for_each(|next| to_try[next] = true);
                }
            }
            let mut removed = 0;
            for site in 0..sites {
                let removed_here = if std::mem::take(&mut to_try[site]) { self.remove_mobile::<B>(site) } else { 0 };
                if removed_here > 0 {
                    removed += removed_here;
                    to_count[site] = true;
                    self.graph.neighbours(site).for_each(|next| to_count[next] = true);
                }
            }
            if removed == 0 {
                return Ok(removed_by_round);
            }
            removed_by_round.push(removed);
        }
    }
}

impl Rounds<'_> {
    /// Brings `uncrowded` and `open` up to date at this site. Returns whether either has changed.
    #[inline(always)]
    fn count_neighbours<B: Bits>(&mut self, site: usize) -> bool {
        if self.pins.is_some_and(|pins| pins.hold(site)) {
            return false;
        }
        let mut changed = B::splat(false);
        for part in 0..B::PARTS {
            let mut near = [B::splat(false); MAX_DEGREE];
            for (occupied, end) in near.iter_mut().zip(self.graph.row(site)).take(self.graph.degree()) {
                *occupied = B::load(&self.words[end.site()], part);
            }
            let count = binary_count(near);
            let occupied = B::load(&self.words[site], part);
            let uncrowded = occupied & at_most(count, self.neighbour_limit);
            let open = !occupied & at_most(count, self.neighbour_limit + 1);
            changed =
                changed | (uncrowded ^ B::load(&self.uncrowded[site], part)) | (open ^ B::load(&self.open[site], part));
            uncrowded.store(&mut self.uncrowded[site], part);
            open.store(&mut self.open[site], part);
        }
        changed.any()
    }

    /// Returns the number of replicas in which this site has lost its particle.
    #[inline(always)]
    fn remove_mobile<B: Bits>(&mut self, site: usize) -> u64 {
        let mut removed = Word::default();
        for part in 0..B::PARTS {
            let mut way_out = B::splat(false);
            for end in &self.graph.row(site)[..self.graph.degree()] {
                way_out = way_out | B::load(&self.open[end.site()], part);
            }
            let mobile = B::load(&self.uncrowded[site], part) & way_out;
            (B::load(&self.words[site], part) & !mobile).store(&mut self.words[site], part);
            mobile.store(&mut removed, part);
        }
        removed.iter().map(|lane| u64::from(lane.count_ones())).sum()
    }
}
