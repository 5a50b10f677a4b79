//! The program, run as a user runs it.
#![allow(clippy::unwrap_used)]

mod ageing;
mod bad_values;
#[cfg(unix)]
mod checkpoint;
mod confined;
mod ends;
mod exports;
#[cfg(unix)]
mod extensions;
mod fits;
mod folders;
mod forecasts;
mod formats;
mod frozen;
mod futures;
#[cfg(unix)]
mod interruptions;
mod library;
mod lists;
#[cfg(target_os = "linux")]
mod memory;
mod outputs;
mod ownership;
mod program;
mod shards;
mod shards_by_cost;
#[cfg(unix)]
mod slurm;
mod states;
mod tracers;
#[cfg(feature = "gui")]
mod worksheets;
