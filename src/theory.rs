//! The model on the Bethe lattice, an infinite tree, where freezing can be solved.
//!
//! With k = z − 1 and B(n, j) the binomial coefficient, frozen particles exist where this map has a
//! fixed point other than zero:
//!
//! ```text
//! H(n) = Σ_(j>m) B(n,j) Y^j (1−Y)^(n−j) + Σ_(j≤m) B(n,j) Y^j b^(n−j)
//! F' = ρ·H(k)
//! b' = (1−ρ) Σ_(j>m) B(k,j) F^j (1−F)^(k−j)
//! Y' = F' + ρ·B(k,m)·Y^m·((1−Y)^(k−m) − b^(k−m))
//! ```
//!
//! Iterating it stalls near the transition and never finds the unstable branch. But each Y is a
//! fixed point at just one density, so the branches are the two sides of the minimum of ρ(Y).

use std::ops::RangeInclusive;

use crate::error::Result;
use crate::model::{check_degree, check_density, check_neighbour_limit};

/// The Bethe theory for one degree and one neighbour limit.
///
/// ```
/// let bethe = kascope::Bethe::new(6, 3)?;
/// assert!((bethe.critical().density - 0.83477).abs() < 1e-5);
/// assert!((bethe.stable(0.86)?.frozen_fraction - 0.94354).abs() < 1e-5);
/// # Ok::<(), kascope::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bethe {
    map: Map,
    critical: FixedPoint,
}

/// A fixed point of the Bethe map. Each probability is for a site whose parent is left out.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FixedPoint {
    /// ρ.
    pub density: f64,
    /// Y: the site holds a particle that is frozen if its parent is occupied.
    pub y: f64,
    /// B: the site is a hole that frozen particles keep shut.
    pub b: f64,
    /// F: the site holds a particle that is frozen whatever its parent holds.
    pub f: f64,
    /// The share of all particles that is frozen, H(z).
    pub frozen_fraction: f64,
}

impl Bethe {
    /// Solves for the critical point. The degree is from 3 to 8, and the limit is below it.
    pub fn new(degree: u32, neighbour_limit: u32) -> Result<Self> {
        check_degree(degree)?;
        check_neighbour_limit(neighbour_limit, degree as usize)?;
        let map = Map { branches: degree as i32 - 1, limit: neighbour_limit as i32 };
        let critical = match map.limit {
            0 => map.point(0.0, 0.0),
            1 => map.point(1.0 / f64::from(map.branches), 0.0),
            limit if limit == map.branches => map.point(1.0, 1.0),
            _ => {
                let y = bisect(0.0, 1.0, |y| map.density_of(y + 1e-5) > map.density_of(y - 1e-5));
                map.point(map.density_of(y), y)
            }
        };
        Ok(Self { map, critical })
    }

    /// Where frozen particles first appear: at ρc = 0 for m = 0, continuously at 1/(z − 1) for
    /// m = 1, only at ρ = 1 for m = z − 1, and otherwise with a jump.
    pub fn critical(&self) -> FixedPoint {
        self.critical
    }

    /// The transition, in a sentence.
    pub(crate) fn verdict(&self) -> String {
        let FixedPoint { density, frozen_fraction, .. } = self.critical;
        match self.map.limit {
            0 => "Some particles are frozen at any density: ρc = 0.".into(),
            1 => format!("Frozen particles appear gradually above ρc = {density:.6}."),
            limit if limit == self.map.branches => {
                "Every hop to a hole is allowed, so nothing freezes below ρc = 1.".into()
            }
            _ => format!("At ρc = {density:.6} the frozen share jumps from none to {:.1}%.", 100.0 * frozen_fraction),
        }
    }

    /// The fixed point that a random sample has at this density; all zero below ρc.
    pub fn stable(&self, density: f64) -> Result<FixedPoint> {
        check_density(density)?;
        if density < self.critical.density {
            return Ok(self.map.point(density, 0.0));
        }
        Ok(self.map.point(density, bisect(self.critical.y, 1.0, |y| self.map.density_of(y) > density)))
    }

