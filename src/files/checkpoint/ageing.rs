//! The parts of a checkpoint that only a box with a reservoir has.

use std::io::{self, Read};

use super::{ChecksumWriter, impossible, number_up_to, read_plane};
use crate::engine::{BATCH_REPLICAS, Tick, Width};
use crate::measure::{AgeingState, CopyAtWait, Timetable};
use crate::run::Plan;

pub(super) fn write_state(out: &mut ChecksumWriter, plan: &Plan, state: &AgeingState) -> io::Result<()> {
    out.numbers(&[state.readings_done(&plan.model) as u64])?;
    out.numbers(&state.rows)?;
    let copies = state.copies.iter().flat_map(|copy| [&copy.particles, &copy.unmoved]);
    copies.chain(&state.untouched).try_for_each(|plane| out.plane(plane, Width::Whole))
}

/// The state of a batch that is on its way to this tick.
pub(super) fn read_state(
    file: &mut impl Read,
    plan: &Plan,
    timetable: &Timetable,
    tick: Tick,
) -> io::Result<AgeingState> {
    let done = number_up_to(file, timetable.of_tick(tick).len() as u64)? as usize;
    let rows = read_rows(file, plan, done)?;
    let read_copy = |_| Ok(CopyAtWait { particles: read_plane(file, plan)?, unmoved: read_plane(file, plan)? });
    let copies = (0..timetable.waits_passed(tick, done)).map(read_copy).collect::<io::Result<Vec<CopyAtWait>>>()?;
    let untouched = (!copies.is_empty()).then(|| read_plane(file, plan)).transpose()?;
    Ok(AgeingState { rows, copies, untouched })
}

/// The rows of so many readings.
pub(super) fn read_rows(file: &mut impl Read, plan: &Plan, readings: usize) -> io::Result<Vec<u64>> {
    let count = readings.checked_mul(AgeingState::row_length(&plan.model)).ok_or_else(impossible)?;
    (0..count).map(|_| number_up_to(file, (BATCH_REPLICAS * plan.model.sites()) as u64)).collect()
}
