//! One scene, played forwards and wound back.

use std::sync::Arc;
use std::time::Instant;

use super::timeline::Timeline;
use super::{Colouring, Details, Pace, Scene, Snapshot, Stuck};
use crate::engine::{BATCH_REPLICAS, Tick, Wiring};
use crate::error::{Cancel, Result};
use crate::measure::{Class, Clusters, FROZEN_DEPTH, Tracer};
use crate::model::Model;
use crate::run::{Origin, Watched};

pub struct Player {
    scene: Scene,
    wiring: Arc<Wiring>,
    watched: Watched,
    time: f64,
    timeline: Timeline,
    frozen: Vec<bool>,
    frozen_clusters: Option<Arc<Clusters>>,
    /// The watched replica at t = 0, and its overlap with that at each tick so far. Neither is
    /// known of a replica that was taken up in mid-run, whose hops were not traced either.
    history: Option<(Vec<bool>, Vec<f64>)>,
    /// When an overlap was first seen below 1/e.
    relaxed: Option<f64>,
    /// Whether the other replicas of the batch are at the same time as the watched one.
    in_step: bool,
    hop: Option<[usize; 2]>,
}

impl Player {
    /// `wiring` is the scene's.
    pub fn new(scene: Scene, wiring: Arc<Wiring>, cancel: &Cancel) -> Result<Self> {
        let watched = scene.start(&wiring, cancel)?;
        let mut timeline = Timeline::new(scene.model.sites());
        timeline.note(&watched);
        let (frozen, history) = (frozen_sites(&watched, cancel)?, Some((watched.occupied(), Vec::new())));
        let (frozen_clusters, relaxed, hop) = (None, None, None);
        Ok(Self {
            scene,
            wiring,
            watched,
            time: 0.0,
            timeline,
            frozen,
            frozen_clusters,
            history,
            relaxed,
            in_step: true,
            hop,
        })
    }

    pub fn model(&self) -> &Model {
        &self.scene.model
    }

    pub fn time(&self) -> f64 {
        self.time
    }

    pub fn rate(&self, pace: Pace) -> f64 {
        pace.rate(self.time, self.relaxed)
    }

    /// Its graph, if another scene has the same.
    pub fn wiring_for(&self, scene: &Scene) -> Option<Arc<Wiring>> {
        let is_same = (self.scene.model.shape(), self.scene.seed) == (scene.model.shape(), scene.seed);
        is_same.then(|| Arc::clone(&self.wiring))
    }

    /// Turns to another replica of the same batch at no cost, if the scene is that.
    pub fn switch_to(&mut self, scene: &Scene, cancel: &Cancel) -> Result<bool> {
        let (&Origin::Replica(old), &Origin::Replica(new)) = (&self.scene.origin, &scene.origin) else {
            return Ok(false);
        };
        let batch = |scene: &Scene, replica: usize| (scene.model, scene.seed, replica / BATCH_REPLICAS);
        if !self.in_step || self.time == 0.0 || batch(&self.scene, old) != batch(scene, new) {
            return Ok(false);
        }
        self.watched.tracer = Tracer::new(new % BATCH_REPLICAS, scene.model.sites());
        (self.scene, self.timeline) = (scene.clone(), Timeline::new(scene.model.sites()));
        (self.history, self.frozen_clusters, self.hop) = (None, None, None);
        self.frozen = frozen_sites(&self.watched, cancel)?;
        Ok(true)
    }

    /// Whether it has to start again to give these details.
    pub fn lacks(&self, details: Details) -> bool {
        details.colouring == Colouring::LastHop && self.history.is_none()
    }

    pub fn restart(&mut self, cancel: &Cancel) -> Result<()> {
        *self = Self::new(self.scene.clone(), Arc::clone(&self.wiring), cancel)?;
        Ok(())
    }

    /// Goes to `time`, in either direction, or as near as it gets by the deadline. Returns whether
    /// it is there.
    pub fn go_to(&mut self, time: f64, deadline: Instant, cancel: &Cancel) -> Result<bool> {
        let time = time.clamp(0.0, Tick::LAST.time());
        let target = self.watched.clock().picks_by(time);
        let jumped = self.timeline.jump_towards(target, &mut self.watched);
        self.in_step &= !jumped;
        if self.watched.batch.picks() > target {
            self.restart(cancel)?;
        }
        self.hop = None;
        while self.watched.batch.picks() < target {
            self.stride_towards(target);
            if self.watched.batch.picks() < target && Instant::now() >= deadline {
                self.time = self.watched.batch.time();
                return Ok(false);
            }
        }
        self.time = time;
        Ok(true)
    }

