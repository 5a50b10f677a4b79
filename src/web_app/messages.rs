//! What passes between the page and its workers, and its form as bytes.
//!
//! A batch gives the same numbers wherever it is worked on, and a report names its batch. So tasks
//! can be repeated, and reports can be late or lost.

use std::io::Cursor;

use crate::engine::BATCH_REPLICAS;
use crate::error::{Error, Result};
use crate::files::checkpoint;
use crate::live::backend::CulledBatch;
use crate::measure::Census;
use crate::run::{Plan, Run, Shard};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Task {
    pub kind: TaskKind,
    pub plan: Plan,
    pub batch: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TaskKind {
    Advance,
    Cull,
}

pub enum Report {
    /// A run of one batch, with its sums so far and without its replicas.
    Advanced(Run),
    Culled(Task, CulledBatch),
}

impl Task {
    pub fn shard(&self) -> Result<Shard> {
        Shard::new(self.batch, self.plan.batches)
    }

    /// Whether a worker that had the `earlier` task has kept something for this one: its batch or, for culling, a graph.
    pub fn continues(&self, earlier: &Self) -> bool {
        let is_same_batch = self.batch == earlier.batch && self.plan.is_same_run(&earlier.plan);
        self.kind == earlier.kind && (self.kind == TaskKind::Cull || is_same_batch)
    }

    pub fn to_bytes(self) -> Result<Vec<u8>> {
        encode(self.kind, &[], &Run::new(self.plan, self.shard()?))
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        decode(bytes).map(|(task, ..)| task)
    }
}

impl Report {
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        match self {
            Self::Advanced(run) => encode(TaskKind::Advance, &[], run),
            Self::Culled(task, culled) => encode(task.kind, &numbers_of(culled), &Run::new(task.plan, task.shard()?)),
        }
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (task, numbers, run) = decode(bytes)?;
        Ok(match task.kind {
            TaskKind::Advance => Self::Advanced(run),
            TaskKind::Cull => Self::Culled(task, culled_from(&numbers).ok_or_else(|| garbled("it is cut short"))?),
        })
    }
}

fn numbers_of(CulledBatch { census, thumbnail }: &CulledBatch) -> Vec<u64> {
    let Census { frozen, floors, mobile } = census;
    let counts = frozen.iter().chain(floors).map(|&count| u64::from(count));
    let words = thumbnail.iter().flat_map(|words| words.as_flattened()).copied();
    [*mobile].into_iter().chain(counts).chain(words).collect()
}

fn culled_from(numbers: &[u64]) -> Option<CulledBatch> {
    let (&[mobile], numbers) = numbers.split_first_chunk()?;
    let (frozen, numbers) = numbers.split_at_checked(BATCH_REPLICAS)?;
    let (floors, words) = numbers.split_at_checked(BATCH_REPLICAS)?;
    let counts = |numbers: &[u64]| numbers.iter().map(|&number| number as u32).collect();
    let census = Census { frozen: counts(frozen), floors: counts(floors), mobile };
    let (occupied, left) = words.split_at(words.len() / 2);
    Some(CulledBatch { census, thumbnail: [occupied, left].map(|lanes| lanes.as_chunks().0.to_vec()) })
}

/// A message is its kind, a count, that many numbers, and the checkpoint of a run of one batch.
fn encode(kind: TaskKind, numbers: &[u64], run: &Run) -> Result<Vec<u8>> {
    let head = [kind as u64, numbers.len() as u64];
    let mut bytes = Vec::from_iter(head.iter().chain(numbers).flat_map(|number| number.to_le_bytes()));
    checkpoint::write_to(&mut bytes, run).map_err(garbled)?;
    Ok(bytes)
}

fn decode(bytes: &[u8]) -> Result<(Task, Vec<u64>, Run)> {
    let mut numbers = bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes);
    let kind = if numbers.next() == Some(TaskKind::Cull as u64) { TaskKind::Cull } else { TaskKind::Advance };
    let count = numbers.next().unwrap_or(0) as usize;
    let numbers = Vec::from_iter(numbers.take(count));
    let checkpoint = bytes.get(size_of::<u64>() * (2 + numbers.len())..).unwrap_or_default();
    let run = checkpoint::read_run(&mut Cursor::new(checkpoint)).map_err(garbled)?;
    let batch = run.batches().first().ok_or_else(|| garbled("it has no batch"))?.number;
    Ok((Task { kind, plan: *run.plan(), batch }, numbers, run))
}

fn garbled(cause: impl std::fmt::Display) -> Error {
    Error::failed(format!("a message to or from a worker is garbled: {cause}"))
}
