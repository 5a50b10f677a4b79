//! Culling: removing every mobile particle, again and again. What is left is frozen.

mod batch;
mod floor;
#[cfg(any(feature = "gui", test))]
mod replica;
mod rounds;

pub use floor::FLOOR_UNIT;
use serde::{Deserialize, Serialize};

use super::{FROZEN_DEPTH, SampleView, count_in_each_replica};
use crate::engine::{BATCH_REPLICAS, Kernel, Plane, Word};
use crate::error::{Cancel, Result};
use crate::model::{Graph, Model};

/// What culling finds in some replicas.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Census {
    /// In each replica, the number of particles that survive culling.
    pub frozen: Vec<u32>,
    /// For each replica, the floor of C, as a multiple of [`FLOOR_UNIT`].
    pub floors: Vec<u32>,
    /// In all replicas together, the number of particles with an allowed hop now.
    pub mobile: u64,
}

/// Leaves only the frozen particles of a batch in `words`.
///
/// The floors need the batch as it was, which `refill` makes again if they can be above 0. Keeping a
/// copy instead would take more memory than the run does.
pub fn cull(
    kernel: Kernel,
    graph: &Graph,
    model: &Model,
    words: &mut [Word],
    refill: impl FnOnce() -> Result<Plane>,
    cancel: &Cancel,
) -> Result<Census> {
    let mobile = batch::remove_mobile_particles(kernel, graph, model.neighbour_limit(), words, cancel)?;
    census_after_culling(kernel, graph, model, words, mobile, refill, cancel)
}

/// The same as [`cull`], and the number of particles of all replicas that each round removes. It takes several
/// times as long.
pub fn cull_in_rounds(
    kernel: Kernel,
    graph: &Graph,
    model: &Model,
    words: &mut [Word],
    refill: impl FnOnce() -> Result<Plane>,
    cancel: &Cancel,
) -> Result<(Census, Vec<u64>)> {
    let removed_by_round = rounds::remove_in_rounds(kernel, graph, model.neighbour_limit(), words, cancel)?;
    let mobile = removed_by_round.first().copied().unwrap_or(0);
    Ok((census_after_culling(kernel, graph, model, words, mobile, refill, cancel)?, removed_by_round))
}

fn census_after_culling(
    kernel: Kernel,
    graph: &Graph,
    model: &Model,
    words: &[Word],
    mobile: u64,
    refill: impl FnOnce() -> Result<Plane>,
    cancel: &Cancel,
) -> Result<Census> {
    let frozen = count_in_each_replica(kernel, words);
    let mut floors = vec![0; BATCH_REPLICAS];
    if frozen.iter().any(|&count| count > 0) || !graph.is_connected() {
        let start = refill()?;
        for (lane, floors) in floors.chunks_mut(64).enumerate() {
            let of_lane = |plane: &[Word]| Vec::from_iter(plane.iter().map(|word| word[lane]));
            floors.copy_from_slice(&floor::floors(graph, model, &of_lane(&start), of_lane(words), cancel)?);
        }
    }
    Ok(Census { frozen, floors, mobile })
}

impl SampleView<'_> {
    /// The census of this replica alone.
    pub fn census(&self, model: &Model, cancel: &Cancel) -> Result<Census> {
        Ok(self.census_and_rounds(model, cancel)?.0)
    }

    /// The census, and the number of particles that each round of culling removes.
    pub fn census_and_rounds(&self, model: &Model, cancel: &Cancel) -> Result<(Census, Vec<u64>)> {
        let depths = self.cage_depths(cancel)?;
        let mut removed_by_round = Vec::new();
        for &depth in depths.iter().filter(|&&depth| depth != 0 && depth != FROZEN_DEPTH) {
            removed_by_round.resize(removed_by_round.len().max(depth as usize), 0);
            removed_by_round[depth as usize - 1] += 1;
        }
        let occupied = Vec::from_iter(depths.iter().map(|&depth| u64::from(depth != 0)));
        let frozen = Vec::from_iter(depths.iter().map(|&depth| u64::from(depth == FROZEN_DEPTH)));
        let frozen_count = frozen.iter().sum::<u64>() as u32;
        let mobile = removed_by_round.first().copied().unwrap_or(0);
        let floors = floor::floors(self.graph, model, &occupied, frozen, cancel)?;
        Ok((Census { frozen: vec![frozen_count], floors: vec![floors[0]], mobile }, removed_by_round))
    }
}