    /// Makes picks one by one until the watched replica hops, or the deadline. Returns whether it
    /// has hopped or never will.
    pub fn hop(&mut self, deadline: Instant) -> bool {
        let (before, end) = (self.watched.tracer.latest, self.watched.clock().picks_at(Tick::LAST));
        if !self.watched.classes(&self.frozen).contains(&Class::Mobile) {
            return true;
        }
        self.hop = None;
        while self.hop.is_none() && self.watched.batch.picks() < end {
            self.stride_towards(self.watched.batch.picks() + 1);
            self.time = self.watched.batch.time();
            if let Some((_, [a, b])) = self.watched.tracer.latest.filter(|&latest| Some(latest) != before) {
                self.hop = Some(if self.watched.holds(b) { [a, b] } else { [b, a] });
            } else if self.watched.batch.picks().is_multiple_of(1024) && Instant::now() >= deadline {
                return false;
            }
        }
        true
    }

    /// Follows the particle on this site, if there is one, and no other.
    pub fn follow(&mut self, site: Option<usize>) {
        let sites = self.scene.model.sites();
        self.watched.tracer.trail = site.into_iter().filter(|&site| site < sites && self.watched.holds(site)).collect();
    }

    /// A stride that stops at the next measuring time, if the overlap there is not yet known.
    fn stride_towards(&mut self, target: u64) {
        let Self { watched, history, .. } = self;
        let next = |overlaps: &[f64], watched: &Watched| {
            (overlaps.len() <= Tick::LAST.index()).then(|| watched.clock().picks_at(Tick::at(overlaps.len())))
        };
        let stop = history.as_ref().and_then(|(_, overlaps)| next(overlaps, watched));
        watched.stride_towards(target.min(stop.unwrap_or(target)));
        while let Some((start, overlaps)) = history
            && next(overlaps, watched) == Some(watched.batch.picks())
        {
            let shared = start.iter().enumerate().filter(|&(site, &held)| held && watched.holds(site)).count();
            let overlap = watched.model().overlap(shared as f64);
            if overlap < (-1f64).exp() {
                self.relaxed.get_or_insert(Tick::at(overlaps.len()).time());
            }
            overlaps.push(overlap);
        }
        self.timeline.note(watched);
    }

    pub fn snapshot(&mut self, serial: u64, details: Details, cancel: &Cancel) -> Result<Snapshot> {
        let classes = self.watched.classes(&self.frozen);
        let shades = details.colouring.shades(&self.watched, &classes, self.time, cancel)?;
        let mut counts = [0; 8];
        shades.iter().for_each(|&shade| counts[usize::from(shade)] += 1);
        let find = |stuck: Stuck| Clusters::find(self.wiring.graph(), |site| stuck.holds(classes[site]), cancel);
        let clusters = match (details.clusters, &self.frozen_clusters) {
            (None, _) => None,
            (Some(Stuck::Frozen), Some(known)) => Some(Arc::clone(known)),
            (Some(stuck), _) => Some(Arc::new(find(stuck)?)),
        };
        if details.clusters == Some(Stuck::Frozen) {
            self.frozen_clusters.clone_from(&clusters);
        }
        Ok(Snapshot {
            serial,
            scene: self.scene.clone(),
            model: *self.watched.model(),
            wiring: Arc::clone(&self.wiring),
            time: self.time,
            automatic_rate: self.rate(Pace::Auto),
            details,
            classes,
            shades,
            counts,
            clusters,
            trail: self.watched.tracer.trail.iter().copied().collect(),
            hop: self.hop,
            overlaps: self.history.as_ref().map(|(_, overlaps)| overlaps.clone()).unwrap_or_default(),
        })
    }
}

fn frozen_sites(watched: &Watched, cancel: &Cancel) -> Result<Vec<bool>> {
    Ok(watched.cage_depths(cancel)?.into_iter().map(|depth| depth == FROZEN_DEPTH).collect())
}
