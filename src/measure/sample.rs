//! One replica, taken out of its batch to be looked at.

use crate::engine::{Verdict, verdict};
use crate::error::{Cancel, Result};
use crate::model::Graph;

/// What a site holds. Exported files number these from 0, in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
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
    pub fn never_moved(self) -> bool {
        matches!(self, Self::NeverMoved | Self::Frozen)
    }
}

/// The cage depth of a particle that is never culled. A hole has depth 0, a mobile particle 1.
pub const FROZEN_DEPTH: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Sample<'a> {
    pub graph: &'a Graph,
    pub neighbour_limit: u32,
    pub occupied: &'a [bool],
}

impl Sample<'_> {
    #[inline]
    pub fn is_mobile(&self, site: usize) -> bool {
        let allowed =
            |to| verdict(self.graph, |site| self.occupied[site], self.neighbour_limit, site, to) == Verdict::Allowed;
        let crowd = || self.graph.neighbours(site).map(|next| u32::from(self.occupied[next])).sum::<u32>();
        // Most particles of a glass fail the count, which spares a look in each direction.
        self.occupied[site] && crowd() <= self.neighbour_limit && self.graph.neighbours(site).any(allowed)
    }

    /// For each site, the round of culling that removes its particle.
    pub fn cage_depths(&self, cancel: &Cancel) -> Result<Vec<u32>> {
        let mut depths: Vec<u32> = self.occupied.iter().map(|&here| if here { FROZEN_DEPTH } else { 0 }).collect();
        let mut left = self.occupied.to_vec();
        let mut suspects: Vec<usize> = (0..left.len()).collect();
        let mut suspected_in = vec![0; left.len()];
        for round in 1.. {
            let sample = Sample { occupied: &left, ..*self };
            let mut culled = Vec::new();
            for (step, site) in suspects.drain(..).enumerate() {
                cancel.check_at(step)?;
                if sample.is_mobile(site) {
                    culled.push(site);
                }
            }
            if culled.is_empty() {
                break;
            }
            for &site in &culled {
                (left[site], depths[site]) = (false, round);
            }
            // A removal frees particles next to it, and next to the holes that it uncrowds.
            for (step, &site) in culled.iter().enumerate() {
                cancel.check_at(step)?;
                for near in self.graph.neighbours(site) {
                    if std::mem::replace(&mut suspected_in[near], round) == round {
                        continue;
                    }
                    if left[near] {
                        suspects.push(near);
                        continue;
                    }
                    for far in self.graph.neighbours(near).filter(|&far| left[far]) {
                        if std::mem::replace(&mut suspected_in[far], round) != round {
                            suspects.push(far);
                        }
                    }
                }
            }
        }
        Ok(depths)
    }

    /// `frozen` stays the same along a run; `touched` marks the sites that a hop has left or entered.
    pub fn classes(&self, frozen: &[bool], touched: &[bool]) -> Vec<Class> {
        let class = |site: usize| match () {
            () if !self.occupied[site] => Class::Hole,
            () if frozen[site] => Class::Frozen,
            () if self.is_mobile(site) => Class::Mobile,
            () if touched[site] => Class::Blocked,
            () => Class::NeverMoved,
        };
        (0..self.occupied.len()).map(class).collect()
    }
}
