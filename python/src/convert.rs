//! Between the library's types and Python's. An array crosses as its bytes, in the order of C.

use std::path::Path;

use bytemuck::NoUninit;
use kascope::{Error, Estimate, Graph, Model, Options, Shape};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

/// The keywords of a call, each with its value as text.
pub type Keywords = Vec<(String, String)>;

/// The keywords, laid over any run file.
pub fn options(file: Option<&Path>, keywords: &Keywords) -> Result<Options, Error> {
    let base = file.map_or(Ok(Options::default()), Options::read)?;
    keywords.iter().try_fold(base, |options, (key, value)| options.with(key, value))
}

pub fn to_bytes<'py, T: NoUninit>(py: Python<'py>, values: &[T]) -> PyResult<Bound<'py, PyByteArray>> {
    let bytes: &[u8] = bytemuck::cast_slice(values);
    // Unlike `PyByteArray::new`, this raises MemoryError and does not panic if memory is short.
    PyByteArray::new_with(py, bytes.len(), |room| {
        room.copy_from_slice(bytes);
        Ok(())
    })
}

/// From an array of bool.
pub fn occupations(bytes: &[u8]) -> Vec<bool> {
    bytes.iter().map(|&byte| byte != 0).collect()
}

/// From an array of uint32.
pub fn site_numbers(bytes: &[u8]) -> Vec<usize> {
    bytes.as_chunks().0.iter().map(|&number| u32::from_ne_bytes(number) as usize).collect()
}

/// The value and the error, with NaN for what is missing.
pub fn value_and_error(estimate: Option<Estimate>) -> [f64; 2] {
    estimate.map_or([f64::NAN; 2], |found| [found.value, found.error.unwrap_or(f64::NAN)])
}

/// What Python needs to know of the graph and the rule of a sample or a batch.
#[derive(IntoPyObject)]
pub struct Description {
    /// `own` for a graph from a table.
    graph: &'static str,
    side: Option<u32>,
    layers: Option<u32>,
    sites: usize,
    degree: usize,
    m: u32,
    seed: u64,
}

impl Description {
    pub fn new(graph: &Graph, model: Option<Model>, neighbour_limit: u32, seed: u64) -> Self {
        let (name, side, layers) = match model.map(|model| model.shape()) {
            Some(Shape::Cubic { side, layers }) => ("cubic", Some(side), Some(layers)),
            Some(Shape::Square { side, layers }) => ("square", Some(side), Some(layers)),
            Some(_) => ("rrg", None, None),
            None => ("own", None, None),
        };
        Self { graph: name, side, layers, sites: graph.sites(), degree: graph.degree(), m: neighbour_limit, seed }
    }
}

/// A row for each site.
pub fn neighbours(graph: &Graph) -> Vec<i64> {
    (0..graph.sites()).flat_map(|site| graph.neighbours(site)).map(|next| next as i64).collect()
}

/// A row for each site of a lattice, and none for another graph.
pub fn positions(graph: &Graph) -> Vec<[i64; 3]> {
    (0..graph.sites()).filter_map(|site| graph.position(site)).map(|position| position.map(|at| at as i64)).collect()
}
