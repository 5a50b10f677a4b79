//! One replica, taken out of its batch to be looked at.

use std::hint::select_unpredictable;

use super::HopLog;
use super::site_list::SiteList;
use crate::engine::Crowds;
use crate::error::{Cancel, Result};
use crate::model::{Graph, Realisation};

/// What a site holds. Exported files number these from 0, in this order.
///
/// A pinned particle is blocked, and never counts as frozen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// No particle.
    Hole,
    /// A particle with an allowed hop now.
    Mobile,
    /// A particle with none now, which has moved before.
    Blocked,
    /// A blocked particle that has not hopped since t = 0.
    NeverMoved,
    /// A particle that survives culling, and so can never move.
    Frozen,
}

impl Class {
    /// Whether it is a blocked particle, frozen or not, that has not hopped since t = 0.
    pub(crate) fn never_moved(self) -> bool {
        matches!(self, Self::NeverMoved | Self::Frozen)
    }
}

/// The cage depth of a particle that is never culled. A hole has depth 0, a mobile particle 1.
pub const FROZEN_DEPTH: u32 = u32::MAX;
/// The cage depth that stands for a pinned particle.
pub const PINNED_DEPTH: u32 = u32::MAX - 1;

/// The particles of one replica, and the graph and the pins that they have.
#[derive(Clone, Copy)]
pub struct SampleView<'a> {
    pub realisation: &'a Realisation,
    pub crowds: &'a Crowds,
}

impl<'a> SampleView<'a> {
    pub fn graph(&self) -> &'a Graph {
        self.realisation.graph()
    }

    pub fn is_mobile(&self, site: usize) -> bool {
        self.crowds.is_mobile(site, &self.graph().row(site)[..self.graph().degree()])
    }

    /// For each site, the round of culling that removes its particle. Each round need look only
    /// round the holes that the round before it made or freed. The first round also takes the particles at a reservoir.
    pub fn cage_depths(&self, cancel: &Cancel) -> Result<Vec<u32>> {
        let rows = self.graph().rows();
        let degree = self.graph().degree();
        let mut left = self.crowds.clone();
        let mut depths: Vec<u32> =
            (0..rows.len()).map(|site| if left.is_occupied(site) { FROZEN_DEPTH } else { 0 }).collect();
        for site in self.realisation.pinned_sites().filter(|&site| left.is_occupied(site)) {
            depths[site] = PINNED_DEPTH;
        }
        let mut holes = SiteList::new(rows.len());
        let mut culled = SiteList::new(rows.len());
        for site in 0..rows.len() {
            holes.push_if(site, left.is_uncrowded(site) & !left.is_occupied(site));
        }
        for site in self.realisation.free_sites_at_reservoir().filter(|&site| left.is_occupied(site)) {
            depths[site] = 1;
            culled.push_if(site, true);
        }
        for round in 1.. {
            for (step, hole) in holes.drain().enumerate() {
                cancel.check_at(step)?;
                for site in rows[hole][..degree].iter().map(|end| end.site()) {
                    let is_new = left.is_uncrowded(site) & (depths[site] == FROZEN_DEPTH);
                    depths[site] = select_unpredictable(is_new, round, depths[site]);
                    culled.push_if(site, is_new);
                }
            }
            if culled.is_empty() {
                break;
            }
            for (step, site) in culled.drain().enumerate() {
                cancel.check_at(step)?;
                let neighbours = &rows[site][..degree];
                let freed = left.remove(site, neighbours);
                holes.push_if(site, left.is_uncrowded(site));
                for (slot, end) in neighbours.iter().enumerate() {
                    holes.push_if(end.site(), (freed >> slot & 1 == 1) & !left.is_occupied(end.site()));
                }
            }
        }
        Ok(depths)
    }

    /// `frozen` stays the same along a run, and `hops` are all those since t = 0.
    pub fn classes(&self, frozen: &[bool], hops: &HopLog) -> Vec<Class> {
        // By whether a site is occupied, and whether it has seen a hop. A table needs no branch.
        const UNLESS_MOBILE: [[Class; 2]; 2] = [[Class::Hole; 2], [Class::NeverMoved, Class::Blocked]];
        const CHUNK: usize = 1024;
        let crowds = self.crowds;
        let rows = self.graph().rows();
        let degree = self.graph().degree();
        let unless_mobile = |(site, (&is_frozen, &last_hop)): (usize, (&bool, &u64))| {
            let class = UNLESS_MOBILE[usize::from(crowds.is_occupied(site))][usize::from(last_hop > 0)];
            select_unpredictable(is_frozen, Class::Frozen, class)
        };
        let mut classes: Vec<Class> = frozen.iter().zip(&hops.last_hop).enumerate().map(unless_mobile).collect();
        // Only uncrowded particles can be mobile. They are listed first, so that their rows are fetched together.
        let mut uncrowded = SiteList::new(CHUNK);
        for first in (0..classes.len()).step_by(CHUNK) {
            for site in first..classes.len().min(first + CHUNK) {
                uncrowded.push_if(site, crowds.is_occupied(site) & crowds.is_uncrowded(site));
            }
            for site in uncrowded.drain() {
                let is_mobile = crowds.is_mobile(site, &rows[site][..degree]);
                classes[site] = select_unpredictable(is_mobile, Class::Mobile, classes[site]);
            }
        }
        classes
    }
}
