//! An array of 0 and 1 as a square or a cubic lattice, in any box. It is indexed [x, y] or [x, y, z].
//!
//! A table cannot keep the shape of a grid, so its values are in the order that NumPy's `ravel` gives. A .npy file can,
//! so an array of one axis there is a list over the sites, in which x runs fastest.

use super::configuration::{Configuration, ReadSample, default_neighbour_limit};
use super::hints::Hints;
use crate::error::{Error, Result};
use crate::formatting::{counted, grouped};
use crate::model::{GraphKind, Lattice, MAX_SITES, Model, Shape, Sides};
use crate::run::{Past, Plan};

/// MATLAB stores an array with its first index running fastest, so this reverses the axes first.
const MATLAB_LINE: &str = "writematrix(reshape(permute(A, ndims(A):-1:1), [], 1), \"s.txt\")";

pub struct Array {
    pub shape: Vec<usize>,
    /// The last index runs fastest.
    pub values: Vec<bool>,
    /// What its reader assumed.
    pub notes: Vec<String>,
}

impl Array {
    pub fn into_reading(self, hints: &Hints) -> Result<ReadSample> {
        let lattice = self.lattice(hints)?;
        let shape = Shape::of_lattice(lattice);
        let sides = Vec::from_iter(lattice.own_sides());
        let size = self.size_in_words();
        let is_over_sites = self.shape.len() == 1;
        let mut notes = self.notes;
        if is_over_sites {
            notes.push(format!(
                "its {size} are read as {shape}, in the order of the sites, with x running fastest, as in \
                 sample.occupied; save a grid with its shape, and not as grid.ravel()"
            ));
        } else if self.shape != sides {
            let order = if lattice.dimensions == 3 { "z running fastest and x slowest" } else { "y running fastest" };
            notes.push(format!(
                "its {size} are read as {shape}, with {order}, as grid.ravel() has them. Text from sample.occupied or \
                 from MATLAB has another order, which swaps two axes; use np.save, or {MATLAB_LINE}"
            ));
        } else if lattice.equal_side().is_none() && hints.flags.sides.is_empty() {
            notes.push(format!(
                "its {size} are read as one sample in the box {shape}, and not as several frames or a part of a sample"
            ));
        }
        let given_limit = hints.flags.neighbour_limits.first().copied();
        let limit = given_limit.unwrap_or_else(|| default_neighbour_limit(shape, &mut notes));
        let particles = self.values.iter().filter(|&&here| here).count();
        if particles == 0 || particles == self.values.len() {
            return Err(Error::input("its values are all the same; a sample needs a particle (1) and a hole (0)"));
        }
        let model = Model::new(shape, particles as f64 / self.values.len() as f64, limit)?;
        let reversed_sides = Vec::from_iter(sides.into_iter().rev());
        let occupied = if is_over_sites { self.values } else { transposed(&self.values, &reversed_sides) };
        let configuration = Configuration {
            model,
            seed: hints.flags.seeds.first().copied().unwrap_or(Plan::DEFAULT_SEED),
            sites: occupied.into(),
            past: hints.time.map(|time| Past { time, ..Past::default() }),
        };
        Ok(ReadSample { configuration, notes })
    }

    /// The lengths of its axes, less those of length 1.
    fn lengths(&self) -> Vec<usize> {
        self.shape.iter().copied().filter(|&length| length != 1).collect()
    }

    /// Each square or cube that it can be. Several axes of the lattice may lie along one of the array.
    pub fn squares_and_cubes(&self) -> Vec<Lattice> {
        let with_dimensions = |dimensions: usize| {
            let side = (self.values.len() as f64).powf(1.0 / dimensions as f64).round() as usize;
            self.as_lattice(&vec![side; dimensions])
        };
        [2, 3].into_iter().filter_map(with_dimensions).collect()
    }

    /// The lattice with these sides, if each axis of the array holds one or more of its axes, in their order.
    fn as_lattice(&self, sides: &[usize]) -> Option<Lattice> {
        let mut rest = sides.iter();
        let takes_whole_axes = |length: usize| {
            let mut taken: usize = 1;
            while taken < length
                && let Some(&side) = rest.next()
            {
                taken = taken.saturating_mul(side);
            }
            taken == length
        };
        let fits = self.lengths().into_iter().all(takes_whole_axes) && rest.next().is_none();
        let is_box = (2..=3).contains(&sides.len()) && sides.iter().all(|&side| side >= 3);
        let sides_in_space = [0, 1, 2].map(|axis| sides.get(axis).copied().unwrap_or(1));
        (fits && is_box).then_some(Lattice { dimensions: sides.len(), sides: sides_in_space, layers: 1 })
    }

    /// The lattice that agrees with `-L` and `--graph`. It is a box with unequal sides only if it is no square or
    /// cube, or if `-L` says so.
    fn lattice(&self, hints: &Hints) -> Result<Lattice> {
        let asked = hints.flags.sides.first();
        let as_asked =
            |sides: &Sides| self.as_lattice(&Vec::from_iter(sides.lengths().iter().map(|&side| side as usize)));
        let mut possible = asked.and_then(as_asked).map_or_else(|| self.squares_and_cubes(), |lattice| vec![lattice]);
        if possible.is_empty() {
            possible.extend(self.as_lattice(&self.lengths()));
        }
        let agrees = |lattice: &Lattice| {
            let shape = Shape::of_lattice(*lattice);
            asked.is_none_or(|asked| asked.shape(shape.kind(), 1) == Ok(shape))
                && hints.flags.graph.is_none_or(|asked: GraphKind| asked == shape.kind())
        };
        let agreeing = Vec::from_iter(possible.iter().copied().filter(agrees));
        let names = Vec::from_iter(possible.iter().map(|&lattice| Shape::of_lattice(lattice).to_string())).join(" or ");
        let size = self.size_in_words();
        Err(Error::input(match agreeing[..] {
            [only] => return Ok(only),
            [] if possible.is_empty() => format!(
                "its {size} are no lattice; one sample has two or three axes, each of 3 sites or more, \
                 so save one frame, with nothing else beside it. A flat list in a box needs its sides, as in -L 32x6"
            ),
            [] => format!("its {size} are {names}, and -L or --graph says otherwise; leave that flag out"),
            _ => format!("its {size} may be {names}; say which with -L or --graph"),
        }))
    }

    /// Such as `125 values` or `25 × 5 values`.
    fn size_in_words(&self) -> String {
        if self.lengths().len() < 2 {
            return counted(self.values.len(), "value", "values");
        }
        let lengths: Vec<String> = self.shape.iter().map(|&length| grouped(length)).collect();
        format!("{} values", lengths.join(" × "))
    }
}

/// Turns values whose first index runs fastest into values whose last index does. With the
/// `shape` reversed, it turns them back.
pub fn transposed(values: &[bool], shape: &[usize]) -> Vec<bool> {
    let value_at = |mut rest: usize| {
        let mut source = 0;
        for &length in shape.iter().rev() {
            source = source * length + rest % length;
            rest /= length;
        }
        values[source]
    };
    (0..values.len()).map(value_at).collect()
}

pub fn too_many_values() -> Error {
    Error::input(format!("it has too many values: no lattice has more than {} sites", grouped(MAX_SITES)))
}
