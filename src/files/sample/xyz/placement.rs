//! Finding the lattice on which a frame's particles lie.

use super::frame::{ParsedFrame, ParticleLine};
use super::grid::{Grid, Match, Points};
use super::header::EXAMPLE_BOX;
use crate::error::{Error, Result};
use crate::files::lines::at_line;
use crate::model::{MAX_SITES, Shape};

const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];
const ALL_AXES: &[usize] = &[0, 1, 2];
/// For each axis, the two that span the plane across it.
const PLANES: [&[usize]; 3] = [&[1, 2], &[0, 2], &[0, 1]];
const SMALLEST_SIDE: u32 = 3;

#[derive(Debug, Clone, Copy)]
pub struct Placement {
    /// The file's axes that become the lattice's: three for a cubic one, and two for a square one.
    pub axes: &'static [usize],
    side: u32,
    grid: Grid,
}

impl Placement {
    /// `side` is the user's L, if they gave one. What is assumed goes into `notes`.
    pub fn find(frame: &ParsedFrame, side: Option<u32>, notes: &mut Vec<String>) -> Result<Self> {
        let axes = lattice_axes(frame, notes)?;
        let search = LatticeSearch { frame, points: Points { particles: &frame.particles, axes } };
        let is_open = axes.iter().any(|&axis| frame.header.is_open[axis]);
        let (side, grid) = match (frame.header.lengths.map(|lengths| lengths[axes[0]]), side) {
            (Some(length), None) => search.in_box(length, notes)?,
            // An open box may have any vacuum round the particles.
            (Some(length), Some(side)) => match search.in_box_of_side(length, side) {
                Err(error) if is_open => (side, search.without_box(Some(side)).map_err(|_| error)?),
                found => (side, found?),
            },
            (None, side) => (side.unwrap_or_default(), search.without_box(side)?),
        };
        if frame.header.lengths.is_none() {
            notes.push(format!("it gives no box, so the lattice of L = {side} is taken as periodic"));
        } else if is_open {
            notes.push("its box is open (pbc), and is taken as periodic".into());
        }
        let is_shifted = axes.iter().any(|&axis| grid.is_shifted_along(axis));
        if is_shifted || !is_near(grid.spacing, 1.0) {
            let origin: Vec<String> = axes.iter().map(|&axis| length(grid.offset[axis] * grid.spacing)).collect();
            let from = if is_shifted { format!(", from ({})", origin.join(", ")) } else { String::new() };
            notes.push(format!("it is read as L = {side} at spacing {}{from}", length(grid.spacing)));
        }
        Ok(Self { axes, side, grid })
    }

    pub fn has_unit_spacing(self) -> bool {
        is_near(self.grid.spacing, 1.0)
    }

    pub fn shape(self, layers: u32) -> Shape {
        let side = self.side;
        if self.axes == ALL_AXES { Shape::Cubic { side, layers } } else { Shape::Square { side, layers } }
    }

    /// The number of a particle's cell, as [`crate::model::Lattice`] counts them.
    pub fn cell(self, particle: &ParticleLine) -> usize {
        let indices = self.axes.iter().rev().map(|&axis| self.grid.index(particle, axis, self.side));
        indices.fold(0, |cell, index| cell * self.side as usize + index)
    }
}

/// Particles in one plane are on the square lattice, unless their box is a periodic cube.
fn lattice_axes(frame: &ParsedFrame, notes: &mut Vec<String>) -> Result<&'static [usize]> {
    let extent = |axes| Points { particles: &frame.particles, axes }.extent();
    let lengths = frame.header.lengths;
    let are_equal = |axes: &[usize]| {
        lengths.is_none_or(|lengths| axes.iter().all(|&axis| is_near(lengths[axis], lengths[axes[0]])))
    };
    for normal in [2, 1, 0] {
        let plane = PLANES[normal];
        let width = lengths.map_or_else(|| extent(plane), |lengths| lengths[plane[0]]);
        let is_flat = extent(&ALL_AXES[normal..=normal]) <= (1e-3 * width).min(2e-3);
        let is_periodic_cube = lengths.is_some() && are_equal(ALL_AXES) && !frame.header.is_open[normal];
        if is_flat && are_equal(plane) && !is_periodic_cube {
            if normal != 2 || lengths.is_none_or(|lengths| lengths[normal] > 1.0) {
                let name = AXIS_NAMES[normal];
                notes.push(format!(
                    "its particles all have the same {name}, so they are taken to be on the square lattice"
                ));
            }
            return Ok(plane);
        }
    }
    match lengths {
        Some([x, y, z]) if !are_equal(ALL_AXES) => Err(frame.blame_header(Error::input(format!(
            "a box of {x} × {y} × {z} is no cube, nor a square with all particles in its plane; write {EXAMPLE_BOX}"
        )))),
        _ => Ok(ALL_AXES),
    }
}

