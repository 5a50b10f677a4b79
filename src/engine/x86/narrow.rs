//! Work on the parts of a batch. It has a module of its own so that the compiler builds it beside the whole words' work.

use super::registers::{Avx2, HalfAvx2};
use crate::engine::Routine;

/// Runs work on words of so many lanes, in the widest registers that are no wider.
#[target_feature(enable = "avx2,bmi2,popcnt")]
pub fn run_narrow<const LANES: usize, R: Routine>(routine: R) -> R::Output {
    if const { LANES >= 4 } { routine.run::<Avx2>() } else { routine.run::<HalfAvx2>() }
}
