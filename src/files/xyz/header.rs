//! What the comment line of a frame says about its box and its columns.

use super::comment::{Comment, items};
use crate::error::{Error, Result};
use crate::files::{FORMAT, check_format};
use crate::formatting::quoted;
use crate::run::whole;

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
    pub count: usize,
    pub position: usize,
    pub species: Option<usize>,
    pub layer: Option<usize>,
}

impl Header {
    pub fn parse(line: &str) -> Result<Self> {
        let comment = Comment::parse(line);
        check_format(comment.get("kascope_format")?.map_or(Ok(FORMAT), |text| whole("kascope_format", text))?)?;
        let lengths = comment.get("lattice")?.map(box_lengths).transpose()?.filter(|lengths| *lengths != [0.0; 3]);
        let is_open = comment.get("pbc")?.map_or([false; 3], open_axes);
        let columns = Columns::parse(comment.get("properties")?.unwrap_or("species:S:1:pos:R:3"))?;
        Ok(Self { comment, lengths, is_open, columns })
    }
}

impl Columns {
    fn parse(properties: &str) -> Result<Self> {
        let properties = properties.to_lowercase();
        let parts: Vec<&str> = properties.split(':').collect();
        let mut columns = Self::default();
        let mut position = None;
        for property in parts.chunks(3) {
            let here = Some(columns.count);
            match *property {
                ["pos", _, "3"] => position = here,
                ["layer", _, "1"] => columns.layer = here,
                ["species", _, "1"] => columns.species = here,
                ["element" | "type" | "z", _, "1"] => columns.species = columns.species.or(here),
                _ => {}
            }
            columns.count += usize::from(whole::<u16>("the width of a property", property.get(2).unwrap_or(&""))?);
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
