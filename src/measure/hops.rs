//! Watching every hop. Comparing with the start would miss the particles that come back.

use std::collections::VecDeque;

use crate::engine::{Bits, Job, Kernel, Observer, Word, has_replica};

/// The longest trail kept, in sites.
const TRAIL_SITES: usize = 400;

/// Marks the sites that a hop has left or entered, in every replica, and traces one replica.
pub struct Hops<'a> {
    pub touched: &'a mut [Word],
    pub tracer: &'a mut Tracer,
}

/// The hops of one replica.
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

impl Observer for Hops<'_> {
    fn saw(&mut self, kernel: Kernel, first: u64, ends: &[[usize; 2]], swapped: &[Word]) {
        kernel.run(Touch { touched: self.touched, ends, swapped });
        for (picks, (&ends, swapped)) in (first + 1..).zip(ends.iter().zip(swapped)) {
            if has_replica(swapped, self.tracer.replica) {
                self.tracer.hopped(picks, ends);
            }
        }
    }
}

struct Touch<'a> {
    touched: &'a mut [Word],
    ends: &'a [[usize; 2]],
    swapped: &'a [Word],
}

impl Job for Touch<'_> {
    type Output = ();

    #[inline(always)]
    fn run<B: Bits>(self) {
        for (ends, swapped) in self.ends.iter().zip(self.swapped) {
            for &end in ends {
                let touched = &mut self.touched[end];
                for part in 0..B::PARTS {
                    (B::load(touched, part) | B::load(swapped, part)).store(touched, part);
                }
            }
        }
    }
}
