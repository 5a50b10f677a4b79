//! The colours of figures, and what else tells one series from another.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rgb(pub u32);

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

/// A sequence of colours from light to dark, for values that have an order. The two share no colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ramp {
    /// From yellow to purple, for densities and distances.
    Warm,
    /// From green to blue, for layer counts and sizes.
    Cool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Colour {
    /// One of a few colours that have no order.
    Distinct(usize),
    /// One of those, faded towards the background.
    #[cfg_attr(not(feature = "gui"), expect(dead_code, reason = "only the window shows a history"))]
    Pale(usize),
    /// The colour this share of the way along a ramp.
    Ordered(Ramp, f64),
    /// The colour of text, which stands for no value of a parameter.
    Neutral,
    /// A weaker grey, which does not either.
    Faint,
}

/// How one series is told from the others.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    /// Which dashes its line has, or which shape its markers have. 0 is a solid line, or circles.
    pub pattern: usize,
}

impl Pen {
    /// The pens of so many values, in rising order.
    pub fn ordered(ramp: Ramp, count: usize) -> Vec<Self> {
        let colour = |rank: usize| match count {
            1 => Colour::Distinct(0),
            _ => Colour::Ordered(ramp, rank as f64 / (count - 1) as f64),
        };
        (0..count).map(|rank| Self { colour: colour(rank), pattern: rank }).collect()
    }
}

/// The colours of a figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ink {
    pub background: Rgb,
    pub text: Rgb,
    pub faint: Rgb,
    pub grid: Rgb,
    distinct: [u32; 9],
    warm: [u32; 4],
    cool: [u32; 4],
}

impl Ink {
    pub const LIGHT: Self = Self {
        background: Rgb(0xffffff),
        text: Rgb(0x1b2027),
        faint: Rgb(0x56606c),
        grid: Rgb(0xe1e5ea),
        distinct: [0x0b6cbf, 0x00876a, 0x9a4fc4, 0xc8326b, 0xd55e00, 0xb58a00, 0x2aa5c9, 0x7a5230, 0x6b8e00],
        warm: [0xdba00b, 0xe0602a, 0xb02470, 0x50127b],
        cool: [0x74b335, 0x119a88, 0x1668b8, 0x14246e],
    };
    #[cfg(feature = "gui")]
    pub const DARK: Self = Self {
        background: Rgb(0x14171b),
        text: Rgb(0xdde2e8),
        faint: Rgb(0x939daa),
        grid: Rgb(0x2b3139),
        distinct: [0x3fa0ef, 0x74c7a3, 0xc598e6, 0xf07aa3, 0xf0924a, 0xe6cf5a, 0x7fdcf0, 0xc0a080, 0xa9d152],
        warm: [0xf7e06a, 0xf59a3e, 0xe8607a, 0xa64ac9],
        cool: [0xbdf08c, 0x4fd0a0, 0x35a8e0, 0x4670f0],
    };
    /// In place of the index of a pen, for a series that belongs to no one run.
    pub const NEUTRAL: usize = usize::MAX;

    pub fn series(&self, index: usize) -> Rgb {
        Rgb(self.distinct[index % self.distinct.len()])
    }

    pub fn rgb(&self, colour: Colour) -> Rgb {
        match colour {
            Colour::Distinct(index) => self.series(index),
            Colour::Pale(index) => between(self.background.0, self.series(index).0, 0.3),
            Colour::Ordered(Ramp::Warm, share) => along(self.warm, share),
            Colour::Ordered(Ramp::Cool, share) => along(self.cool, share),
            Colour::Neutral => self.text,
            Colour::Faint => self.faint,
        }
    }
}

/// The colour this share of the way through four evenly spaced colours.
fn along(stops: [u32; 4], share: f64) -> Rgb {
    let place = 3.0 * share;
    let before = (place as usize).min(2);
    between(stops[before], stops[before + 1], place - before as f64)
}

/// The colour this share of the way from one colour to another.
fn between(from: u32, to: u32, share: f64) -> Rgb {
    let [from, to] = [from, to].map(|end| end.to_be_bytes().map(f64::from));
    let channel = |index: usize| (from[index] + share * (to[index] - from[index])).round() as u8;
    Rgb(u32::from_be_bytes(std::array::from_fn(channel)))
}
