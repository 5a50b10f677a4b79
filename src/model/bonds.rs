//! The ends of bonds, from which the table of neighbours is made.

use bytemuck::{Pod, Zeroable};

pub const MAX_DEGREE: usize = 8;

/// One end of a bond: a site and one of its neighbour slots, packed as `site·8 + slot`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Pod, Zeroable)]
#[repr(transparent)]
pub struct HalfBond(u32);

impl HalfBond {
    #[inline(always)]
    pub fn new(site: usize, slot: usize) -> Self {
        Self((site * MAX_DEGREE + slot) as u32)
    }

    #[inline(always)]
    pub fn site(self) -> usize {
        self.0 as usize / MAX_DEGREE
    }

    #[inline(always)]
    pub fn slot(self) -> usize {
        self.0 as usize % MAX_DEGREE
    }

    /// `site·8 + slot`.
    #[inline(always)]
    pub fn packed(self) -> u32 {
        self.0
    }
}

/// For each slot of a site, the other end of that bond. Slots past the degree name site 0.
pub type Row = [HalfBond; MAX_DEGREE];

pub(super) fn join(rows: &mut [Row], a: HalfBond, b: HalfBond) {
    rows[a.site()][a.slot()] = b;
    rows[b.site()][b.slot()] = a;
}
