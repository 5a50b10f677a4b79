//! Picks come in blocks, each from its own stream, so any stretch of a run can be drawn without
//! those before it, and a count of picks is all the random state that a checkpoint needs.

use crate::model::HalfBond;

pub const BLOCK_PICKS: usize = 256;
/// Blocks are drawn in groups, one in each lane of a vector.
pub const GROUP_BLOCKS: usize = 4;

/// A bond, named by one of its ends.
pub type Pick = HalfBond;
pub type Block = [Pick; BLOCK_PICKS];
