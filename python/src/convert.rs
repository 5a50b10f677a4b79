//! Between the library's types and Python's. An array crosses as its bytes, in the order of C.

use std::path::Path;

use bytemuck::NoUninit;
use kascope::{Error, Estimate, Graph, Model, Options, Reservoir, Shape};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::calls::to_python;
use crate::memory::check_memory_for_sites;

pub type Bytes<'py> = PyResult<Bound<'py, PyByteArray>>;

/// The keywords of a call, each with its value as text.
pub type Keywords = Vec<(String, String)>;

/// The keywords, laid over any run file.
pub fn options(file: Option<&Path>, keywords: &Keywords) -> Result<Options, Error> {
    let base = file.map_or(Ok(Options::default()), Options::read)?;
    keywords.iter().try_fold(base, |options, (key, value)| options.with(key, value))
}

pub fn to_bytes<'py, T: NoUninit>(py: Python<'py>, values: &[T]) -> Bytes<'py> {
    let bytes: &[u8] = bytemuck::cast_slice(values);
    // Unlike `PyByteArray::new`, this raises MemoryError and does not panic if memory is short.
    PyByteArray::new_with(py, bytes.len(), |room| {
        room.copy_from_slice(bytes);
        Ok(())
    })
}

/// From an array of bool.
pub fn occupations(bytes: &[u8]) -> PyResult<&[bool]> {
    bytemuck::checked::try_cast_slice(bytes).map_err(|_| PyValueError::new_err("a Boolean is neither 0 nor 1"))
}

/// From an array of uint32.
pub fn site_numbers(bytes: &[u8]) -> Result<Vec<usize>, Error> {
    let (numbers, _) = bytes.as_chunks();
    kascope::check_memory((numbers.len() * size_of::<usize>()) as u64, "the list of sites")?;
    Ok(numbers.iter().map(|&number| u32::from_ne_bytes(number) as usize).collect())
}

/// From an array of uint32 with a row for each site.
pub fn graph_of(degree: usize, table: &[u8]) -> Result<Graph, Error> {
    Graph::from_neighbours(degree, &site_numbers(table)?)
}

/// From the text of the flag `--reservoir`.
pub fn reservoir_of(text: Option<&str>) -> PyResult<Option<Reservoir>> {
    text.map(str::parse).transpose().map_err(to_python)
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
    /// L, if all sides are equal.
    side: Option<u32>,
    /// The side along each axis, such as `12x12x24`.
    #[pyo3(item("box"))]
    sides: Option<String>,
    layers: Option<u32>,
    walls: Option<String>,
    wall_kind: Option<&'static str>,
    /// As the flag `--reservoir` takes it.
    reservoir: Option<String>,
    sites: usize,
    degree: usize,
    m: u32,
    seed: u64,
}

impl Description {
    pub fn new(graph: &Graph, model: Option<Model>, neighbour_limit: u32, seed: u64) -> Self {
        let (name, sides, layers) = match model.map(|model| model.shape()) {
            Some(Shape::Cubic { side, layers }) => ("cubic", vec![side; 3], Some(layers)),
            Some(Shape::CubicBox { sides, layers }) => ("cubic", sides.into(), Some(layers)),
            Some(Shape::Square { side, layers }) => ("square", vec![side; 2], Some(layers)),
            Some(Shape::SquareBox { sides, layers }) => ("square", sides.into(), Some(layers)),
            Some(_) => ("rrg", Vec::new(), None),
            None => ("own", Vec::new(), None),
        };
        let walls = model.and_then(|model| model.walls());
        Self {
            graph: name,
            side: sides.first().copied().filter(|first| sides.iter().all(|side| side == first)),
            sides: layers.map(|_| Vec::from_iter(sides.iter().map(u32::to_string)).join("x")),
            layers,
            walls: walls.map(|walls| walls.axes()),
            wall_kind: walls.map(|walls| if walls.are_full() { "full" } else { "empty" }),
            reservoir: model.and_then(|model| model.reservoir()).map(|reservoir| reservoir.to_string()),
            sites: graph.sites(),
            degree: graph.degree(),
            m: neighbour_limit,
            seed,
        }
    }
}

/// A row for each site.
pub fn neighbours<'py>(py: Python<'py>, graph: &Graph) -> Bytes<'py> {
    check_memory_for_sites(graph.sites(), 16 * graph.degree() as u64, "the table of neighbours")?;
    let mut table = Vec::with_capacity(graph.sites() * graph.degree());
    py.detach(|| table.extend((0..graph.sites()).flat_map(|site| graph.neighbours(site)).map(|next| next as i64)));
    to_bytes(py, &table)
}

/// A row for each site of a lattice, and none for another graph.
pub fn positions<'py>(py: Python<'py>, graph: &Graph) -> Bytes<'py> {
    check_memory_for_sites(graph.sites(), 48, "the table of positions")?;
    let positions = (0..graph.sites()).filter_map(|site| graph.position(site));
    let mut table = Vec::with_capacity(graph.sites());
    py.detach(|| table.extend(positions.map(|position| position.map(|at| at as i64))));
    to_bytes(py, &table)
}
