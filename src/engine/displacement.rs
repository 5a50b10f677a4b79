//! How far a particle has come from its start.

use std::ops::{Add, Neg};

/// In lattice spacings, unwrapped across the periodic edges.
///
/// The three components share one integer, x + 2²¹·y + 2⁴²·z, so that a hop is one addition. Each
/// has room up to 2²⁰, which is over 50 standard deviations of a free particle's at t = 10⁹.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Displacement(pub i64);

impl Displacement {
    const BITS: usize = 21;

    /// One step forward along the axis 0, 1 or 2.
    #[inline(always)]
    pub fn step(axis: usize) -> Self {
        Self(1 << (Self::BITS * (axis % 3)))
    }

    pub fn components(self) -> [i32; 3] {
        let mut rest = self.0;
        [(); 3].map(|()| {
            // Shifting up and down again spreads the sign of the lowest component.
            let lowest = rest << (64 - Self::BITS) >> (64 - Self::BITS);
            rest = rest.wrapping_sub(lowest) >> Self::BITS;
            lowest as i32
        })
    }

    pub fn length_squared(self) -> u64 {
        self.components().iter().map(|component| u64::from(component.unsigned_abs()).pow(2)).sum()
    }
}

impl Add for Displacement {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl Neg for Displacement {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(self.0.wrapping_neg())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_of_any_sign_come_back_apart() {
        for components in [[0, 0, 0], [-1, 0, 1], [1, -1, -1], [-1_000_000, 1_000_000, -999_999]] {
            let along = |axis: usize| Displacement(Displacement::step(axis).0 * i64::from(components[axis]));
            assert_eq!((along(0) + along(1) + along(2)).components(), components);
        }
        assert_eq!((-Displacement::step(2) + Displacement::step(0)).length_squared(), 2);
    }
}
