//! Samples, and their futures.

use std::path::PathBuf;

use kascope::{Control, Error, Shape};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::{call_of_size, long_call, picks, to_python};
use crate::convert::{
    Bytes, Description, Keywords, graph_of, neighbours, occupations, options, positions, reservoir_of, site_numbers,
    to_bytes, value_and_error,
};
use crate::memory::check_memory_for_sites;
use crate::shared::Shared;

#[pyclass(frozen, module = "kascope._native")]
pub struct Sample(Shared<kascope::Sample>);

impl Sample {
    fn made_by(py: Python, make: impl FnOnce(&Control) -> Result<kascope::Sample, Error> + Send) -> PyResult<Self> {
        Ok(Self(Shared::new("sample", long_call(py, None, make)?)))
    }

    /// Does work that visits every site, and that needs so many bytes for each.
    fn over_sites<T: Send>(
        &self,
        py: Python,
        bytes_a_site: u64,
        purpose: &str,
        work: impl FnOnce(&kascope::Sample, &Control) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let sample = &*self.0.read()?;
        let sites = sample.graph().sites();
        check_memory_for_sites(sites, bytes_a_site, purpose)?;
        call_of_size(py, sites as f64, |control| work(sample, control))
    }
}

#[pymethods]
impl Sample {
    #[staticmethod]
    fn of_model(py: Python, keywords: Keywords, replica: usize) -> PyResult<Self> {
        let plan = options(None, &keywords).and_then(|options| options.plan()).map_err(to_python)?;
        Self::made_by(py, |control| kascope::Sample::new(plan.model(), plan.seed(), replica, control))
    }

    #[staticmethod]
    fn independent(py: Python, keywords: Keywords, number: u32) -> PyResult<Self> {
        let plan = options(None, &keywords).and_then(|options| options.plan()).map_err(to_python)?;
        Self::made_by(py, |control| kascope::Sample::independent(plan.model(), plan.seed(), number, control))
    }

    #[staticmethod]
    fn from_sites(py: Python, sides: Vec<u32>, occupied: &[u8], neighbour_limit: u32, seed: u64) -> PyResult<Self> {
        let shape = match sides[..] {
            [x, y] => Shape::SquareBox { sides: [x, y], layers: 1 },
            [x, y, z] => Shape::CubicBox { sides: [x, y, z], layers: 1 },
            _ => return Err(PyValueError::new_err("a lattice has two or three sides")),
        };
        let occupied = occupations(occupied)?;
        Self::made_by(py, |control| kascope::Sample::from_sites(shape, occupied, neighbour_limit, seed, control))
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
        let occupied = occupations(occupied)?;
        Self::made_by(py, |control| {
            kascope::Sample::from_graph(graph_of(degree, table)?, occupied, neighbour_limit, seed, control)
        })
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf, keywords: Keywords) -> PyResult<Self> {
        Self::made_by(py, |control| kascope::Sample::read(&path, &options(None, &keywords)?, control))
    }

    #[staticmethod]
    fn from_json(py: Python, text: &str) -> PyResult<Self> {
        Self::made_by(py, |control| kascope::Sample::from_json(text, control))
    }

    fn to_json(&self, py: Python) -> PyResult<String> {
        let is_on_own_graph = self.0.read()?.model().is_none();
        let bytes_a_site = if is_on_own_graph { 500 } else { 200 };
        self.over_sites(py, bytes_a_site, "a copy of this sample", |sample, _| Ok(sample.to_json()))
    }

    fn advance(&self, py: Python, time: f64) -> PyResult<()> {
        let sample = &mut *self.0.write()?;
        call_of_size(py, picks(sample.graph(), time), |control| sample.advance(time, control))
    }

    fn set_reservoir(&self, py: Python, reservoir: Option<&str>) -> PyResult<()> {
        let reservoir = reservoir_of(reservoir)?;
        let sample = &mut *self.0.write()?;
        call_of_size(py, sample.graph().sites() as f64, |control| sample.set_reservoir(reservoir, control))
    }

    fn time(&self) -> PyResult<f64> {
        Ok(self.0.read()?.time())
    }

    fn description(&self) -> PyResult<Description> {
        let sample = self.0.read()?;
        Ok(Description::new(sample.graph(), sample.model(), sample.neighbour_limit(), sample.seed()))
    }

    fn neighbours<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        neighbours(py, self.0.read()?.graph())
    }

    fn positions<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        positions(py, self.0.read()?.graph())
    }

    fn occupied<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        to_bytes(py, &self.0.read()?.occupied())
    }

    fn pin(&self, py: Python, sites: &[u8]) -> PyResult<()> {
        let sample = &mut *self.0.write()?;
        call_of_size(py, sample.graph().sites() as f64, |control| sample.pin(&site_numbers(sites)?, control))
    }

    fn pinned(&self) -> PyResult<Vec<usize>> {
        Ok(self.0.read()?.pinned())
    }

    fn cage_depths<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        to_bytes(py, &self.over_sites(py, 24, "culling this sample", kascope::Sample::cage_depths)?)
    }

    fn classes<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        let classes = self.over_sites(py, 24, "culling this sample", kascope::Sample::classes)?;
        to_bytes(py, &Vec::from_iter(classes.into_iter().map(|class| class as u8)))
    }

    fn clusters<'py>(&self, py: Python<'py>, members: &[u8]) -> Bytes<'py> {
        let members = occupations(members)?;
        to_bytes(
            py,
            &self.over_sites(py, 48, "finding the clusters", |sample, control| sample.clusters(members, control))?,
        )
    }

    /// A row for each particle: its id, its site, whether it has moved, and its displacement.
    fn particles<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        let row = |particle: kascope::Particle| {
            let [x, y, z] = particle.displacement.unwrap_or_default().map(i64::from);
            [particle.id.into(), particle.site as i64, particle.has_moved.into(), x, y, z]
        };
        let rows = self.over_sites(py, 96, "the table of the particles", |sample, _| {
            Ok(Vec::from_iter(sample.particles().into_iter().map(row)))
        })?;
        to_bytes(py, &rows)
    }

    fn write(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.over_sites(py, 96, "writing this sample", |sample, control| sample.write(&path, control))
    }

    fn futures(
        &self,
        py: Python,
        times: Option<Vec<f64>>,
        futures: u64,
        out: Option<PathBuf>,
        threads: Option<usize>,
    ) -> PyResult<Futures> {
        let sample = &*self.0.read()?;
        long_call(py, threads, |control| sample.futures(times.as_deref(), futures, out.as_deref(), control))
            .map(Futures)
    }
}

#[pyclass(frozen, module = "kascope._native")]
pub struct Futures(kascope::Futures);

#[pymethods]
impl Futures {
    fn summary_json(&self) -> String {
        self.0.summary_json()
    }

    /// For each site, the propensity and its error at the time of this index.
    fn propensities<'py>(&self, py: Python<'py>, point: usize) -> Bytes<'py> {
        let pairs = py.detach(|| Vec::from_iter(self.0.propensities(point).into_iter().map(value_and_error)));
        to_bytes(py, &pairs)
    }
}
