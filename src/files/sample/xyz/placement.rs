//! Finding the lattice on which a frame's particles lie.

use super::frame::{ParsedFrame, ParticleLine};
use super::grid::{Grid, Match, Points};
use super::header::EXAMPLE_BOX;
use crate::error::{Error, Result};
use crate::files::lines::at_line;
use crate::model::{AXIS_NAMES, Lattice, MAX_SITES, Shape, Sides};

const ALL_AXES: &[usize] = &[0, 1, 2];
/// For each axis, the two that span the plane across it.
const PLANES: [&[usize]; 3] = [&[1, 2], &[0, 2], &[0, 1]];
const SMALLEST_SIDE: u32 = 3;

#[derive(Debug, Clone, Copy)]
pub struct Placement {
    /// The file's axes that become the lattice's: three for a cubic one, and two for a square one.
    pub axes: &'static [usize],
    /// Along each of those axes. The square lattice has 1 in the last place.
    sides: [u32; 3],
    grid: Grid,
}

impl Placement {
    /// `asked` is the user's L, if they gave one. What is assumed goes into `notes`.
    pub fn find(frame: &ParsedFrame, asked: Option<Sides>, notes: &mut Vec<String>) -> Result<Self> {
        let axes = lattice_axes(frame, notes);
        let search = LatticeSearch { frame, points: Points { particles: &frame.particles, axes } };
        let is_open = axes.iter().any(|&axis| frame.header.is_open[axis]);
        let asked = asked.map(|sides| search.along_each_axis(sides)).transpose()?;
        let (sides, grid) = match (frame.header.lengths, asked) {
            (Some(lengths), None) => search.in_box(lengths, notes)?,
            // An open box may have any vacuum round the particles.
            (Some(lengths), Some(sides)) => match search.in_box_of_sides(lengths, &sides) {
                Err(error) if is_open => (sides.clone(), search.without_box(Some(&sides)).map_err(|_| error)?),
                found => (sides, found?),
            },
            (None, sides) => (sides.clone().unwrap_or_default(), search.without_box(sides.as_deref())?),
        };
        let side = as_flag(&sides);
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
        Ok(Self { axes, sides: [0, 1, 2].map(|axis| sides.get(axis).copied().unwrap_or(1)), grid })
    }

    pub fn has_unit_spacing(self) -> bool {
        is_near(self.grid.spacing, 1.0)
    }

    pub fn shape(self, layers: u32) -> Shape {
        let sides = self.sides.map(|side| side as usize);
        Shape::of_lattice(Lattice { dimensions: self.axes.len(), sides, layers: layers as usize })
    }

    /// The number of a particle's cell, as [`Lattice`] counts them.
    pub fn cell(self, particle: &ParticleLine) -> usize {
        let axes = self.axes.iter().zip(self.sides).rev();
        axes.fold(0, |cell, (&axis, side)| cell * side as usize + self.grid.index(particle, axis, side))
    }
}

/// Particles in one plane are on the square lattice, unless their box is a periodic cube or kascope's own cubic box.
fn lattice_axes(frame: &ParsedFrame, notes: &mut Vec<String>) -> &'static [usize] {
    let extent = |axes| Points { particles: &frame.particles, axes }.extent();
    let lengths = frame.header.lengths;
    let is_cube = lengths.is_some_and(|lengths| lengths.iter().all(|&length| is_near(length, lengths[0])));
    let is_export = frame.header.comment.get_exactly("kascope_format").is_some();
    let is_deep_export = is_export && lengths.is_some_and(|lengths| lengths.iter().all(|&length| length >= 3.0));
    for normal in [2, 1, 0] {
        let plane = PLANES[normal];
        let width = lengths.map_or_else(|| extent(plane), |lengths| lengths[plane[0]]);
        let is_flat = extent(&ALL_AXES[normal..=normal]) <= (1e-3 * width).min(2e-3);
        let is_periodic_space = (is_cube || is_deep_export) && !frame.header.is_open[normal];
        let has_area = lengths.is_none_or(|lengths| plane.iter().all(|&axis| lengths[axis] > 0.0));
        if is_flat && has_area && !is_periodic_space {
            if normal != 2 || lengths.is_none_or(|lengths| lengths[normal] > 1.0) {
                let name = AXIS_NAMES[normal];
                notes.push(format!(
                    "its particles all have the same {name}, so they are taken to be on the square lattice"
                ));
            }
            return plane;
        }
    }
    ALL_AXES
}

