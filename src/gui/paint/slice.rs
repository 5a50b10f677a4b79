//! One plane of a lattice.

use std::fmt;

use eframe::emath::{Pos2, Rect, pos2, vec2};

use super::look::{Cut, Look};
use super::marks::{Brush, Mark};
use crate::model::Lattice;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slice {
    pub lattice: Lattice,
    pub cut: Cut,
    /// What is added to a position, round the periodic edges, to get its place in the picture.
    pub shift: [usize; 3],
}

impl Slice {
    pub fn new(lattice: Lattice, look: &Look) -> Self {
        let cut = look.cut;
        let shift = look.shift.map(|steps| if look.chosen.is_some() { steps % lattice.side } else { 0 });
        let is_plane = lattice.dimensions == 2;
        let axis = if is_plane { 2 } else { cut.axis };
        let depth = if is_plane { 0 } else { cut.depth.min(lattice.side - 1) };
        let layer = if lattice.layers == 1 { Some(0) } else { cut.layer.map(|layer| layer.min(lattice.layers - 1)) };
        Self { lattice, cut: Cut { axis, depth, layer }, shift }
    }

    /// The place in the picture of a coordinate along an axis.
    pub fn placed(&self, axis: usize, coordinate: usize) -> usize {
        (coordinate + self.shift[axis]) % self.lattice.side
    }

    /// The reverse of [`Self::placed`].
    pub fn coordinate(&self, axis: usize, place: usize) -> usize {
        (place + self.lattice.side - self.shift[axis]) % self.lattice.side
    }

    pub fn shows_stacks(&self) -> bool {
        self.cut.layer.is_none()
    }

    /// The axes that point right and up.
    pub fn axes(&self) -> [usize; 2] {
        [[1, 2], [0, 2], [0, 1]][self.cut.axis]
    }

    fn site(&self, column: usize, row: usize) -> usize {
        let [right, up] = self.axes();
        let mut position = [self.cut.depth; 3];
        position[right] = self.coordinate(right, column);
        position[up] = self.coordinate(up, self.lattice.side - 1 - row);
        self.lattice.cell(position) * self.lattice.layers + self.cut.layer.unwrap_or(0)
    }

    /// Places run row by row, and place 0 is in the middle.
    pub(super) fn site_of(&self, place: isize) -> usize {
        let side = self.lattice.side;
        let index = (place + (side / 2 * (side + 1)) as isize).rem_euclid((side * side) as isize) as usize;
        self.site(index % side, index / side)
    }

    /// The reverse of [`Self::site_of`].
    pub fn place_of(&self, site: usize) -> isize {
        let side = self.lattice.side;
        let centre = self.shadow(site);
        (centre.y as usize * side + centre.x as usize) as isize - (side / 2 * (side + 1)) as isize
    }

    pub(super) fn site_at(&self, point: Pos2) -> usize {
        let index = |length: f32| (length as usize).min(self.lattice.side - 1);
        self.site(index(point.x), index(point.y))
    }

    pub(super) fn holds(&self, site: usize) -> bool {
        self.lattice.site_position(site)[self.cut.axis] == self.cut.depth
            && self.cut.layer.is_none_or(|layer| site % self.lattice.layers == layer)
    }

    /// The middle of the cell that a site lies in, before or behind.
    pub(super) fn shadow(&self, site: usize) -> Pos2 {
        let [right, up] = self.axes().map(|axis| self.placed(axis, self.lattice.site_position(site)[axis]) as f32);
        pos2(right + 0.5, self.lattice.side as f32 - 0.5 - up)
    }

    pub(super) fn marks(&self, brush: &Brush, visible: Rect) -> Vec<Mark> {
        let span = |low: f32, high: f32| low as usize..(high.ceil() as usize).min(self.lattice.side);
        let mut marks = self.grid(brush);
        for row in span(visible.top(), visible.bottom()) {
            for column in span(visible.left(), visible.right()) {
                let site = self.site(column, row);
                let corner = pos2(column as f32, row as f32);
                if self.shows_stacks() {
                    self.stack(brush, site, corner, &mut marks);
                } else {
                    let centre = corner + vec2(0.5, 0.5);
                    marks.extend(brush.particle_in_cell(site, centre));
                    marks.extend(brush.dot_if_moved(site, centre, 1.0));
                }
            }
        }
        marks
    }

    /// A few particles on a small lattice would float in nothing, so its cells are ruled.
    fn grid(&self, brush: &Brush) -> Vec<Mark> {
        let side = self.lattice.side as f32;
        let colour = brush.ink.grid;
        let places = (0..=self.lattice.side).filter(|_| side <= 12.0).map(|place| place as f32);
        let lines = places.flat_map(|at| [[pos2(at, 0.0), pos2(at, side)], [pos2(0.0, at), pos2(side, at)]]);
        lines.map(|ends| Mark::Line { ends, width: 0.02, colour }).collect()
    }

    /// A band for each shade, as tall as its share of the stack, with the most stuck at the bottom.
    fn stack(&self, brush: &Brush, first: usize, corner: Pos2, marks: &mut Vec<Mark>) {
        let mut sites = first..first + self.lattice.layers;
        let mut counts = [0u16; 8];
        for &shade in &brush.snapshot.shades[sites.clone()] {
            counts[usize::from(shade)] += 1;
        }
        let dimmed = sites.all(|site| brush.is_dimmed(site));
        let mut bottom = corner.y + 0.94;
        for shade in (1..8u8).rev().filter(|&shade| counts[usize::from(shade)] > 0) {
            let top = bottom - 0.88 * f32::from(counts[usize::from(shade)]) / self.lattice.layers as f32;
            let rect = Rect::from_min_max(pos2(corner.x + 0.06, top), pos2(corner.x + 0.94, bottom));
            marks.push(Mark::Rect { rect, radius: 0.0, fill: brush.colour(shade, dimmed) });
            bottom = top;
        }
    }
}

impl fmt::Display for Slice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.lattice.dimensions {
            2 => f.write_str("the plane")?,
            _ => write!(f, "slice {} = {}", Cut::AXES[self.cut.axis], self.cut.depth)?,
        }
        match self.cut.layer {
            None => f.write_str(", all layers"),
            Some(layer) if self.lattice.layers > 1 => write!(f, ", layer {}", layer + 1),
            Some(_) => Ok(()),
        }
    }
}
