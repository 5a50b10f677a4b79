//! `kascope._native`: the public Rust library, in the plainest types that Python has.
//!
//! The Python files beside it check what users give, and turn its lists and bytes into arrays.

mod batch;
mod calls;
mod convert;
mod ctrl_c;
mod forecast;
mod memory;
mod runs;
mod sample;
mod shared;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

#[pyfunction]
fn command_line(py: Python, program: PathBuf, leading: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| kascope::command_line_through(&program, &leading, &arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::batch::Batch;
    #[pymodule_export]
    use super::command_line;
    #[pymodule_export]
    use super::forecast::forecast;
    #[pymodule_export]
    use super::memory::check_memory;
    #[pymodule_export]
    use super::runs::{bethe, frozen, load, run, sweep};
    #[pymodule_export]
    use super::sample::{Futures, Sample};
}
