//! Which runs a reproduction makes.

use crate::error::Result;
use crate::files::Contents;
use crate::model::{Model, Shape};
use crate::run::Plan;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Quick,
    Full,
}

/// (ρ, a time well past the peak of χ4, batches at full effort). The peak is flat, so t4 needs
/// many more replicas than t* does, and gets them wherever they are cheap.
type Points = &'static [(f64, f64, u32)];

#[rustfmt::skip]
const CUBIC: Points = &[
    (0.70, 4e2, 192), (0.74, 1e3, 128), (0.78, 3e3, 64), (0.80, 5e3, 48), (0.81, 1e4, 32),
    (0.82, 2e4, 24), (0.83, 4e4, 16), (0.84, 1e5, 12), (0.85, 4e5, 6), (0.86, 2e6, 6),
];
#[rustfmt::skip]
const RANDOM: Points = &[
    (0.70, 2e2, 32), (0.74, 3e2, 24), (0.76, 5e2, 16), (0.78, 1e3, 12),
    (0.80, 3e3, 6), (0.81, 8e3, 4), (0.82, 3e4, 2), (0.825, 1e5, 2),
];
#[rustfmt::skip]
const LAYERED: Points = &[
    (0.70, 2e2, 48), (0.74, 4e2, 32), (0.76, 6e2, 24), (0.78, 1.3e3, 16),
    (0.80, 4e3, 8), (0.81, 8e3, 6), (0.82, 2.5e4, 4),
];
/// For each M, the densest points, whose times depend on it.
const LAYERED_ENDS: [(u32, Points); 4] =
    [(2, &[(0.83, 6e4, 8), (0.84, 3e5, 4)]), (4, &[(0.83, 1e5, 4)]), (8, &[(0.83, 1.6e5, 2)]), (16, &[(0.83, 2e5, 2)])];

impl Effort {
    pub fn plans(self) -> Result<Vec<Plan>> {
        let (sites, side) = if self == Self::Full { (100_000, 14) } else { (10_000, 8) };
        let mut families = vec![
            (Shape::Cubic { side: 20, layers: 1 }, CUBIC.to_vec()),
            (Shape::RandomRegular { sites, degree: 6 }, RANDOM.to_vec()),
        ];
        families.extend(LAYERED_ENDS.map(|(layers, end)| (Shape::Cubic { side, layers }, [LAYERED, end].concat())));
        let mut plans = Vec::new();
        for (shape, points) in families {
            let densest = if shape.plain_lattice().is_some() { 0.85 } else { 0.83 };
            for (density, until, batches) in points.into_iter().filter(|point| self == Self::Full || point.0 <= densest)
            {
                let batches = if self == Self::Full { batches } else { (batches / 4).max(2) };
                let plan =
                    Plan::new(Model::new(shape, density, 3)?).until(until)?.with_replicas(512 * u64::from(batches))?;
                plans.push(plan.with_g4().unwrap_or(plan));
            }
        }
        Ok(plans)
    }

    pub(super) fn culled_sides(self) -> [u32; 3] {
        if self == Self::Full { [8, 14, 20] } else { [6, 8, 10] }
    }

    pub fn contents(self) -> Contents {
        if self == Self::Full { Contents::FullReproduction } else { Contents::QuickReproduction }
    }

    /// What it covers, in a sentence or two.
    pub fn scope(self) -> &'static str {
        match self {
            Self::Full => {
                "Full effort, at the paper's sizes: the cubic lattice at L = 20, a random graph of 100,000 sites, and L = 14 with M = 2, 4, 8 and 16."
            }
            Self::Quick => {
                "Quick effort cuts the cubic lattice's ρ = 0.86 and M = 2's ρ = 0.84, the random graph from 100,000 sites to 10,000, the \
                 layered lattices from L = 14 to L = 8, and up to three quarters of the replicas. Fitted values move with range and size, \
                 so expect them to differ from the paper's."
            }
        }
    }
}
