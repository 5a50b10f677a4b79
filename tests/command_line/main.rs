//! The program, run as a user runs it.
#![allow(clippy::unwrap_used)]

mod bad_values;
mod exports;
mod folders;
mod formats;
#[cfg(unix)]
mod interruptions;
mod outputs;
mod program;
mod shards;
#[cfg(unix)]
mod slurm;
