//! The futures of the watched sample: its own C(t), and its map of propensities at every measuring time.

use std::sync::Arc;
use std::time::Duration;

use super::scene::Scene;
use super::snapshot::Propensity;
use crate::engine::{Kernel, Tick};
use crate::error::{Cancel, Result};
use crate::fit::Resampled;
use crate::model::{Graph, Model};
use crate::platform::ABILITIES;
use crate::run::{FutureGroup, FutureStart, FutureSums, Machine, Plan, Relaxation, relaxation};

/// As many as `kascope futures` has by default, so the numbers are the same. All of them are in memory at once.
pub const ALL_BATCHES: u32 = 8;
/// A batch takes 128 bytes a site. The graph, the maps and the sums of one time take under 200.
const BYTES_A_SITE_AND_BATCH: u64 = 128;
const OTHER_BYTES_A_SITE: u64 = 200;

/// Whether the window offers futures on a graph of this size.
pub fn has_room_for_futures(model: &Model) -> bool {
    model.sites() <= ABILITIES.most_sites_with_futures
}

/// The futures of a scene's start, as far as they have got.
#[derive(Debug, Clone)]
pub struct SampleFutures {
    pub scene: Scene,
    /// The time and C, at each tick so far.
    pub curve: Vec<(f64, Resampled)>,
    pub relaxation: Relaxation,
    /// One for each of those ticks.
    maps: Vec<Arc<TickMap>>,
}

#[derive(Debug)]
struct TickMap {
    /// For each site, in 255ths.
    propensities: Vec<u8>,
    predictability: Option<f64>,
    has_all_batches: bool,
}

/// The scene decides every number, so futures differ only in how far they have got.
impl PartialEq for SampleFutures {
    fn eq(&self, other: &Self) -> bool {
        let complete = |futures: &Self| futures.maps.partition_point(|map| map.has_all_batches);
        self.ticks() == other.ticks() && complete(self) == complete(other) && self.scene == other.scene
    }
}

impl SampleFutures {
    /// The number of measuring times that have a map.
    pub fn ticks(&self) -> usize {
        self.maps.len()
    }

    /// These futures, and past their end the `fewer` of the same start, if those have got further.
    pub fn continued_by(&self, fewer: &Self) -> Self {
        let mut joined = self.clone();
        joined.curve.extend(fewer.curve.iter().skip(self.ticks()).cloned());
        joined.maps.extend(fewer.maps.iter().skip(self.ticks()).cloned());
        if fewer.ticks() > self.ticks() && !matches!(self.relaxation, Relaxation::At(_)) {
            joined.relaxation = fewer.relaxation;
        }
        joined
    }

    /// The last time that has a map.
    pub fn reached(&self) -> f64 {
        self.curve.last().map_or(0.0, |&(time, _)| time)
    }

    /// The map at a time that they have reached, interpolated between the ticks. It does not say who did move.
    pub fn map_at(&self, time: f64) -> Option<Propensity> {
        let next = self.curve.partition_point(|&(measured, _)| measured < time);
        let later = self.maps.get(next)?;
        // Before the first tick comes t = 0, at which nothing has moved.
        let earlier = next.checked_sub(1).map(|tick| &self.maps[tick]);
        let began = next.checked_sub(1).map_or(0.0, |tick| self.curve[tick].0);
        let share = (time - began) / (self.curve[next].0 - began);
        let between = |before: f64, after: f64| before + share * (after - before);
        let chance = |site: usize| {
            let before = earlier.map_or(0, |map| map.propensities[site]);
            (between(before.into(), later.propensities[site].into()) / 255.0) as f32
        };
        let both = earlier.and_then(|map| map.predictability).zip(later.predictability);
        Some(Propensity {
            time,
            chances: (0..later.propensities.len()).map(chance).collect(),
            predictability: both.map(|(before, after)| between(before, after)),
            has_all_futures: later.has_all_batches,
            has_moved: None,
        })
    }
}

/// Takes some batches through the measuring times together, so that each map is complete when it is shown.
pub struct FutureMapper {
    start: FutureStart,
    batches: u32,
    group: FutureGroup,
    machine: Machine,
    futures: SampleFutures,
}

impl FutureMapper {
    pub fn new(scene: &Scene, batches: u32, cancel: &Cancel) -> Result<Self> {
        Machine::check_room(&scene.model, u64::from(batches) * BYTES_A_SITE_AND_BATCH + OTHER_BYTES_A_SITE)?;
        let graph = Arc::new(Graph::build(&scene.model, scene.seed, cancel)?);
        let start = FutureStart::of(&scene.start(&graph, cancel)?, cancel)?;
        let machine = Machine::new(Kernel::best(), None, &[Plan { batches, ..Plan::new(start.model) }])?;
        let futures = SampleFutures {
            scene: scene.first_run(),
            curve: Vec::new(),
            relaxation: relaxation(&[], &start.frozen),
            maps: Vec::new(),
        };
        Ok(Self { group: FutureGroup::new(&start, 0..batches, cancel)?, start, batches, machine, futures })
    }

    pub fn futures(&self) -> &SampleFutures {
        &self.futures
    }

    /// Works towards the next measuring time for about so long, and maps it if it gets there.
    pub fn advance(&mut self, longest: Duration, cancel: &Cancel) -> Result<()> {
        let Self { start, batches, group, machine, futures } = self;
        let time = Tick::at(futures.maps.len()).time();
        if group.advance(time, machine, longest, cancel)? > 0 {
            return Ok(());
        }
        let mut sums = FutureSums::new(time, start.model.sites());
        group.add_to(&mut sums, start, machine);
        let in_255ths =
            |(site, &here): (usize, &bool)| u8::from(here) * (255.0 * sums.propensity(site).value).round() as u8;
        futures.maps.push(Arc::new(TickMap {
            propensities: start.occupied.iter().enumerate().map(in_255ths).collect(),
            predictability: sums.predictability(start.model.particles()),
            has_all_batches: *batches == ALL_BATCHES,
        }));
        futures.curve.push((time, sums.correlation(&start.model)));
        futures.relaxation = relaxation(&futures.curve, &start.frozen);
        Ok(())
    }

    /// Whether C is worth following further, as the averages would follow it, and whether that is quick enough.
    pub fn has_more_of_the_curve(&self) -> bool {
        // A page does this work within its frames.
        let most_picks = if ABILITIES.has_threads { 4e9 } else { 1e8 };
        let affordable = most_picks / f64::from(self.batches) / (self.start.model.sites() as f64 / 2.0);
        let t_star = if let Relaxation::At(time) = self.futures.relaxation { Some(time.value) } else { None };
        let end = self.start.frozen.useful_end(t_star).unwrap_or(Plan::TIME_LIMIT.time());
        self.futures
            .curve
            .last()
            .is_none_or(|(time, correlation)| correlation.value >= Plan::RELAXED_BELOW && *time < end.min(affordable))
    }
}
