//! What the comment line of a frame says about its box and its columns.

use super::comment::{Comment, items};
use crate::error::{Error, Result};
use crate::files::{FORMAT, check_format_of_sample};
use crate::formatting::quoted;
use crate::run::integer;

pub const EXAMPLE_BOX: &str = "Lattice=\"20 0 0 0 20 0 0 0 20\", ending in 1 for a square lattice";

#[derive(Debug)]
pub struct Header {
    pub comment: Comment,
    /// The box's lengths along x, y and z.
    pub lengths: Option<[f64; 3]>,
    /// Along which axes `pbc` says that the box is not periodic.
    pub is_open: [bool; 3],
    pub columns: Columns,
}

/// Where on a particle's line each thing stands, counted from 0.
#[derive(Debug, Default)]
pub struct Columns {
    /// Whether `Properties` gives them. Otherwise they are assumed.
    pub are_stated: bool,
    pub count: usize,
    pub position: usize,
    pub species: Option<usize>,
    pub layer: Option<usize>,
    pub id: Option<usize>,
    pub displacement: Option<usize>,
    pub class: Option<usize>,
    pub pinned: Option<usize>,
    pub has_propensity: bool,
}

impl Header {
    pub fn parse(line: &str) -> Result<Self> {
        let comment = Comment::parse(line);
        check_format_of_sample(
            comment.get("kascope_format")?.map_or(Ok(FORMAT), |text| integer("kascope_format", text))?,
        )?;
        let lengths = comment.get("lattice")?.map(box_lengths).transpose()?.filter(|lengths| *lengths != [0.0; 3]);
        let is_open = comment.get("pbc")?.map_or([false; 3], open_axes);
        let assumed = Columns { count: 4, species: Some(0), position: 1, ..Columns::default() };
        let columns = comment.get("properties")?.map_or(Ok(assumed), Columns::parse)?;
        Ok(Self { comment, lengths, is_open, columns })
    }

    /// Takes the box from ASE's `VEC` lines, unless `Lattice` gives it. ASE writes one for each periodic axis.
    pub fn take_vectors(&mut self, vectors: &[[f64; 3]]) -> Result<()> {
        if vectors.is_empty() || self.lengths.is_some() {
            return Ok(());
        }
        let mut lengths = [0.0; 3];
        for vector in vectors {
            let axes: Vec<usize> = (0..3).filter(|&axis| vector[axis].abs() > 1e-3).collect();
            match axes[..] {
                [axis] if vector[axis] > 0.0 && lengths[axis] == 0.0 => lengths[axis] = vector[axis],
                _ => return Err(Error::input("the VEC lines give no box with edges along x, y and z")),
            }
        }
        self.lengths = Some(lengths);
        self.is_open = lengths.map(|length| length == 0.0);
        Ok(())
    }
}

impl Columns {
    pub fn positions_only() -> Self {
        Self { count: 3, ..Self::default() }
    }

    fn parse(properties: &str) -> Result<Self> {
        let properties = properties.to_lowercase();
        let parts: Vec<&str> = properties.split(':').collect();
        let mut columns = Self { are_stated: true, ..Self::default() };
        let mut position = None;
        for property in parts.chunks(3) {
            let here = Some(columns.count);
            match *property {
                ["pos", _, "3"] => position = here,
                ["layer", _, "1"] => columns.layer = here,
                ["id", _, "1"] => columns.id = here,
                ["displacement", _, "3"] => columns.displacement = here,
                ["class", _, "1"] => columns.class = here,
                ["pinned", _, "1"] => columns.pinned = here,
                ["propensity", _, "1"] => columns.has_propensity = true,
                ["species", _, "1"] => columns.species = here,
                ["element" | "type" | "z", _, "1"] => columns.species = columns.species.or(here),
                _ => {}
            }
            columns.count += usize::from(integer::<u16>("the width of a property", property.get(2).unwrap_or(&""))?);
        }
        columns.position = position.ok_or_else(|| Error::input("Properties has no positions; add pos:R:3"))?;
        Ok(columns)
    }
}

fn box_lengths(value: &str) -> Result<[f64; 3]> {
    let entries = items(value, 9).into_iter().map(|item| real("Lattice entry", item)).collect::<Result<Vec<f64>>>()?;
    if let [x, xy, xz, yx, y, yz, zx, zy, z] = entries[..] {
        let negligible = (1e-3 * x.max(y)).min(1e-3);
        if [xy, xz, yx, yz, zx, zy].iter().all(|entry| entry.abs() <= negligible) && x.min(y).min(z) >= 0.0 {
            return Ok([x, y, z]);
        }
    }
    Err(Error::input(format!("Lattice {} is no box with edges along x, y and z; write {EXAMPLE_BOX}", quoted(value))))
}

fn open_axes(value: &str) -> [bool; 3] {
    let is_false = |word: &str| ["f", "false", "0"].contains(&word.to_lowercase().as_str());
    match items(value, 3)[..] {
        [all] => [is_false(all); 3],
        [x, y, z] => [x, y, z].map(is_false),
        _ => [false; 3],
    }
}

/// A number, perhaps with Fortran's `d` for the exponent. No program writes a position with a
/// thousands separator, so a comma is a decimal one.
pub fn real(name: &str, text: &str) -> Result<f64> {
    let parsed = text.parse::<f64>().or_else(|_| text.replace(',', ".").replace(['d', 'D'], "e").parse());
    parsed
        .ok()
        .filter(|value| value.is_finite())
        .ok_or_else(|| Error::input(format!("{name} {} is not a number", quoted(text))))
}
