//! Extended XYZ: a line for each particle, at whole-number positions.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use super::export::Frame;
use super::text::read_text;
use super::{FORMAT, check_format};
use crate::error::{Error, Result};
use crate::measure::Class;
use crate::model::{Lattice, Model, Shape};
use crate::run::{number, whole};
use crate::wording::{grouped, quoted};

const MOST_BYTES: u64 = 500_000_000;

pub(super) fn write(file: &mut dyn Write, frame: &Frame) -> io::Result<()> {
    let Lattice { dimensions, side, layers } = frame.lattice;
    let (depth, periodic) = if dimensions == 3 { (side, 'T') } else { (1, 'F') };
    let sites = || (0..frame.classes.len()).filter(|&site| frame.classes[site] != Class::Hole);
    let columns: String = frame.columns.iter().map(|(name, _)| format!(":{name}:I:1")).collect();
    writeln!(file, "{}", sites().count())?;
    write!(
        file,
        "Lattice=\"{side} 0 0 0 {side} 0 0 0 {depth}\" Properties=species:S:1:pos:R:3:layer:I:1{columns} pbc=\"T T {periodic}\" "
    )?;
    let (time, limit, seed) = (frame.time, frame.model.neighbour_limit(), frame.seed);
    writeln!(file, "Time={time:?} kascope_format={FORMAT} layers={layers} neighbour_limit={limit} seed={seed}")?;
    for site in sites() {
        let [x, y, z] = frame.lattice.site_position(site);
        write!(file, "X {x} {y} {z} {}", site % layers)?;
        frame.columns.iter().try_for_each(|(_, values)| write!(file, " {}", values[site]))?;
        writeln!(file)?;
    }
    Ok(())
}

/// Particles on a lattice.
#[derive(Debug, Clone, PartialEq)]
pub struct Configuration {
    pub model: Model,
    /// Decides how layers are joined.
    pub seed: u64,
    pub occupied: Vec<bool>,
}

pub fn is_xyz(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("xyz") || extension.eq_ignore_ascii_case("extxyz"))
}

/// The first frame of a file.
pub fn read(path: &Path) -> Result<Configuration> {
    parse(&read_text(path, MOST_BYTES)?).map_err(|error| error.at(path.display()))
}

pub(super) fn parse(text: &str) -> Result<Configuration> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let at = |line: usize| move |error: Error| error.at(format!("line {line}"));
    let (Some((first, count)), Some((second, comment))) = (lines.next(), lines.next()) else {
        return Err(Error::input("it has no frame: line 1 counts the particles, and line 2 gives the Lattice"));
    };
    let count: usize = whole("the number of particles", count).map_err(at(first))?;
    let header = Header::parse(comment, count).map_err(at(second))?;
    let mut occupied = vec![false; header.model.sites()];
    for found in 0..count {
        let short = || {
            Error::input(format!(
                "line {first} promises {} particles, and the file ends after {}",
                grouped(count),
                grouped(found)
            ))
        };
        let (number, line) = lines.next().ok_or_else(short)?;
        if std::mem::replace(&mut occupied[header.site(line).map_err(at(number))?], true) {
            return Err(at(number)(Error::input("this site already holds a particle; remove one of the two")));
        }
    }
    if let Some((number, _)) = lines.next().filter(|(_, line)| line.split_whitespace().count() > 3) {
        return Err(at(number)(Error::input(format!(
            "there are more particles than the {count} that line {first} counts; correct that line"
        ))));
    }
    Ok(Configuration { model: header.model, seed: header.seed, occupied })
}

struct Header {
    model: Model,
    lattice: Lattice,
    seed: u64,
    columns: usize,
    position_column: usize,
    layer_column: Option<usize>,
}

