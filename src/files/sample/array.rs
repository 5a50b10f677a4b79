//! An array of 0 and 1 as a square or a cubic lattice. It is indexed [x, y] or [x, y, z].
//!
//! A table cannot keep the shape of a grid, so its values are in the order that NumPy's `ravel` gives. A .npy file can,
//! so an array of one axis there is a list over the sites, in which x runs fastest.

use super::configuration::{Configuration, ReadSample, default_neighbour_limit};
use super::hints::Hints;
use crate::error::{Error, Result};
use crate::formatting::{counted, grouped};
use crate::model::{GraphKind, MAX_SITES, Model, Shape};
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
        let (side, dimensions) = self.lattice(hints)?;
        let shape = shape_of(side, dimensions);
        let size = self.size_in_words();
        let is_over_sites = self.shape.len() == 1;
        let mut notes = self.notes;
        if is_over_sites {
            notes.push(format!(
                "its {size} are read as {shape}, in the order of the sites, with x running fastest, as in \
                 sample.occupied; save a grid with its shape, and not as grid.ravel()"
            ));
        } else if self.shape != vec![side; dimensions] {
            let order = if dimensions == 3 { "z running fastest and x slowest" } else { "y running fastest" };
            notes.push(format!(
                "its {size} are read as {shape}, with {order}, as grid.ravel() has them. Text from sample.occupied or \
                 from MATLAB has another order, which swaps two axes; use np.save, or {MATLAB_LINE}"
            ));
        }
        let given_limit = hints.flags.neighbour_limits.first().copied();
        let limit = given_limit.unwrap_or_else(|| default_neighbour_limit(shape, &mut notes));
        let particles = self.values.iter().filter(|&&here| here).count();
        if particles == 0 || particles == self.values.len() {
            return Err(Error::input("its values are all the same; a sample needs a particle (1) and a hole (0)"));
        }
        let configuration = Configuration {
            model: Model::new(shape, particles as f64 / self.values.len() as f64, limit)?,
            seed: hints.flags.seeds.first().copied().unwrap_or(Plan::DEFAULT_SEED),
            occupied: if is_over_sites { self.values } else { transposed(&self.values, &vec![side; dimensions]) },
            past: hints.time.map(|time| Past { time, ..Past::default() }),
        };
        Ok(ReadSample { configuration, notes })
    }

    /// The side and the dimensions of each lattice that it can be.
    pub fn lattices(&self) -> Vec<(usize, usize)> {
        let lengths: Vec<usize> = self.shape.iter().copied().filter(|&length| length != 1).collect();
        let with_dimensions = |dimensions: usize| {
            let side = (self.values.len() as f64).powf(1.0 / dimensions as f64).round() as usize;
            let is_power_of_side = |&length: &usize| (1..=dimensions as u32).any(|power| side.pow(power) == length);
            let fits = side.pow(dimensions as u32) == self.values.len() && lengths.iter().all(is_power_of_side);
            (fits && side >= 3).then_some((side, dimensions))
        };
        [2, 3].into_iter().filter_map(with_dimensions).collect()
    }

    /// The one of those that agrees with `-L` and `--graph`.
    fn lattice(&self, hints: &Hints) -> Result<(usize, usize)> {
        let possible = self.lattices();
        let agrees = |&(side, dimensions): &(usize, usize)| {
            hints.flags.sides.iter().all(|&asked| asked as usize == side)
                && hints.flags.graph.is_none_or(|asked: GraphKind| asked == shape_of(side, dimensions).kind())
        };
        let agreeing: Vec<(usize, usize)> = possible.iter().copied().filter(agrees).collect();
        let names: Vec<String> =
            possible.iter().map(|&(side, dimensions)| shape_of(side, dimensions).to_string()).collect();
        let names = names.join(" or ");
        let size = self.size_in_words();
        Err(Error::input(match agreeing[..] {
            [only] => return Ok(only),
            [] if possible.is_empty() => format!(
                "its {size} are no lattice; one sample has L × L or L × L × L values, with L from 3, \
                 so save one frame, with nothing else beside it"
            ),
            [] => format!("its {size} are {names}, and -L or --graph says otherwise; leave that flag out"),
            _ => format!("its {size} may be {names}; say which with -L or --graph"),
        }))
    }

    /// Such as `125 values` or `25 × 5 values`.
    fn size_in_words(&self) -> String {
        if self.shape.iter().filter(|&&length| length != 1).count() < 2 {
            return counted(self.values.len(), "value", "values");
        }
        let lengths: Vec<String> = self.shape.iter().map(|&length| grouped(length)).collect();
        format!("{} values", lengths.join(" × "))
    }
}

fn shape_of(side: usize, dimensions: usize) -> Shape {
    let side = side as u32;
    if dimensions == 3 { Shape::Cubic { side, layers: 1 } } else { Shape::Square { side, layers: 1 } }
}

/// Turns values whose first index runs fastest into values whose last index does. If all lengths
/// are equal, it also turns them back.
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
