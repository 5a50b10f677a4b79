//! One batch's integer sums at one time. Being integers, they merge exactly in any order.

use super::counter::count_shared;
use crate::engine::{Bits, Job, Kernel, Word};
use crate::error::{Cancel, Result};
use crate::model::Lattice;

/// With q_i = n_i(t)·n_i(0) and Q = Σ_i q_i, sums over the replicas of a batch.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sums {
    /// Σ Q.
    pub shared: u64,
    /// Σ Q².
    pub shared_squared: u64,
    /// Σ_i q_i·q_(i+d), summed over the axes, for |d| = 1, 2, …; empty unless g4 is measured.
    pub pairs: Vec<u64>,
}

/// The largest distance at which g4 is measured: half the box, and no further than it can be seen.
pub fn g4_reach(lattice: Lattice) -> usize {
    (lattice.side / 2).min(10)
}

impl Sums {
    /// `g4` is the plain lattice on which to count pairs, if any.
    pub fn of(kernel: Kernel, start: &[Word], now: &[Word], g4: Option<Lattice>, cancel: &Cancel) -> Result<Self> {
        let counts = count_shared(kernel, start, now);
        let mut pairs = Vec::new();
        if let Some(lattice) = g4 {
            for distance in 1..=g4_reach(lattice) {
                cancel.check()?;
                let along = |axis| kernel.run(PairCount { lattice, start, now, shift: Lattice::along(axis, distance) });
                pairs.push((0..lattice.dimensions).map(along).sum());
            }
        }
        Ok(Self {
            shared: counts.iter().map(|&count| u64::from(count)).sum(),
            shared_squared: counts.iter().map(|&count| u64::from(count).pow(2)).sum(),
            pairs,
        })
    }
}

/// Σ q_i·q_(i+shift) over all sites and replicas.
pub(super) struct PairCount<'a> {
    pub lattice: Lattice,
    pub start: &'a [Word],
    pub now: &'a [Word],
    pub shift: [usize; 3],
}

impl Job for PairCount<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<B: Bits>(self) -> u64 {
        let Self { lattice, start, now, shift: [dx, dy, dz] } = self;
        let mut totals = Word::default();
        for row in (0..lattice.cells()).step_by(lattice.side) {
            let other_row = lattice.shifted(row, [0, dy, dz]);
            for (x, other_x) in (0..lattice.side).zip((dx..lattice.side).chain(0..dx)) {
                let (i, j) = (row + x, other_row + other_x);
                for (lane, total) in totals.iter_mut().enumerate() {
                    *total += u64::from((start[i][lane] & now[i][lane] & start[j][lane] & now[j][lane]).count_ones());
                }
            }
        }
        totals.iter().sum()
    }
}
