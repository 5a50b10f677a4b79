//! Culling: removing every mobile particle, again and again. What is left is frozen.

mod batch;
mod floor;
#[cfg(any(feature = "gui", test))]
mod replica;

pub use floor::FLOOR_UNIT;

use super::{FROZEN_DEPTH, SampleView, count_in_each_replica};
use crate::engine::{BATCH_REPLICAS, Kernel, Plane, Word};
use crate::error::{Cancel, Result};
use crate::model::{Graph, Model};

/// What culling finds in some replicas.
#[derive(Debug, Clone, PartialEq, Eq)]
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
        let depths = self.cage_depths(cancel)?;
        let occupied = Vec::from_iter(depths.iter().map(|&depth| u64::from(depth != 0)));
        let frozen = Vec::from_iter(depths.iter().map(|&depth| u64::from(depth == FROZEN_DEPTH)));
        let frozen_count = frozen.iter().sum::<u64>() as u32;
        let mobile = depths.iter().filter(|&&depth| depth == 1).count() as u64;
        let floors = floor::floors(self.graph, model, &occupied, frozen, cancel)?;
        Ok(Census { frozen: vec![frozen_count], floors: vec![floors[0]], mobile })
    }
}