impl Header {
    fn parse(comment: &str, particles: usize) -> Result<Self> {
        let fields = fields(comment)?;
        let field = |name: &str, default: u32| fields.get(name).map_or(Ok(default), |text| whole(name, text));
        check_format(field("kascope_format", FORMAT)?)?;
        let example = "Lattice=\"20 0 0 0 20 0 0 0 20\", ending in 1 for a square lattice";
        let cell = fields.get("lattice").ok_or_else(|| Error::input(format!("the box is not given; add {example}")))?;
        let entries =
            cell.split_whitespace().take(10).map(|entry| coordinate("Lattice", entry)).collect::<Result<Vec<i64>>>()?;
        let layers = field("layers", 1)?;
        let shape = match entries[..] {
            [x @ 0..=0xffff, 0, 0, 0, y, 0, 0, 0, z] if x == y && x == z => Shape::Cubic { side: x as u32, layers },
            [x @ 0..=0xffff, 0, 0, 0, y, 0, 0, 0, 0 | 1] if x == y => Shape::Square { side: x as u32, layers },
            _ => {
                return Err(Error::input(format!(
                    "Lattice {} is no cube or square of unit cells; write {example}",
                    quoted(cell)
                )));
            }
        };
        let empty = Model::new(shape, 0.5, field("neighbour_limit", shape.degree() as u32 / 2)?)?;
        if !(1..empty.sites()).contains(&particles) {
            return Err(Error::input(format!(
                "{particles} particles on {} sites leave no particle or no hole",
                empty.sites()
            )));
        }
        let properties = fields.get("properties").map_or("species:s:1:pos:r:3", String::as_str);
        let (mut columns, mut position_column, mut layer_column) = (0, None, None);
        for property in properties.split(':').collect::<Vec<_>>().chunks(3) {
            match *property {
                ["pos", _, "3"] => position_column = Some(columns),
                ["layer", _, "1"] => layer_column = Some(columns),
                _ => {}
            }
            columns += usize::from(whole::<u16>("the width of a property", property.get(2).unwrap_or(&""))?);
        }
        if layers > 1 && (layer_column.is_none() || !fields.contains_key("seed")) {
            return Err(Error::input(
                "with several layers, the graph is ambiguous without seed=… and a layer:I:1 property; add them",
            ));
        }
        Ok(Self {
            model: empty.at_density(particles as f64 / empty.sites() as f64)?,
            lattice: shape.lattice().ok_or_else(|| Error::input("the box is no lattice"))?,
            seed: fields.get("seed").map_or(Ok(1), |text| whole("seed", text))?,
            columns,
            position_column: position_column.ok_or_else(|| Error::input("Properties has no positions; add pos:R:3"))?,
            layer_column,
        })
    }

    fn site(&self, line: &str) -> Result<usize> {
        let cells: Vec<&str> = line.split_whitespace().collect();
        if cells.len() < self.columns {
            return Err(Error::input(format!(
                "it has {} columns, and Properties promises {}",
                cells.len(),
                self.columns
            )));
        }
        let mut position = [0; 3];
        for (axis, place) in position.iter_mut().enumerate() {
            let found = coordinate("position", cells[self.position_column + axis])?;
            if axis >= self.lattice.dimensions && found != 0 {
                return Err(Error::input(format!("z = {found} is off the square lattice; write 0")));
            }
            *place = found.rem_euclid(self.lattice.side as i64) as usize;
        }
        let layer: usize = self.layer_column.map_or(Ok(0), |column| whole("layer", cells[column]))?;
        if layer >= self.lattice.layers {
            return Err(Error::input(format!("layer {layer} is not between 0 and {}", self.lattice.layers - 1)));
        }
        Ok(self.lattice.cell(position) * self.lattice.layers + layer)
    }
}

/// A whole number, which other programs write with decimals. No box is thousands of sites wide
/// and written with a separator, so a comma here is a decimal one.
fn coordinate(name: &str, text: &str) -> Result<i64> {
    let value = number(name, &text.replace(',', "."))?;
    if (value - value.round()).abs() < 1e-3 && value.abs() < 1e9 {
        return Ok(value.round() as i64);
    }
    Err(Error::input(format!("{name} {} is not a whole number; sites lie one unit apart, from 0", quoted(text))))
}

/// The `key=value` and `key="several words"` of a comment line, in lower case.
fn fields(comment: &str) -> Result<HashMap<String, String>> {
    let (comment, mut fields) = (comment.to_lowercase().replace(['“', '”'], "\""), HashMap::new());
    let mut rest = comment.as_str();
    while let Some((before, after)) = rest.split_once('=') {
        let (value, tail) = match after.trim_start() {
            quoted if quoted.starts_with(['"', '\'']) => {
                quoted[1..].split_once(&quoted[..1]).unwrap_or((&quoted[1..], ""))
            }
            bare => bare.split_once(char::is_whitespace).unwrap_or((bare, "")),
        };
        let key =
            before.split_whitespace().last().unwrap_or_default().replace('-', "_").replace("neighbor", "neighbour");
        if fields.insert(key.clone(), value.to_owned()).is_some_and(|earlier| earlier != value) {
            return Err(Error::input(format!("{} is given twice; keep one of them", quoted(&key))));
        }
        rest = tail;
    }
    Ok(fields)
}
