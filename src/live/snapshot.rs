//! What the window is shown of the watched replica.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::density_trace::DensityTrace;
use super::scene::Scene;
use crate::engine::Displacement;
use crate::error::{Cancel, Result};
use crate::measure::{Class, Clusters, FROZEN_DEPTH, PINNED_DEPTH};
use crate::model::{FreeSites, Model, Realisation};
use crate::run::{GivenSites, Watched};

/// The shade of a pinned particle, in every colouring.
pub const PINNED_SHADE: u8 = 8;
/// The number of shades, with those of holes and of pinned particles.
pub const SHADES: usize = PINNED_SHADE as usize + 1;

/// A way to sort the free particles into a few shades, numbered from 1. Shade 0 is a hole, and the last is frozen.
/// The legend has a name for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Colouring {
    #[default]
    Mobility,
    CageDepth,
    LastHop,
    /// From where the particle was at t = 0. It needs a lattice.
    Distance,
    /// The start, by each particle's chance of having moved.
    Propensity,
}

impl Colouring {
    /// The shade of every site at `time`, which is the watched replica's present. Only the propensity needs `chances`.
    pub fn shades(
        self,
        watched: &Watched,
        classes: &[Class],
        time: f64,
        chances: &[f32],
        cancel: &Cancel,
    ) -> Result<Vec<u8>> {
        let frozen = if self == Self::Mobility { Class::Frozen as u8 } else { 7 };
        let by_depth = |depth: u32| match depth {
            0 => 0,
            FROZEN_DEPTH => frozen,
            PINNED_DEPTH => PINNED_SHADE,
            _ => (1 + depth.next_power_of_two().ilog2() as u8).min(frozen - 1),
        };
        let by_age = |(&class, &last_hop): (&Class, &u64)| match (class, last_hop) {
            (Class::Hole, _) => 0,
            (Class::Frozen, _) => frozen,
            (_, 0) => frozen - 1,
            _ => {
                let age = time - watched.clock().time_after(last_hop);
                1 + [1.0, 1e1, 1e2, 1e3].into_iter().filter(|&bound| age >= bound).count() as u8
            }
        };
        let by_distance = |(site, &class): (usize, &Class)| match class {
            Class::Hole => 0,
            Class::Frozen => frozen,
            _ if watched.hops.last_hop[site] == 0 => frozen - 1,
            _ => {
                let squared = watched.hops.labels[site].displacement.length_squared();
                1 + [64, 16, 4, 1].into_iter().filter(|&bound| squared < bound).count() as u8
            }
        };
        let by_chance = |(&class, &chance): (&Class, &f32)| match class {
            Class::Hole => 0,
            Class::Frozen => frozen,
            _ => 1 + [0.9, 0.7, 0.5, 0.3, 0.1].into_iter().filter(|&bound| chance < bound).count() as u8,
        };
        let mut shades: Vec<u8> = match self {
            Self::Propensity => classes.iter().zip(chances).map(by_chance).collect(),
            Self::Distance => classes.iter().enumerate().map(by_distance).collect(),
            Self::Mobility => classes.iter().map(|&class| class as u8).collect(),
            Self::CageDepth => watched.sample().cage_depths(cancel)?.into_iter().map(by_depth).collect(),
            Self::LastHop => classes.iter().zip(&watched.hops.last_hop).map(by_age).collect(),
        };
        for site in watched.realisation().pinned_sites().filter(|&site| classes[site] != Class::Hole) {
            shades[site] = PINNED_SHADE;
        }
        Ok(shades)
    }
}

/// The particles that clusters are made of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Stuck {
    #[default]
    Frozen,
    NeverMoved,
}

impl Stuck {
    pub fn holds(self, class: Class) -> bool {
        if self == Self::Frozen { class == Class::Frozen } else { class.never_moved() }
    }
}

/// What a snapshot has to hold besides the classes.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Details {
    pub colouring: Colouring,
    pub clusters: Option<Stuck>,
    pub motion: bool,
    /// The time from which "never moved" counts.
    pub wait: f64,
}

