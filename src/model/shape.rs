//! The kinds of graph, and their sizes.

use std::fmt;

use super::{Lattice, MAX_DEGREE};
use crate::error::{Error, Result};
use crate::formatting::grouped;

pub(crate) const MAX_SITES: usize = 1 << 24;
const MAX_LAYERS: u32 = 1024;

/// The graph that particles live on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// M randomly rewired copies of the periodic cubic lattice: L³·M sites of degree 6.
    Cubic {
        /// L, at least 3.
        side: u32,
        /// M, from 1 (the plain lattice) to 1024.
        layers: u32,
    },
    /// M randomly rewired copies of the periodic square lattice: L²·M sites of degree 4.
    Square {
        /// L, at least 3.
        side: u32,
        /// M, from 1 (the plain lattice) to 1024.
        layers: u32,
    },
    /// A random simple graph whose sites all have the same number of neighbours.
    RandomRegular {
        /// N, more than the degree, with N·z even.
        sites: u32,
        /// z, from 3 to 8.
        degree: u32,
    },
}

/// A [`Shape`] without its sizes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum GraphKind {
    Cubic,
    Square,
    RandomRegular,
}

impl GraphKind {
    pub const ALL: [Self; 3] = [Self::Cubic, Self::Square, Self::RandomRegular];

    /// Its word in flags and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cubic => "cubic",
            Self::Square => "square",
            Self::RandomRegular => "rrg",
        }
    }
}

impl Shape {
    pub(crate) fn kind(self) -> GraphKind {
        match self {
            Self::Cubic { .. } => GraphKind::Cubic,
            Self::Square { .. } => GraphKind::Square,
            Self::RandomRegular { .. } => GraphKind::RandomRegular,
        }
    }

    pub(crate) fn lattice(self) -> Option<Lattice> {
        let (dimensions, side, layers) = match self {
            Self::Cubic { side, layers } => (3, side, layers),
            Self::Square { side, layers } => (2, side, layers),
            Self::RandomRegular { .. } => return None,
        };
        Some(Lattice { dimensions, side: side as usize, layers: layers as usize })
    }

    /// The lattice, if it has one layer: only then is a site a place in space.
    pub(crate) fn plain_lattice(self) -> Option<Lattice> {
        self.lattice().filter(|lattice| lattice.layers == 1)
    }

    pub(crate) fn degree(self) -> usize {
        match self {
            Self::Cubic { .. } => 6,
            Self::Square { .. } => 4,
            Self::RandomRegular { degree, .. } => degree as usize,
        }
    }

    /// The number of sites, if this is a graph that can be built.
    pub(super) fn checked_sites(self) -> Result<usize> {
        let sites = match self {
            Self::Cubic { side, layers } | Self::Square { side, layers } => {
                if side < 3 {
                    return Err(Error::input(format!(
                        "side L = {side} is too small: below 3, a site meets the same neighbour twice"
                    )));
                }
                if !(1..=MAX_LAYERS).contains(&layers) {
                    return Err(Error::input(format!("layers M = {layers} is not between 1 and {MAX_LAYERS}")));
                }
                u128::from(side).pow(self.degree() as u32 / 2) * u128::from(layers)
            }
            Self::RandomRegular { sites, degree } => {
                check_degree(degree)?;
                if sites <= degree {
                    return Err(Error::input(format!(
                        "{sites} sites are too few for degree {degree}; use at least {}",
                        degree + 1
                    )));
                }
                if sites % 2 == 1 && degree % 2 == 1 {
                    return Err(Error::input(format!(
                        "{sites} sites of degree {degree} leave one bond end over, as N·z is odd; use {} sites",
                        sites - 1
                    )));
                }
                u128::from(sites)
            }
        };
        if sites > MAX_SITES as u128 {
            let size = match self.lattice() {
                Some(Lattice { side, layers, .. }) => format!("side L = {side} with M = {layers} makes"),
                None => format!("N = {sites} is"),
            };
            return Err(Error::input(format!(
                "{size} {} sites, and the most is {}",
                grouped(sites),
                grouped(MAX_SITES)
            )));
        }
        Ok(sites as usize)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Cubic { side, layers } | Self::Square { side, layers } => {
                write!(f, "{} L = {side}", self.kind().name())?;
                if layers > 1 { write!(f, ", M = {layers}") } else { Ok(()) }
            }
            Self::RandomRegular { sites, degree } => {
                write!(f, "random regular N = {}, z = {degree}", grouped(sites))
            }
        }
    }
}

pub(crate) fn check_degree(degree: u32) -> Result<()> {
    if (3..=MAX_DEGREE as u32).contains(&degree) {
        return Ok(());
    }
    Err(Error::input(format!("degree z = {degree} is not between 3 and {MAX_DEGREE}")))
}
