//! Samples and batches.

use std::path::PathBuf;

use kascope::{Graph, Shape};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::calls::{call_of_size, long_call, to_python};
use crate::convert::{
    Description, Keywords, neighbours, occupations, options, positions, site_numbers, to_bytes, value_and_error,
};

type Bytes<'py> = PyResult<Bound<'py, PyByteArray>>;

/// The mean number of picks in so much time.
fn picks(graph: &Graph, time: f64) -> f64 {
    graph.sites() as f64 * time / 2.0
}

#[pyclass(module = "kascope._native")]
pub struct Sample(kascope::Sample);

impl Sample {
    fn sites(&self) -> f64 {
        self.0.graph().sites() as f64
    }
}

#[pymethods]
impl Sample {
    #[staticmethod]
    fn of_model(py: Python, keywords: Keywords, replica: usize) -> PyResult<Self> {
        let plan = options(None, &keywords).and_then(|options| options.plan()).map_err(to_python)?;
        long_call(py, None, |control| kascope::Sample::new(plan.model(), plan.seed(), replica, control).map(Self))
    }

    #[staticmethod]
    fn from_sites(
        py: Python,
        dimensions: usize,
        side: u32,
        occupied: &[u8],
        neighbour_limit: u32,
        seed: u64,
    ) -> PyResult<Self> {
        let shape = if dimensions == 2 { Shape::Square { side, layers: 1 } } else { Shape::Cubic { side, layers: 1 } };
        long_call(py, None, |control| {
            kascope::Sample::from_sites(shape, &occupations(occupied), neighbour_limit, seed, control).map(Self)
        })
    }

    #[staticmethod]
    fn from_graph(
        py: Python,
        degree: usize,
        table: &[u8],
        occupied: &[u8],
        neighbour_limit: u32,
        seed: u64,
    ) -> PyResult<Self> {
        long_call(py, None, |control| {
            let graph = Graph::from_neighbours(degree, &site_numbers(table))?;
            kascope::Sample::from_graph(graph, &occupations(occupied), neighbour_limit, seed, control).map(Self)
        })
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, keywords: Keywords) -> PyResult<Self> {
        long_call(py, None, |control| kascope::Sample::read(&path, &options(None, &keywords)?, control).map(Self))
    }

    #[staticmethod]
    fn from_json(py: Python, text: &str) -> PyResult<Self> {
        long_call(py, None, |control| kascope::Sample::from_json(text, control).map(Self))
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| self.0.to_json())
    }

    fn advance(&mut self, py: Python, time: f64) -> PyResult<()> {
        call_of_size(py, picks(self.0.graph(), time), |control| self.0.advance(time, control))
    }

    fn time(&self) -> f64 {
        self.0.time()
    }

    fn description(&self) -> Description {
        Description::new(self.0.graph(), self.0.model(), self.0.neighbour_limit(), self.0.seed())
    }

    fn neighbours<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        to_bytes(py, &py.detach(|| neighbours(self.0.graph())))
    }

    fn positions<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        to_bytes(py, &py.detach(|| positions(self.0.graph())))
    }

    fn occupied<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        to_bytes(py, &self.0.occupied())
    }

    fn cage_depths<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        to_bytes(py, &call_of_size(py, self.sites(), |control| self.0.cage_depths(control))?)
    }

    fn classes<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        let classes = call_of_size(py, self.sites(), |control| self.0.classes(control))?;
        to_bytes(py, &Vec::from_iter(classes.into_iter().map(|class| class as u8)))
    }

    fn clusters<'py>(&self, py: Python<'py>, members: &[u8]) -> Bytes<'py> {
        to_bytes(py, &call_of_size(py, self.sites(), |control| self.0.clusters(&occupations(members), control))?)
    }

    /// A row for each particle: its id, its site, whether it has moved, and its displacement.
    fn particles<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        let row = |particle: kascope::Particle| {
            let [x, y, z] = particle.displacement.unwrap_or_default().map(i64::from);
            [particle.id.into(), particle.site as i64, particle.has_moved.into(), x, y, z]
        };
        to_bytes(py, &py.detach(|| Vec::from_iter(self.0.particles().into_iter().map(row))))
    }

    fn write(&self, py: Python, path: PathBuf) -> PyResult<()> {
        long_call(py, None, |control| self.0.write(&path, control))
    }

    /// The JSON, and for each time and site the propensity and its error.
    fn futures<'py>(
        &self,
        py: Python<'py>,
        times: Option<Vec<f64>>,
        futures: u64,
        out: Option<PathBuf>,
        threads: Option<usize>,
    ) -> PyResult<(String, Bound<'py, PyByteArray>)> {
        let (summary_json, maps) = long_call(py, threads, |control| {
            let futures = self.0.futures(times.as_deref(), futures, out.as_deref(), control)?;
            let maps = (0..futures.points().len()).flat_map(|point| futures.propensities(point));
            Ok((futures.summary_json(), Vec::from_iter(maps.map(value_and_error))))
        })?;
        Ok((summary_json, to_bytes(py, &maps)?))
    }
}

#[pyclass(module = "kascope._native")]
pub struct Batch(kascope::Batch);

#[pymethods]
impl Batch {
    #[staticmethod]
    fn of_model(py: Python, keywords: Keywords, number: u32) -> PyResult<Self> {
        let plan = options(None, &keywords).and_then(|options| options.plan()).map_err(to_python)?;
        long_call(py, None, |control| kascope::Batch::new(plan.model(), plan.seed(), number, control).map(Self))
    }

    #[staticmethod]
    fn from_graph(
        py: Python,
        degree: usize,
        table: &[u8],
        occupied: &[u8],
        neighbour_limit: u32,
        seed: u64,
    ) -> PyResult<Self> {
        long_call(py, None, |control| {
            let graph = Graph::from_neighbours(degree, &site_numbers(table))?;
            kascope::Batch::from_graph(graph, &occupations(occupied), neighbour_limit, seed, control).map(Self)
        })
    }

    #[staticmethod]
    fn from_json(py: Python, text: &str) -> PyResult<Self> {
        long_call(py, None, |control| kascope::Batch::from_json(text, control).map(Self))
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| self.0.to_json())
    }

    fn advance(&mut self, py: Python, time: f64) -> PyResult<()> {
        call_of_size(py, picks(self.0.graph(), time), |control| self.0.advance(time, control))
    }

    fn time(&self) -> f64 {
        self.0.time()
    }

    fn description(&self) -> Description {
        Description::new(self.0.graph(), self.0.model(), self.0.neighbour_limit(), self.0.seed())
    }

    fn neighbours<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        to_bytes(py, &py.detach(|| neighbours(self.0.graph())))
    }

    fn positions<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        to_bytes(py, &py.detach(|| positions(self.0.graph())))
    }

    fn particles(&self) -> Vec<u32> {
        self.0.particles()
    }

    fn get<'py>(&self, py: Python<'py>, sites: &[u8]) -> Bytes<'py> {
        to_bytes(py, &py.detach(|| self.0.get(&site_numbers(sites))).map_err(to_python)?)
    }

    fn set(&mut self, py: Python, sites: &[u8], occupied: &[u8]) -> PyResult<()> {
        py.detach(|| self.0.set(&site_numbers(sites), &occupations(occupied))).map_err(to_python)
    }

    fn pin(&mut self, sites: &[u8]) -> PyResult<()> {
        self.0.pin(&site_numbers(sites)).map_err(to_python)
    }

    fn pinned(&self) -> Vec<usize> {
        self.0.pinned()
    }
}
