//! The model's parameters as the window changes them, and their sliders.

use crate::error::{Error, Result};
use crate::formatting::grouped;
use crate::model::{GraphKind, MAX_DEGREE, Model, Shape};
use crate::platform::{ABILITIES, Abilities};
use crate::run::{Key, RunOptions};

/// The ends of the density's slider.
pub const DENSITY_RANGE: [f64; 2] = [0.3, 0.95];

pub fn check_size(model: &Model) -> Result<()> {
    let Abilities { most_sites, size_limit_in_words, takes_more_sites, .. } = ABILITIES;
    if model.sites() <= most_sites {
        return Ok(());
    }
    Err(Error::input(format!(
        "{} has {} sites, and {size_limit_in_words} at most {}; {takes_more_sites} takes more",
        model.shape(),
        grouped(model.sites()),
        grouped(most_sites)
    )))
}

/// One parameter with a new value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ParameterValue {
    Graph(GraphKind),
    Density(f64),
    Layers(u32),
    NeighbourLimit(u32),
    Side(u32),
    Sites(u32),
    Degree(u32),
    Seed(u64),
}

impl ParameterValue {
    /// The density at a place on a slider or a plot, to three decimals.
    pub fn density_near(place: f64) -> Self {
        Self::Density((1000.0 * place.clamp(0.001, 0.999)).round() / 1000.0)
    }

    /// Its key, and settings that hold it alone.
    pub(super) fn as_change(self) -> (Key, RunOptions) {
        let none = RunOptions::default();
        match self {
            Self::Graph(kind) => (Key::Graph, RunOptions { graph: Some(kind), ..none }),
            Self::Density(density) => (Key::Rho, RunOptions { densities: vec![density], ..none }),
            Self::Layers(layers) => (Key::Layers, RunOptions { layers: vec![layers], ..none }),
            Self::NeighbourLimit(limit) => (Key::NeighbourLimit, RunOptions { neighbour_limits: vec![limit], ..none }),
            Self::Side(side) => (Key::Side, RunOptions { sides: vec![side], ..none }),
            Self::Sites(sites) => (Key::Sites, RunOptions { sites: vec![sites], ..none }),
            Self::Degree(degree) => (Key::Degree, RunOptions { degree: Some(degree), ..none }),
            Self::Seed(seed) => (Key::Seed, RunOptions { seeds: vec![seed], ..none }),
        }
    }
}

/// A parameter's slider, at its present value.
pub struct ParameterSlider {
    pub key: Key,
    pub name: &'static str,
    pub tip: &'static str,
    pub value: f64,
    pub range: [f64; 2],
    pub step: f64,
    /// How far one press of its key moves it.
    pub key_step: f64,
    /// The parameter at a place on the slider.
    pub parameter_at: fn(f64) -> ParameterValue,
}

impl ParameterSlider {
    pub fn all(model: &Model) -> [Self; 4] {
        let integer = |key, name, tip, value: u32, range: [u32; 2], parameter_at: fn(f64) -> ParameterValue| Self {
            key,
            name,
            tip,
            value: value.into(),
            range: range.map(f64::from),
            step: 1.0,
            key_step: 1.0,
            parameter_at,
        };
        let density = Self {
            key: Key::Rho,
            name: "Density ρ",
            tip: "The share of sites that hold a particle.",
            value: model.asked_density(),
            range: DENSITY_RANGE,
            step: 0.001,
            key_step: 0.005,
            parameter_at: ParameterValue::density_near,
        };
        let limit = integer(
            Key::NeighbourLimit,
            "Neighbour limit m",
            "A particle may hop only with at most m occupied neighbours before and after.",
            model.neighbour_limit(),
            [0, model.degree() as u32 - 1],
            |place| ParameterValue::NeighbourLimit(place.round() as u32),
        );
        match model.shape() {
            Shape::Cubic { side, layers } | Shape::Square { side, layers } => {
                let layers = integer(
                    Key::Layers,
                    "Layers M",
                    "M copies of the lattice are joined at random. With more layers, the graph is more like a tree.",
                    layers,
                    [1, 32],
                    |place| ParameterValue::Layers(place.round() as u32),
                );
                let side = integer(
                    Key::Side,
                    "Side L",
                    "The number of sites along one edge of the periodic box.",
                    side,
                    [3, if model.degree() == 6 { 100 } else { 256 }],
                    |place| ParameterValue::Side(place.round() as u32),
                );
                [density, layers, limit, side]
            }
            Shape::RandomRegular { sites, degree } => {
                let degree = integer(
                    Key::Degree,
                    "Degree z",
                    "The number of neighbours of each site.",
                    degree,
                    [3, MAX_DEGREE as u32],
                    |place| ParameterValue::Degree(place.round() as u32),
                );
                let sites =
                    integer(Key::Sites, "Sites N", "The size of the random graph.", sites, [1000, 100_000], |place| {
                        ParameterValue::Sites(place.round() as u32)
                    });
                [density, degree, limit, Self { step: 1000.0, key_step: 1000.0, ..sites }]
            }
        }
    }

    /// The key under which the keyboard moves it: a random graph's size shares that of the side.
    pub fn nudged_as(&self) -> Key {
        if self.key == Key::Sites { Key::Side } else { self.key }
    }

    /// The parameter after so many presses of its key. A value beyond the slider's ends gets no further beyond.
    pub(super) fn nudged(&self, presses: i32) -> ParameterValue {
        let low = self.range[0].min(self.value);
        let high = self.range[1].max(self.value);
        (self.parameter_at)((self.value + f64::from(presses) * self.key_step).clamp(low, high))
    }
}
