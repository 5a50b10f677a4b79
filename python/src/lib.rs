//! `kascope._native`: the public Rust library, in the plainest types that Python has.
//!
//! The Python files beside it check what users give, and turn its lists and bytes into arrays.

mod calls;
mod convert;
mod replicas;
mod runs;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

#[pyfunction]
fn command_line(py: Python, program: PathBuf, arguments: Vec<OsString>) -> u8 {
    py.detach(|| kascope::command_line(&program, &arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::command_line;
    #[pymodule_export]
    use super::replicas::{Batch, Sample};
    #[pymodule_export]
    use super::runs::{bethe, frozen, load, run, sweep};
}