struct LatticeSearch<'a> {
    frame: &'a ParsedFrame,
    points: Points<'a>,
}

/// The lattices in a box that have one spacing along all axes.
struct BoxOfFrame {
    /// Along each axis of the lattice.
    lengths: Vec<f64>,
}

impl BoxOfFrame {
    fn spacing(&self, sides: &[u32]) -> f64 {
        self.lengths[0] / f64::from(sides[0])
    }

    fn has_one_spacing(&self, sides: &[u32]) -> bool {
        self.lengths.iter().zip(sides).all(|(length, &side)| is_near(length / f64::from(side), self.spacing(sides)))
    }

    /// The sides at the spacing that gives the first axis so many sites, if that spacing fits the other axes too.
    fn sides_from(&self, first: u32) -> Option<Vec<u32>> {
        let sides = self.lengths.iter().map(|length| (length / self.lengths[0] * f64::from(first)).round() as u32);
        Some(Vec::from_iter(sides)).filter(|sides| self.has_one_spacing(sides))
    }

    /// The sides of each lattice that kascope can hold, from the coarsest.
    fn lattices(&self) -> impl Iterator<Item = Vec<u32>> {
        let volume: f64 = self.lengths.iter().map(|length| length / self.lengths[0]).product();
        let largest = (MAX_SITES as f64 / volume).powf(1.0 / self.lengths.len() as f64).round().min(MAX_SITES as f64);
        let all_sides = (SMALLEST_SIDE..=largest as u32).filter_map(|first| self.sides_from(first));
        all_sides.filter(|sides| sides.iter().all(|&side| side >= SMALLEST_SIDE))
    }

    /// Such as `side 20` or `32 × 6`.
    fn in_words(&self) -> String {
        if self.lengths.iter().all(|&length| is_near(length, self.lengths[0])) {
            return format!("side {}", self.lengths[0]);
        }
        Vec::from_iter(self.lengths.iter().map(f64::to_string)).join(" × ")
    }
}

