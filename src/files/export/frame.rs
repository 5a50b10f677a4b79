//! All that an export says of one replica at one time.

use crate::error::{Cancel, Error, Result};
use crate::measure::{Class, Clusters, FROZEN_DEPTH};
use crate::model::{Lattice, Model};
use crate::run::Watched;

pub struct Frame {
    pub model: Model,
    pub lattice: Lattice,
    pub seed: u64,
    /// Counted from the start of the whole run, which may lie before the sample that was read.
    pub time: f64,
    /// The batch whose picks carry the run on from this frame.
    pub batch: u32,
    /// Each named value for every site.
    pub columns: [(&'static str, Vec<i32>); 4],
    /// In the order of their ids.
    pub particles: Vec<Particle>,
}

pub struct Particle {
    pub site: u32,
    pub id: u32,
    pub displacement: [i32; 3],
}

impl Frame {
    /// Runs the watched replica on to so long after its start.
    pub fn at(watched: &mut Watched, elapsed: f64, cancel: &Cancel) -> Result<Self> {
        let lattice = lattice_of(watched.model())?;
        watched.run_to(watched.clock().picks_by(elapsed), cancel)?;
        let depths = watched.sample().cage_depths(cancel)?;
        let mut classes = watched.classes(&depths.iter().map(|&depth| depth == FROZEN_DEPTH).collect::<Vec<_>>());
        let particles = add_past(watched, &mut classes);
        let ranks = |is_member: fn(Class) -> bool| {
            let clusters = Clusters::find(watched.graph(), |site| is_member(classes[site]), cancel)?;
            Ok(clusters.rank_of_site.into_iter().map(u32::cast_signed).collect())
        };
        let columns = [
            ("class", classes.iter().map(|&class| class as i32).collect()),
            // The depth of a frozen particle becomes −1.
            ("cage_depth", depths.into_iter().map(u32::cast_signed).collect()),
            ("cluster", ranks(|class| class == Class::Frozen)?),
            ("never_moved_cluster", ranks(Class::never_moved)?),
        ];
        let time = watched.clock().time_in_run(elapsed);
        // A start at t = 0 has the picks of batch 0 in every release, whichever replica it was drawn as.
        let batch = if time == 0.0 { watched.past().batch } else { watched.batch() };
        Ok(Self { model: *watched.model(), lattice, seed: watched.seed(), time, batch, columns, particles })
    }
}

/// The particles, with the ids that they came with and their displacements over the whole run. Those
/// that moved before the watched replica's start lose the class "never moved".
fn add_past(watched: &Watched, classes: &mut [Class]) -> Vec<Particle> {
    let past = watched.past();
    let mut particles = Vec::with_capacity(watched.model().particles());
    for (site, class) in classes.iter_mut().enumerate().filter(|(_, class)| **class != Class::Hole) {
        let label = watched.hops.labels[site];
        let index = label.id as usize - 1;
        if *class == Class::NeverMoved && past.has_moved.get(index) == Some(&true) {
            *class = Class::Blocked;
        }
        let before = past.displacements.get(index).copied().unwrap_or_default();
        let since = label.displacement.components();
        particles.push(Particle {
            site: site as u32,
            id: past.ids.get(index).copied().unwrap_or(label.id),
            displacement: [0, 1, 2].map(|axis| before[axis] + since[axis]),
        });
    }
    particles.sort_unstable_by_key(|particle| particle.id);
    particles
}

pub fn lattice_of(model: &Model) -> Result<Lattice> {
    model.shape().lattice().ok_or_else(|| {
        Error::input("a random graph's sites have no positions to export; use a cubic or square lattice")
    })
}
