//! The hops of one replica.

use std::collections::VecDeque;

use crate::engine::Hop;

/// The longest trail kept, in sites.
const TRAIL_SITES: usize = 400;

/// When each site last saw a hop, and where a followed particle has been. Comparing a replica
/// with its start would miss the particles that come back.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HopLog {
    /// For each site, the count of picks just after its last hop in or out; 0 if there was none.
    pub last_hop: Vec<u64>,
    pub latest: Option<Hop>,
    /// The sites that a followed particle has been on, ending where it is.
    pub trail: VecDeque<usize>,
}

impl HopLog {
    pub fn new(sites: usize) -> Self {
        Self { last_hop: vec![0; sites], latest: None, trail: VecDeque::new() }
    }

    #[inline(always)]
    pub fn record(&mut self, hop: Hop) {
        self.last_hop[hop.from] = hop.picks;
        self.last_hop[hop.to] = hop.picks;
        self.latest = Some(hop);
        if self.trail.back() == Some(&hop.from) {
            if self.trail.len() == TRAIL_SITES {
                self.trail.pop_front();
            }
            self.trail.push_back(hop.to);
        }
    }
}