/// How the free particles of the watched replica have moved since t = 0.
#[derive(Debug)]
pub struct Motion {
    /// The share of them that has never moved.
    pub persistence: f64,
    pub msd: f64,
    /// For each site; zero at a hole, and everywhere on a random graph.
    pub displacements: Vec<Displacement>,
}

impl Motion {
    pub fn of(watched: &Watched, free: FreeSites) -> Self {
        let crowds = watched.replica.crowds();
        let is_lattice = watched.model().shape().lattice().is_some();
        let mut displacements = vec![Displacement::default(); crowds.sites()];
        let mut unmoved = 0u32;
        for site in (0..crowds.sites()).filter(|&site| crowds.has_free_particle(site)) {
            if watched.hops.last_hop[site] == 0 {
                unmoved += 1;
            } else if is_lattice {
                displacements[site] = watched.hops.labels[site].displacement;
            }
        }
        let squares: u64 = displacements.iter().map(|displacement| displacement.length_squared()).sum();
        let particles = free.particles as f64;
        Self { persistence: f64::from(unmoved) / particles, msd: squares as f64 / particles, displacements }
    }
}

/// What the futures say of the start, beside what the watched run did.
#[derive(Debug)]
pub struct Propensity {
    /// The snapshot's time or, until the futures get there, the last that they have reached.
    pub time: f64,
    /// For each site, the chance that the particle which started there has moved by then.
    pub chances: Vec<f32>,
    pub predictability: Option<f64>,
    /// If not, it is a first map from fewer.
    pub has_all_futures: bool,
    /// For each site, whether that particle did move. It is none until the futures have reached the snapshot's time.
    pub has_moved: Option<Vec<bool>>,
}

/// The watched replica at one moment, with the parameters that it belongs to.
#[derive(Debug)]
pub struct Snapshot {
    /// Rises with each snapshot.
    pub serial: u64,
    pub scene: Scene,
    /// The scene's [`Scene::own_model`].
    pub model: Model,
    pub realisation: Realisation,
    pub free: FreeSites,
    pub time: f64,
    /// The time that was asked for, if this is only a moment on the way there.
    pub heading_for: Option<f64>,
    /// Units of time a second that the automatic pace would have now.
    pub automatic_rate: f64,
    pub details: Details,
    /// With the colouring by propensity, the classes and the shades are those of the start.
    pub propensity: Option<Propensity>,
    pub classes: Vec<Class>,
    pub shades: Vec<u8>,
    /// The number of sites of each shade.
    pub counts: [usize; SHADES],
    pub clusters: Option<Arc<Clusters>>,
    pub motion: Option<Motion>,
    /// The sites that a followed particle has been on, ending where it is.
    pub trail: Vec<usize>,
    /// The site that the followed particle had at t = 0.
    pub followed_start_site: Option<usize>,
    /// The time from which the trail has been recorded.
    pub trail_start_time: f64,
    /// From where to where a particle went, if this is the very moment of a single hop.
    pub hop: Option<[usize; 2]>,
    /// The replica's own overlap with its start, at each measuring time so far.
    pub overlaps: Vec<f64>,
    /// With a reservoir, the replica's own density so far, and now.
    pub densities: DensityTrace,
    pub density_in_box: Option<f64>,
}

impl Snapshot {
    pub fn occupied(&self) -> Vec<bool> {
        self.classes.iter().map(|&class| class != Class::Hole).collect()
    }

    pub fn sites(&self) -> GivenSites {
        GivenSites { occupied: self.occupied(), pinned: self.realisation.pinned_sites().collect() }
    }

    pub fn is_pinned(&self, site: usize) -> bool {
        site < self.classes.len() && self.realisation.is_pinned(site)
    }

    /// The share of the free particles that so many are.
    pub fn share_of_particles(&self, count: usize) -> f64 {
        count as f64 / self.free.particles.max(1) as f64
    }
}
