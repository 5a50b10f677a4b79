//! Where the sites of a periodic lattice lie.

/// The sizes of a lattice. Cell `x + L·(y + L·z)` holds the stack of sites `cell·M + layer`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Lattice {
    pub dimensions: usize,
    pub side: usize,
    pub layers: usize,
}

impl Lattice {
    pub fn cells(self) -> usize {
        self.side.pow(self.dimensions as u32)
    }

    /// The coordinates of a cell; z is 0 on the square lattice.
    pub fn position(self, cell: usize) -> [usize; 3] {
        [cell % self.side, cell / self.side % self.side, cell / (self.side * self.side)]
    }

    pub fn site_position(self, site: usize) -> [usize; 3] {
        self.position(site / self.layers)
    }

    pub fn cell(self, [x, y, z]: [usize; 3]) -> usize {
        x + self.side * (y + self.side * z)
    }

    /// The cells whose coordinate on this axis is 0, in rising order.
    pub fn face(self, axis: usize) -> Vec<usize> {
        let stride = self.cell(Self::along(axis, 1));
        (0..self.cells()).step_by(stride * self.side).flat_map(|first| first..first + stride).collect()
    }

    /// The cell that lies `shift` beyond `cell`, across the periodic edges.
    #[cfg(test)]
    pub fn shifted(self, cell: usize, shift: [usize; 3]) -> usize {
        let position = self.position(cell);
        self.cell([0, 1, 2].map(|axis| (position[axis] + shift[axis]) % self.side))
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
