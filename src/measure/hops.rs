//! The hops of one replica.

use std::collections::VecDeque;

use crate::engine::{Batch, Kernel, Watch, Word};

/// The longest trail kept, in sites.
const TRAIL_SITES: usize = 400;

/// When each site last saw a hop, and where a followed particle has been.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Tracer {
    pub replica: usize,
    /// For each site, the count of picks just after its last hop in or out; 0 if none was seen.
    pub last_hop: Vec<u64>,
    /// The count of picks after the latest hop, and its two ends.
    pub latest: Option<(u64, [usize; 2])>,
    /// The sites that a followed particle has been on, ending where it is.
    pub trail: VecDeque<usize>,
}

impl Tracer {
    pub fn new(replica: usize, sites: usize) -> Self {
        Self { replica, last_hop: vec![0; sites], latest: None, trail: VecDeque::new() }
    }

    /// Advances the batch by a stride, marking in `touched` the sites of every replica's hops.
    pub fn stride_towards(&mut self, target: u64, batch: &mut Batch, kernel: Kernel, touched: &mut [Word]) {
        let watch = Watch { touched, replica: self.replica, hopped: &mut |picks, ends| self.hopped(picks, ends) };
        batch.stride_towards(target, kernel, Some(watch));
    }

    fn hopped(&mut self, picks: u64, [a, b]: [usize; 2]) {
        (self.last_hop[a], self.last_hop[b]) = (picks, picks);
        self.latest = Some((picks, [a, b]));
        if let Some(&here) = self.trail.back().filter(|&&here| here == a || here == b) {
            if self.trail.len() == TRAIL_SITES {
                self.trail.pop_front();
            }
            self.trail.push_back(a + b - here);
        }
    }
}
