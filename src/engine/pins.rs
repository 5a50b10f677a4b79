//! Pinned sites, at which no bond swaps.
//!
//! A site is pinned in all replicas, so the picks of its bonds are simply left out before the kernel sees them.

use std::collections::BTreeSet;

use super::blocks::Pick;
use super::picks::LOOK_AHEAD;
use crate::model::Graph;

#[derive(Debug)]
pub struct Pins {
    sites: BTreeSet<usize>,
    /// For each site, a bit for each slot whose bond has no pinned end.
    free_slots: Vec<u8>,
    /// Room for the picks that are kept of one stretch.
    kept: Vec<Pick>,
}

impl Pins {
    pub fn none(graph: &Graph) -> Self {
        Self { sites: BTreeSet::new(), free_slots: vec![u8::MAX; graph.sites()], kept: Vec::new() }
    }

    pub fn pin(&mut self, graph: &Graph, site: usize) {
        self.sites.insert(site);
        self.free_slots[site] = 0;
        for far_end in &graph.row(site)[..graph.degree()] {
            self.free_slots[far_end.site()] &= !(1 << far_end.slot());
        }
    }

    pub fn sites(&self) -> Vec<usize> {
        self.sites.iter().copied().collect()
    }

    /// Both stretches end in the same [`LOOK_AHEAD`].
    pub fn without_pinned_bonds(&mut self, stretch: &[Pick]) -> &[Pick] {
        let (picks, look_ahead) = stretch.split_at(stretch.len() - LOOK_AHEAD);
        self.kept.resize(stretch.len(), Pick::default());
        let kept = &mut self.kept[..];
        let mut count = 0;
        // Every pick is written, and the next overwrites it if it is pinned. That needs no branch.
        for &pick in picks {
            kept[count] = pick;
            count += usize::from(self.free_slots[pick.site()] >> pick.slot() & 1);
        }
        kept[count..][..LOOK_AHEAD].copy_from_slice(look_ahead);
        &kept[..count + LOOK_AHEAD]
    }
}
