//! Culling, on all replicas of a batch at once: remove every mobile particle, again and again.
//!
//! A particle is mobile when it has at most m occupied neighbours and one of its neighbours is an
//! *open* hole, one with at most m + 1. Removing a particle never blocks another, so the order of
//! removal does not change what is left; sites are therefore updated in place, and looked at again
//! only when a neighbour has changed. A pinned particle is never removed, and a pinned hole is never open.

use crate::engine::{Bits, Kernel, Plane, Routine, Word, full_adder};
use crate::error::{Cancel, Result};
use crate::model::{Graph, MAX_DEGREE, Pins, Realisation};

/// Leaves only the frozen and the pinned particles in `words`. Returns the number that were mobile at the start.
pub(super) fn remove_mobile_particles(
    kernel: Kernel,
    realisation: &Realisation,
    words: &mut [Word],
    cancel: &Cancel,
) -> Result<u64> {
    let open = &mut Plane::zeroed(words.len())?;
    let neighbour_limit = realisation.neighbour_limit();
    kernel.run(Culling { graph: realisation.graph(), pins: realisation.pins(), neighbour_limit, words, open, cancel })
}

struct Culling<'a> {
    graph: &'a Graph,
    pins: Option<&'a Pins>,
    neighbour_limit: u32,
    words: &'a mut [Word],
    open: &'a mut [Word],
    cancel: &'a Cancel,
}

impl Routine for Culling<'_> {
    /// The number of particles that were mobile at the start.
    type Output = Result<u64>;

    #[inline(always)]
    fn run<B: Bits>(self) -> Result<u64> {
        let sites = self.words.len();
        for site in 0..sites {
            self.cancel.check_at(site)?;
            for part in 0..B::PARTS {
                let (_, roomy) = self.mobile_and_uncrowded::<B>(site, part);
                (roomy & !B::load(&self.words[site], part)).store(&mut self.open[site], part);
            }
        }
        let mut mobile_at_start = 0;
        for site in 0..sites {
            self.cancel.check_at(site)?;
            let mut mobile = Word::default();
            for part in 0..B::PARTS {
                self.mobile_and_uncrowded::<B>(site, part).0.store(&mut mobile, part);
            }
            mobile_at_start += mobile.iter().map(|lane| u64::from(lane.count_ones())).sum::<u64>();
        }
        let mut stale = vec![true; sites];
        let mut unsettled = true;
        while std::mem::take(&mut unsettled) {
            for site in 0..sites {
                self.cancel.check_at(site)?;
                if !std::mem::take(&mut stale[site]) {
                    continue;
                }
                let mut changed = B::splat(false);
                for part in 0..B::PARTS {
                    let (mobile, roomy) = self.mobile_and_uncrowded::<B>(site, part);
                    let left = B::load(&self.words[site], part) & !mobile;
                    let open = roomy & !left;
                    // A removed particle leaves an open hole, so this sees removals too.
                    changed = changed | (open ^ B::load(&self.open[site], part));
                    left.store(&mut self.words[site], part);
                    open.store(&mut self.open[site], part);
                }
                if changed.any() {
                    unsettled = true;
                    self.graph.neighbours(site).for_each(|next| stale[next] = true);
                }
            }
        }
        Ok(mobile_at_start)
    }
}

impl Culling<'_> {
    /// Where the site holds a mobile particle, and where it has at most m + 1 occupied neighbours.
    #[inline(always)]
    fn mobile_and_uncrowded<B: Bits>(&self, site: usize, part: usize) -> (B, B) {
        if self.pins.is_some_and(|pins| pins.hold(site)) {
            return (B::splat(false), B::splat(false));
        }
        let mut near = [B::splat(false); MAX_DEGREE];
        let mut way_out = B::splat(false);
        for (occupied, end) in near.iter_mut().zip(self.graph.row(site)).take(self.graph.degree()) {
            *occupied = B::load(&self.words[end.site()], part);
            way_out = way_out | B::load(&self.open[end.site()], part);
        }
        let count = binary_count(near);
        let mobile = B::load(&self.words[site], part) & way_out & at_most(count, self.neighbour_limit);
        (mobile, at_most(count, self.neighbour_limit + 1))
    }
}

/// The binary digits of how many inputs are set, lowest first.
#[inline(always)]
pub(super) fn binary_count<B: Bits>([a, b, c, d, e, f, g, h]: [B; 8]) -> [B; 4] {
    let (ones, first) = full_adder(a, b, c);
    let (ones, second) = full_adder(ones, d, e);
    let (ones, third) = full_adder(ones, f, g);
    let (twos, fours) = full_adder(first, second, third);
    let carry = ones & h;
    let double_carry = twos & ones & h;
    [ones ^ h, twos ^ carry, fours ^ double_carry, fours & double_carry]
}

#[inline(always)]
pub(super) fn at_most<B: Bits>(digits: [B; 4], limit: u32) -> B {
    let mut within = B::splat(true);
    for (place, digit) in digits.into_iter().enumerate() {
        within = B::majority(within, !digit, B::splat(limit >> place & 1 == 1));
    }
    within
}
