//! Seeing every hop as it is made. Comparing with the start would miss the particles that come back.

use super::{Bits, Word, has_replica};

/// What is kept of the hops of a watched batch.
pub struct Watch<'a> {
    /// Gets a bit wherever a hop leaves or enters a site, in every replica.
    pub touched: &'a mut [Word],
    pub replica: usize,
    /// Is told of each hop in that replica: the count of picks after it, and its two ends.
    pub hopped: &'a mut dyn FnMut(u64, [usize; 2]),
}

impl Watch<'_> {
    /// The last of so many `picks` swapped its `ends` in the replicas set in `swapped`.
    #[inline(always)]
    pub(super) fn saw<B: Bits>(&mut self, picks: u64, ends: [usize; 2], swapped: &Word) {
        for end in ends {
            let touched = &mut self.touched[end];
            for part in 0..B::PARTS {
                (B::load(touched, part) | B::load(swapped, part)).store(touched, part);
            }
        }
        if has_replica(swapped, self.replica) {
            (self.hopped)(picks, ends);
        }
    }
}
