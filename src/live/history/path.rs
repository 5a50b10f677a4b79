//! How far one particle is from its start, against time.

use super::stretch::Stretch;
use crate::engine::{Displacement, Hop};

/// A path with more steps than this is thinned, which leaves at most four for each column.
const MOST_STEPS: usize = 16 * Stretch::COLUMNS;

/// A time, and the particle's displacement from then on.
pub type PathStep = (f64, Displacement);

#[derive(Debug, Clone, PartialEq)]
pub struct ParticlePath {
    pub start_site: usize,
    pub(super) stretch: Stretch,
    /// The first is at the start of the stretch, and each later one is a hop.
    pub steps: Vec<PathStep>,
    /// The number of its hops in the stretch. If the path is thinned, it has fewer steps.
    pub hops: u64,
    site: usize,
    displacement: Displacement,
}

impl ParticlePath {
    pub(super) fn new(start_site: usize, stretch: Stretch) -> Self {
        let displacement = Displacement::default();
        let steps = vec![(stretch.from, displacement)];
        Self { start_site, stretch, steps, hops: 0, site: start_site, displacement }
    }

    pub fn is_thinned(&self) -> bool {
        self.steps.len() as u64 <= self.hops
    }

    pub(super) fn record(&mut self, hop: &Hop, time: impl Fn() -> f64) {
        if hop.from != self.site {
            return;
        }
        self.site = hop.to;
        self.displacement = self.displacement + hop.step;
        let time = time();
        if time < self.stretch.from {
            self.steps[0].1 = self.displacement;
        } else if time <= self.stretch.to {
            self.hops += 1;
            self.steps.push((time, self.displacement));
        }
        if self.steps.len() > MOST_STEPS {
            self.thin();
        }
    }

    /// Keeps the first, the nearest, the farthest and the last step of each column, so the drawn line stays the same.
    fn thin(&mut self) {
        let in_one_column = |a: &PathStep, b: &PathStep| self.stretch.column_of(a.0) == self.stretch.column_of(b.0);
        let mut kept = Vec::new();
        for column in self.steps.chunk_by(in_one_column) {
            let distance = |&index: &usize| column[index].1.length_squared();
            let nearest = (0..column.len()).min_by_key(distance);
            let farthest = (0..column.len()).max_by_key(distance);
            let is_kept = |&index: &usize| [Some(0), nearest, farthest, Some(column.len() - 1)].contains(&Some(index));
            kept.extend((0..column.len()).filter(is_kept).map(|index| column[index]));
        }
        self.steps = kept;
    }
}