    /// The fixed point between the stable one and zero, which exists above a transition with a jump.
    pub fn unstable(&self, density: f64) -> Result<Option<FixedPoint>> {
        check_density(density)?;
        let exists = density >= self.critical.density && self.critical.y > 0.0;
        Ok(exists.then(|| self.map.point(density, bisect(0.0, self.critical.y, |y| self.map.density_of(y) < density))))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Map {
    branches: i32,
    limit: i32,
}

impl Map {
    fn held(self, n: i32, y: f64, b: f64) -> f64 {
        binomial_sum(n, self.limit + 1..=n, y, 1.0 - y) + binomial_sum(n, 0..=self.limit, y, b)
    }

    /// F and b as they settle with ρ and Y held fixed.
    fn point(self, density: f64, y: f64) -> FixedPoint {
        let k = self.branches;
        let mut b = 0.0;
        let mut f = 0.0;
        for _ in 0..200 {
            f = density * self.held(k, y, b);
            let next = (1.0 - density) * binomial_sum(k, self.limit + 1..=k, f, 1.0 - f);
            if (std::mem::replace(&mut b, next) - next).abs() < 1e-16 {
                break;
            }
        }
        FixedPoint { density, y, b, f, frozen_fraction: self.held(k + 1, y, b) }
    }

    /// The density at which this Y is a fixed point, which is at least Y. Where none up to 1 is, it is continued
    /// beyond 1 with no holes, so that it still falls towards its minimum.
    fn density_of(self, y: f64) -> f64 {
        let next_y = |density: f64| {
            let FixedPoint { b, f, .. } = self.point(density, y);
            let exactly_limit = |rest| binomial_sum(self.branches, self.limit..=self.limit, y, rest);
            f + density * (exactly_limit(1.0 - y) - exactly_limit(b))
        };
        if next_y(1.0) < y { y / next_y(1.0) } else { bisect(y, 1.0, |density| next_y(density) > y) }
    }
}

/// Σ B(n, j) p^j q^(n−j) over the given j.
pub(crate) fn binomial_sum(n: i32, terms: RangeInclusive<i32>, p: f64, q: f64) -> f64 {
    let choose = |j: i32| (0..j).map(|i| f64::from(n - i) / f64::from(i + 1)).product::<f64>();
    terms.fold(0.0, |sum, j| sum + choose(j) * p.powi(j) * q.powi(n - j))
}

/// Where `is_past` turns true between `low` and `high`.
fn bisect(mut low: f64, mut high: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..52 {
        let middle = (low + high) / 2.0;
        if is_past(middle) { high = middle } else { low = middle }
    }
    (low + high) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_critical_point_is_the_papers() {
        let FixedPoint { density, y, b, f, .. } = Bethe::new(6, 3).unwrap().critical();
        for (found, paper) in [(density, 0.83477), (y, 0.724917), (b, 0.0283342), (f, 0.486831)] {
            assert!((found - paper).abs() < 5e-6, "{found} and {paper}");
        }
    }

    #[test]
    fn critical_densities_match_an_independent_solution() {
        // From a separate program, to 10⁻⁶.
        for (degree, limit, expected) in [(4, 2, 0.888793), (6, 2, 0.602788), (6, 3, 0.834769), (6, 4, 0.970598)] {
            let found = Bethe::new(degree, limit).unwrap().critical().density;
            assert!((found - expected).abs() < 1.5e-6, "z = {degree}, m = {limit}: {found}");
        }
    }

    #[test]
    fn both_branches_are_fixed_points_of_the_papers_own_map() {
        let bethe = Bethe::new(6, 3).unwrap();
        for rho in [0.835, 0.86, 0.99] {
            let stable = bethe.stable(rho).unwrap();
            let unstable = bethe.unstable(rho).unwrap().unwrap();
            assert!(stable.y > unstable.y && unstable.y > 0.0);
            for FixedPoint { y, b, f, .. } in [stable, unstable] {
                assert!((f + 10.0 * rho * y.powi(3) * ((1.0 - y).powi(2) - b * b) - y).abs() < 1e-10);
                assert!(((1.0 - rho) * f.powi(4) * (5.0 - 4.0 * f) - b).abs() < 1e-10);
                assert!((rho * ((y + b).powi(5) + 5.0 * y.powi(4) * (1.0 - y - b)) - f).abs() < 1e-10);
            }
        }
    }

    #[test]
    fn freezing_is_continuous_at_m_1_and_absent_for_the_free_gas() {
        for degree in 3..=8 {
            let continuous = Bethe::new(degree, 1).unwrap();
            let threshold = 1.0 / f64::from(degree - 1);
            assert_eq!(continuous.stable(threshold - 1e-4).unwrap().frozen_fraction, 0.0);
            assert!((1e-12..1e-4).contains(&continuous.stable(threshold + 1e-4).unwrap().frozen_fraction));
            assert_eq!(continuous.unstable(0.9).unwrap(), None);
            assert_eq!(Bethe::new(degree, degree - 1).unwrap().stable(0.999).unwrap().frozen_fraction, 0.0);
            assert!((Bethe::new(degree, 0).unwrap().stable(0.01).unwrap().y - 0.01).abs() < 1e-12);
        }
    }
}
