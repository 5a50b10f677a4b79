//! The lengths of a box, as users write them.

use std::fmt;

/// One value of `-L`: `20`, `32x6` or `12x12x24`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sides {
    Equal(u32),
    Two([u32; 2]),
    Three([u32; 3]),
}

impl Sides {
    /// From one length for all axes, or from one for each of two or three.
    pub fn of(lengths: &[u32]) -> Option<Self> {
        match *lengths {
            [side] => Some(Self::Equal(side)),
            [x, y] => Some(Self::Two([x, y])),
            [x, y, z] => Some(Self::Three([x, y, z])),
            _ => None,
        }
    }

    pub fn lengths(&self) -> &[u32] {
        match self {
            Self::Equal(side) => std::slice::from_ref(side),
            Self::Two(sides) => sides,
            Self::Three(sides) => sides,
        }
    }

    /// For labels, with the sign of multiplication.
    pub fn in_words(self) -> String {
        self.to_string().replace('x', "×")
    }
}

/// As flags and files have it.
impl fmt::Display for Sides {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.lengths().iter().map(u32::to_string)).join("x"))
    }
}
