//! Evenly spaced points, and how well some particles lie on them.

use super::frame::ParticleLine;

/// How far a particle may lie from its site, in spacings. It allows for numbers with few digits.
const TOLERANCE: f64 = 0.02;
/// A spacing is tried on about so many particles before it is tried on all.
const SAMPLE_SIZE: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grid {
    pub spacing: f64,
    /// Where the first site lies along x, y and z, in spacings.
    pub offset: [f64; 3],
}

/// The particles, and the axes along which they are to lie on a grid.
#[derive(Debug, Clone, Copy)]
pub struct Points<'a> {
    pub particles: &'a [ParticleLine],
    pub axes: &'a [usize],
}

#[derive(Debug, Clone, Copy)]
pub enum Match<'a> {
    All(Grid),
    /// More than half lie on the grid, and this is the first that does not.
    Most(Grid, &'a ParticleLine),
}

impl Grid {
    pub const WHOLE_NUMBERS: Self = Self { spacing: 1.0, offset: [0.0; 3] };

    /// The grid of this spacing that has a site at the particle.
    fn through(particle: &ParticleLine, spacing: f64) -> Self {
        let offset = |place: f64| place / spacing - (place / spacing + TOLERANCE).floor();
        Self { spacing, offset: particle.position.map(offset) }
    }

    /// The particle's distance from the first site, in spacings.
    fn steps(self, particle: &ParticleLine, axis: usize) -> f64 {
        particle.position[axis] / self.spacing - self.offset[axis]
    }

    /// The index of its site along an axis of `side` sites, round which it wraps.
    pub fn index(self, particle: &ParticleLine, axis: usize, side: u32) -> usize {
        (self.steps(particle, axis).round() as i64).rem_euclid(side.into()) as usize
    }

    pub fn is_shifted_along(self, axis: usize) -> bool {
        self.offset[axis].abs() > TOLERANCE
    }
}

impl<'a> Points<'a> {
    fn holds(self, grid: Grid, particle: &ParticleLine) -> bool {
        // Far enough out, every f64 is a whole number.
        let is_whole = |steps: f64| (steps - steps.round()).abs() <= TOLERANCE && steps.abs() < 1e9;
        self.axes.iter().all(|&axis| is_whole(grid.steps(particle, axis)))
    }

    pub fn all_lie_on(self, grid: Grid) -> bool {
        self.particles.iter().all(|particle| self.holds(grid, particle))
    }

    /// How the particles lie on the best grid of this spacing; none if half of them or more do not.
    pub fn matching(self, spacing: f64) -> Option<Match<'a>> {
        let count = self.particles.len();
        // An odd stride, so that it does not pick every other site.
        let sample = self.particles.iter().step_by((count / SAMPLE_SIZE) | 1);
        let held = |grid: Grid| sample.clone().filter(|particle| self.holds(grid, particle)).count();
        let grids = [count - 1, count / 2, 0].map(|anchor| Grid::through(&self.particles[anchor], spacing));
        let grid = grids.into_iter().max_by_key(|&grid| held(grid))?;
        if 2 * held(grid) <= sample.len() {
            return None;
        }
        let mut strays = self.particles.iter().filter(|particle| !self.holds(grid, particle));
        match strays.next() {
            None => Some(Match::All(grid)),
            Some(first) => (2 * (1 + strays.count()) < count).then_some(Match::Most(grid, first)),
        }
    }

    /// Whether along some axis two neighbouring planes of the grid both hold a particle. Numbers with
    /// few digits all lie on some fine grid, and this tells such a grid from a real lattice.
    pub fn has_neighbouring_planes(self, grid: Grid, sides: &[u32]) -> bool {
        self.axes.iter().zip(sides).any(|(&axis, &side)| {
            let mut is_held = vec![false; side as usize];
            for particle in self.particles {
                is_held[grid.index(particle, axis, side)] = true;
            }
            (0..is_held.len()).any(|plane| is_held[plane] && is_held[(plane + 1) % is_held.len()])
        })
    }

    /// The distance between the outermost particles along the axis on which it is largest.
    pub fn extent(self) -> f64 {
        let along = |&axis: &usize| {
            let places = self.particles.iter().map(|particle| particle.position[axis]);
            places.clone().fold(f64::MIN, f64::max) - places.fold(f64::MAX, f64::min)
        };
        self.axes.iter().map(along).fold(0.0, f64::max)
    }
}
