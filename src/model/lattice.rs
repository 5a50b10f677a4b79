//! Where the sites of a periodic lattice lie.

pub const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];

/// The sizes of a lattice. Cell `x + Lx·(y + Ly·z)` holds the stack of sites `cell·M + layer`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lattice {
    pub dimensions: usize,
    /// The cells along x, y and z. The square lattice has one along z.
    pub sides: [usize; 3],
    pub layers: usize,
}

impl Lattice {
    pub fn cells(self) -> usize {
        self.sides.iter().product()
    }

    /// The sides along the axes that the lattice has.
    pub fn own_sides(self) -> impl Iterator<Item = usize> {
        self.sides.into_iter().take(self.dimensions)
    }

    pub fn shortest_side(self) -> usize {
        self.own_sides().fold(usize::MAX, usize::min)
    }

    /// L, if the box is a cube or a square.
    pub fn equal_side(self) -> Option<usize> {
        self.own_sides().all(|side| side == self.sides[0]).then_some(self.sides[0])
    }

    pub fn last_axis(self) -> usize {
        self.dimensions - 1
    }

    /// The sites whose last coordinate has one value. They make a plane, and their numbers follow one another.
    pub fn sites_in_a_plane(self) -> usize {
        self.cells() / self.sides[self.last_axis()] * self.layers
    }

    /// The coordinates of a cell; z is 0 on the square lattice.
    pub fn position(self, cell: usize) -> [usize; 3] {
        let [side_x, side_y, _] = self.sides;
        [cell % side_x, cell / side_x % side_y, cell / (side_x * side_y)]
    }

    pub fn site_position(self, site: usize) -> [usize; 3] {
        self.position(site / self.layers)
    }

    pub fn cell(self, [x, y, z]: [usize; 3]) -> usize {
        x + self.sides[0] * (y + self.sides[1] * z)
    }

    /// The cells whose coordinate on this axis is 0, in rising order.
    pub fn face(self, axis: usize) -> Vec<usize> {
        let stride = self.cell(Self::along(axis, 1));
        (0..self.cells()).step_by(stride * self.sides[axis]).flat_map(|first| first..first + stride).collect()
    }

    /// The cell that lies `shift` beyond `cell`, across the periodic edges.
    #[cfg(test)]
    pub fn shifted(self, cell: usize, shift: [usize; 3]) -> usize {
        let position = self.position(cell);
        self.cell([0, 1, 2].map(|axis| (position[axis] + shift[axis]) % self.sides[axis]))
    }

    /// The axis and the sign of a site's neighbour slot: forward along each axis, then backward.
    pub fn direction(self, slot: usize) -> (usize, i32) {
        (slot % self.dimensions, if slot < self.dimensions { 1 } else { -1 })
    }

    /// `distance` steps along `axis`, as a shift.
    pub fn along(axis: usize, distance: usize) -> [usize; 3] {
        let mut shift = [0; 3];
        shift[axis] = distance;
        shift
    }
}
