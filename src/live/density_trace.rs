//! The density of the watched replica against time, in a box with a reservoir.

use crate::engine::Tick;
use crate::run::Watched;

const FIRST_TIME: f64 = 0.01;
/// Each time is so many times the one before it.
const GROWTH: f64 = 1.02;

/// Points (time, density), from the start to the latest time that the replica has reached.
#[derive(Debug, Clone, Default)]
pub struct DensityTrace(Vec<(f64, f64)>);

impl DensityTrace {
    pub fn points(&self) -> &[(f64, f64)] {
        &self.0
    }

    fn next_time(&self) -> f64 {
        self.0.last().map_or(FIRST_TIME, |&(time, _)| GROWTH * time)
    }

    /// The count of picks at which the next point is due.
    pub(super) fn next_measuring(&self, watched: &Watched) -> Option<u64> {
        (self.next_time() <= Tick::LAST.time()).then(|| watched.clock().picks_by(self.next_time()))
    }

    pub(super) fn measure(&mut self, watched: &Watched) {
        self.0.push((self.next_time(), density_in_box(watched)));
    }

    pub(super) fn forget_after(&mut self, picks: u64, watched: &Watched) {
        self.0.truncate(self.0.partition_point(|&(time, _)| watched.clock().picks_by(time) <= picks));
    }
}

/// The density of the free sites outside the reservoir's plane, as the averages have it.
pub(super) fn density_in_box(watched: &Watched) -> f64 {
    let crowds = watched.replica.crowds();
    let inside = watched.model().sites_at_reservoir()..crowds.sites();
    let free_sites = inside.clone().filter(|&site| !watched.realisation().is_pinned(site)).count();
    let particles = inside.filter(|&site| crowds.has_free_particle(site)).count();
    particles as f64 / free_sites.max(1) as f64
}
