//! One batch's integer sums at one lag. Being integers, they merge exactly in any order.

use super::counter::Counts;
use crate::engine::{Bits, Job, Kernel, Word};
use crate::error::{Cancel, Result};
use crate::model::Lattice;

/// With q_i = n_i(t)·n_i(0) and Q = Σ_i q_i, sums over the replicas of a batch, and over its
/// time origins if there are several.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sums {
    /// Σ Q.
    pub shared: u64,
    /// Σ Q².
    pub shared_squared: u128,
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
        let (shared, shared_squared) = Counts::of_shared(kernel, start, now).moments(kernel);
        let mut pairs = Vec::new();
        if let Some(lattice) = g4 {
            for distance in 1..=g4_reach(lattice) {
                cancel.check()?;
                let along = |axis| kernel.run(PairCount { lattice, start, now, shift: Lattice::along(axis, distance) });
                pairs.push((0..lattice.dimensions).map(along).sum());
            }
        }
        Ok(Self { shared, shared_squared: shared_squared.into(), pairs })
    }

    /// Of no origin at all, with g4 at so many distances.
    pub fn zero(distances: usize) -> Self {
        Self { shared: 0, shared_squared: 0, pairs: vec![0; distances] }
    }

    pub fn add(&mut self, other: &Self) {
        self.shared += other.shared;
        self.shared_squared += other.shared_squared;
        for (pairs, more) in self.pairs.iter_mut().zip(&other.pairs) {
            *pairs += more;
        }
    }

    /// Adds lag by lag, and lengthens the `totals` if need be.
    pub fn add_each(totals: &mut Vec<Self>, by_lag: &[Self]) {
        for (lag, sums) in by_lag.iter().enumerate() {
            match totals.get_mut(lag) {
                Some(total) => total.add(sums),
                None => totals.push(sums.clone()),
            }
        }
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