struct LatticeSearch<'a> {
    frame: &'a ParsedFrame,
    points: Points<'a>,
}

impl LatticeSearch<'_> {
    fn largest_side(&self) -> u32 {
        (MAX_SITES as f64).powf(1.0 / self.points.axes.len() as f64).round() as u32
    }

    /// Whole-number positions in a whole-number box are one spacing apart. Any others are on the
    /// coarsest lattice that holds them.
    fn in_box(&self, box_length: f64, notes: &mut Vec<String>) -> Result<(u32, Grid)> {
        let whole_side = box_length.round() as u32;
        let is_whole = (box_length - f64::from(whole_side)).abs() < 1e-3 && self.points.all_lie_on(Grid::WHOLE_NUMBERS);
        let mut matches = (SMALLEST_SIDE..=self.largest_side())
            .filter_map(|side| Some((side, self.points.matching(box_length / f64::from(side))?)));
        if is_whole && (SMALLEST_SIDE..=self.largest_side()).contains(&whole_side) {
            let is_coarser = |side: &u32| {
                whole_side.is_multiple_of(*side)
                    && matches!(self.points.matching(f64::from(whole_side / side)), Some(Match::All(_)))
            };
            if let Some(side) = (SMALLEST_SIDE..whole_side).find(is_coarser) {
                let spacing = whole_side / side;
                notes.push(format!("it is read as L = {whole_side}; -L {side} would read it at spacing {spacing}"));
            }
            return Ok((whole_side, Grid::WHOLE_NUMBERS));
        }
        match matches.next() {
            Some((side, Match::All(grid))) if self.points.has_neighbouring_planes(grid, side) => Ok((side, grid)),
            Some((side, Match::Most(grid, stray))) => Err(off_the_lattice(stray, side, grid)),
            _ if is_whole => Ok((whole_side, Grid::WHOLE_NUMBERS)),
            _ => Err(self.frame.blame_header(Error::input(format!(
                "the positions do not show a lattice that fills the box of side {box_length}; if there is one, give its \
                 side with -L"
            )))),
        }
    }

    fn in_box_of_side(&self, box_length: f64, side: u32) -> Result<Grid> {
        let spacing = box_length / f64::from(side);
        match self.points.matching(spacing) {
            Some(Match::All(grid)) => Ok(grid),
            Some(Match::Most(grid, stray)) => Err(off_the_lattice(stray, side, grid)),
            None => Err(self.frame.blame_header(Error::input(format!(
                "-L {side} puts sites {} apart in the box of side {box_length}, and the particles do not lie on them",
                length(spacing)
            )))),
        }
    }

    /// The positions give the spacing, and only the user can give the side.
    fn without_box(&self, side: Option<u32>) -> Result<Grid> {
        let extent = self.points.extent();
        let is_whole = self.points.all_lie_on(Grid::WHOLE_NUMBERS);
        let spanning = |steps: u32| Some((steps + 1, self.points.matching(extent / f64::from(steps))?));
        let unit = (extent.round() as u32).saturating_add(1);
        let coarsest = match (SMALLEST_SIDE - 1..self.largest_side()).find_map(spanning) {
            _ if is_whole && side.is_some_and(|side| unit <= side) => Some((unit, Grid::WHOLE_NUMBERS)),
            Some((least, Match::All(grid))) => Some((least, grid)),
            _ if is_whole => Some((unit, Grid::WHOLE_NUMBERS)),
            Some((least, Match::Most(grid, stray))) => return Err(off_the_lattice(stray, least, grid)),
            None => None,
        };
        let fault = match (coarsest, side) {
            (Some((least, grid)), Some(side)) if least <= side => return Ok(grid),
            (Some((least, grid)), Some(side)) => {
                format!(
                    "the particles span {least} sites at spacing {}, which -L {side} cannot hold",
                    length(grid.spacing)
                )
            }
            (Some((least, grid)), None) => format!(
                "the box is not given; the smallest that would fit is -L {}, at spacing {}. Give -L, or add {EXAMPLE_BOX}",
                least.max(SMALLEST_SIDE),
                length(grid.spacing)
            ),
            (None, _) => format!("the box is not given, and the positions show no lattice; add {EXAMPLE_BOX}"),
        };
        Err(self.frame.blame_header(Error::input(fault)))
    }
}

fn off_the_lattice(stray: &ParticleLine, side: u32, grid: Grid) -> Error {
    let [x, y, z] = stray.position;
    let lattice = format!("the lattice of L = {side} and spacing {} on which most particles lie", length(grid.spacing));
    at_line(
        stray.line,
        Error::input(format!("({x}, {y}, {z}) is off {lattice}; move it, or give a finer lattice's -L")),
    )
}

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 4e-4 * a.abs().max(b.abs())
}

/// To six digits, without trailing zeros.
fn length(value: f64) -> String {
    format!("{value:.5e}").parse::<f64>().unwrap_or(value).to_string()
}
