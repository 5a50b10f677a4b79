//! Pinned sites, at which no bond swaps.

use super::{Graph, HalfBond};

/// A set of sites of one graph. What they hold is up to each replica.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pins {
    is_pinned: Vec<bool>,
    /// For each site, a bit for each slot whose bond has no pinned end.
    free_slots: Vec<u8>,
}

impl Pins {
    pub(super) fn none(graph: &Graph) -> Self {
        Self { is_pinned: vec![false; graph.sites()], free_slots: vec![u8::MAX; graph.sites()] }
    }

    pub(super) fn add(&mut self, graph: &Graph, site: usize) {
        self.is_pinned[site] = true;
        self.free_slots[site] = 0;
        for far_end in &graph.row(site)[..graph.degree()] {
            self.free_slots[far_end.site()] &= !(1 << far_end.slot());
        }
    }

    #[inline(always)]
    pub fn hold(&self, site: usize) -> bool {
        self.is_pinned[site]
    }

    /// Whether neither end of this bond is pinned.
    #[inline(always)]
    pub fn leave_free(&self, bond: HalfBond) -> bool {
        self.free_slots[bond.site()] >> bond.slot() & 1 == 1
    }

    /// In rising order.
    pub fn sites(&self) -> impl Iterator<Item = usize> {
        (0..self.is_pinned.len()).filter(|&site| self.is_pinned[site])
    }
}
