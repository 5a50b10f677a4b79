//! What passes between the window and workers that share no memory with it.
//!
//! A batch gives the same numbers wherever it is worked on, and a report says which it is of. So
//! orders can be repeated, and reports can be late or lost.

use std::io::{self, Cursor};

use super::culling::Culled;
use crate::engine::BATCH_REPLICAS;
use crate::error::{Error, Result};
use crate::files::checkpoint;
use crate::measure::Census;
use crate::run::Run;

/// The first byte of a message.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Advance,
    Cull,
}

impl Task {
    pub fn of(message: &[u8]) -> Self {
        if message.first() == Some(&(Self::Cull as u8)) { Self::Cull } else { Self::Advance }
    }

    /// The checkpoint of a run that has one batch. In an order the batch is new, and in a report of
    /// advancing it has its sums so far.
    pub fn message(self, run: &Run) -> Result<Vec<u8>> {
        let mut bytes = vec![self as u8];
        checkpoint::write_to(&mut bytes, run).map_err(garbled)?;
        Ok(bytes)
    }
}

pub fn run_in(message: &[u8]) -> Result<Run> {
    checkpoint::read_run(&mut Cursor::new(message.get(1..).unwrap_or_default())).map_err(garbled)
}

/// The order again, and then what was found.
pub fn report_of_culling(order: &[u8], Culled { census, thumbnail }: &Culled) -> Vec<u8> {
    let frozen = census.frozen.iter().chain(&census.floors).map(|&count| u64::from(count));
    let words = thumbnail.iter().flat_map(|words| words.as_flattened()).copied();
    let numbers = [census.mobile].into_iter().chain(frozen).chain(words);
    order.iter().copied().chain(numbers.flat_map(u64::to_le_bytes)).collect()
}

/// None if the report is of another order.
pub fn culled_in(report: &[u8], order: &[u8]) -> Option<Culled> {
    let (numbers, _) = report.strip_prefix(order)?.as_chunks();
    let numbers = Vec::from_iter(numbers.iter().copied().map(u64::from_le_bytes));
    let (&mobile, numbers) = numbers.split_first()?;
    let (frozen, numbers) = numbers.split_at_checked(BATCH_REPLICAS)?;
    let (floors, words) = numbers.split_at_checked(BATCH_REPLICAS)?;
    let [frozen, floors] = [frozen, floors].map(|numbers| numbers.iter().map(|&number| number as u32).collect());
    let census = Census { frozen, floors, mobile };
    let (occupied, left) = words.split_at(words.len() / 2);
    Some(Culled { census, thumbnail: [occupied, left].map(|lanes| lanes.as_chunks().0.to_vec()) })
}

fn garbled(cause: io::Error) -> Error {
    Error::failed(format!("a message to or from a worker is garbled: {cause}"))
}