impl LatticeSearch<'_> {
    fn box_of(&self, lengths: [f64; 3]) -> BoxOfFrame {
        BoxOfFrame { lengths: self.points.axes.iter().map(|&axis| lengths[axis]).collect() }
    }

    fn along_each_axis(&self, sides: Sides) -> Result<Vec<u32>> {
        let dimensions = self.points.axes.len();
        match sides.lengths() {
            &[side] => Ok(vec![side; dimensions]),
            lengths if lengths.len() == dimensions => Ok(lengths.into()),
            _ => Err(self.frame.blame_header(Error::input(format!(
                "-L {sides} does not fit the particles, which lie in {dimensions} dimensions"
            )))),
        }
    }

    /// Whole-number positions in a whole-number box are one spacing apart. Any others are on the
    /// coarsest lattice that holds them.
    fn in_box(&self, lengths: [f64; 3], notes: &mut Vec<String>) -> Result<(Vec<u32>, Grid)> {
        let own_box = self.box_of(lengths);
        let whole_sides = Vec::from_iter(own_box.lengths.iter().map(|length| length.round() as u32));
        let is_whole_box =
            own_box.lengths.iter().zip(&whole_sides).all(|(length, &side)| (length - f64::from(side)).abs() < 1e-3);
        let is_whole = is_whole_box && self.points.all_lie_on(Grid::WHOLE_NUMBERS);
        if is_whole && own_box.lattices().any(|sides| sides == whole_sides) {
            let is_coarser = |sides: &Vec<u32>| {
                whole_sides[0].is_multiple_of(sides[0])
                    && matches!(self.points.matching(f64::from(whole_sides[0] / sides[0])), Some(Match::All(_)))
            };
            if let Some(sides) = own_box.lattices().take_while(|sides| *sides != whole_sides).find(is_coarser) {
                let spacing = whole_sides[0] / sides[0];
                let [whole, coarser] = [&whole_sides, &sides].map(|sides| as_flag(sides));
                notes.push(format!("it is read as L = {whole}; -L {coarser} would read it at spacing {spacing}"));
            }
            return Ok((whole_sides, Grid::WHOLE_NUMBERS));
        }
        let first_match =
            own_box.lattices().find_map(|sides| Some((self.points.matching(own_box.spacing(&sides))?, sides)));
        match first_match {
            Some((Match::All(grid), sides)) if self.points.has_neighbouring_planes(grid, &sides) => Ok((sides, grid)),
            Some((Match::Most(grid, stray), sides)) => Err(off_the_lattice(stray, &sides, grid)),
            _ if is_whole => Ok((whole_sides, Grid::WHOLE_NUMBERS)),
            _ => Err(self.frame.blame_header(Error::input(format!(
                "the positions do not show a lattice that fills the box of {}; if there is one, give its side with -L",
                own_box.in_words()
            )))),
        }
    }

    fn in_box_of_sides(&self, lengths: [f64; 3], sides: &[u32]) -> Result<Grid> {
        let own_box = self.box_of(lengths);
        let spacing = own_box.spacing(sides);
        let flag = as_flag(sides);
        let fault = match self.points.matching(spacing) {
            _ if !own_box.has_one_spacing(sides) => {
                format!("-L {flag} does not have the proportions of the box of {}", own_box.in_words())
            }
            Some(Match::All(grid)) => return Ok(grid),
            Some(Match::Most(grid, stray)) => return Err(off_the_lattice(stray, sides, grid)),
            None => format!(
                "-L {flag} puts sites {} apart in the box of {}, and the particles do not lie on them",
                length(spacing),
                own_box.in_words()
            ),
        };
        Err(self.frame.blame_header(Error::input(fault)))
    }

    /// The positions give the spacing, and only the user can give the sides.
    fn without_box(&self, sides: Option<&[u32]>) -> Result<Grid> {
        let extent = self.points.extent();
        let is_whole = self.points.all_lie_on(Grid::WHOLE_NUMBERS);
        let largest_side = (MAX_SITES as f64).powf(1.0 / self.points.axes.len() as f64).round() as u32;
        let holds = |sides: &[u32], grid: Grid| self.spans(grid).iter().zip(sides).all(|(span, side)| span <= side);
        let coarsest = match (SMALLEST_SIDE - 1..largest_side)
            .find_map(|steps| self.points.matching(extent / f64::from(steps)))
        {
            _ if is_whole && sides.is_some_and(|sides| holds(sides, Grid::WHOLE_NUMBERS)) => Some(Grid::WHOLE_NUMBERS),
            Some(Match::All(grid)) => Some(grid),
            _ if is_whole => Some(Grid::WHOLE_NUMBERS),
            Some(Match::Most(grid, stray)) => return Err(off_the_lattice(stray, &[self.longest_span(grid)], grid)),
            None => None,
        };
        let fault = match (coarsest, sides) {
            (Some(grid), Some(sides)) if holds(sides, grid) => return Ok(grid),
            (Some(grid), Some(sides)) => format!(
                "the particles span {} sites at spacing {}, which -L {} cannot hold",
                as_flag(&self.spans(grid)),
                length(grid.spacing),
                as_flag(sides)
            ),
            (Some(grid), None) => format!(
                "the box is not given; the smallest that would fit is -L {}, at spacing {}. Give -L, or add {EXAMPLE_BOX}",
                as_flag(&Vec::from_iter(self.spans(grid).into_iter().map(|span| span.max(SMALLEST_SIDE)))),
                length(grid.spacing)
            ),
            (None, _) => format!("the box is not given, and the positions show no lattice; add {EXAMPLE_BOX}"),
        };
        Err(self.frame.blame_header(Error::input(fault)))
    }

    /// Along each axis, the sites of the grid from the first particle to the last.
    fn spans(&self, grid: Grid) -> Vec<u32> {
        let span = |axis: &usize| {
            let extent = Points { axes: std::slice::from_ref(axis), ..self.points }.extent();
            ((extent / grid.spacing).round() as u32).saturating_add(1)
        };
        self.points.axes.iter().map(span).collect()
    }

    fn longest_span(&self, grid: Grid) -> u32 {
        self.spans(grid).into_iter().fold(0, u32::max)
    }
}

/// The value of `-L` that gives these sides.
fn as_flag(sides: &[u32]) -> String {
    let are_equal = sides.iter().all(|side| *side == sides[0]);
    let shown = if are_equal { &sides[..sides.len().min(1)] } else { sides };
    Sides::of(shown).map(|sides| sides.to_string()).unwrap_or_default()
}

fn off_the_lattice(stray: &ParticleLine, sides: &[u32], grid: Grid) -> Error {
    let [x, y, z] = stray.position;
    let side = as_flag(sides);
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
