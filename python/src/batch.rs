//! Batches.

use pyo3::prelude::*;

use crate::calls::{call_of_size, long_call, picks, to_python};
use crate::convert::{
    Bytes, Description, Keywords, graph_of, neighbours, occupations, options, positions, reservoir_of, site_numbers,
    to_bytes,
};
use crate::memory::check_memory_for_sites;
use crate::shared::Shared;

#[pyclass(frozen, module = "kascope._native")]
pub struct Batch(Shared<kascope::Batch>);

impl Batch {
    fn around(batch: kascope::Batch) -> Self {
        Self(Shared::new("batch", batch))
    }
}

#[pymethods]
impl Batch {
    #[staticmethod]
    fn of_model(py: Python, keywords: Keywords, number: u32) -> PyResult<Self> {
        let plan = options(None, &keywords).and_then(|options| options.plan()).map_err(to_python)?;
        long_call(py, None, |control| kascope::Batch::new(plan.model(), plan.seed(), number, control)).map(Self::around)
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
        let batch = long_call(py, None, |control| {
            kascope::Batch::from_graph(graph_of(degree, table)?, occupied, neighbour_limit, seed, control)
        });
        batch.map(Self::around)
    }

    #[staticmethod]
    fn from_json(py: Python, text: &str) -> PyResult<Self> {
        long_call(py, None, |control| kascope::Batch::from_json(text, control)).map(Self::around)
    }

    fn to_json(&self, py: Python) -> PyResult<String> {
        /// A word takes up to 171 characters. The text grows by doubling, and Python then makes a copy of it.
        const BYTES_A_SITE: u64 = 3 * 171;
        let batch = &*self.0.read()?;
        let bytes_of_table = if batch.model().is_none() { 40 * batch.graph().degree() as u64 } else { 0 };
        check_memory_for_sites(batch.graph().sites(), BYTES_A_SITE + bytes_of_table, "a copy of this batch")?;
        Ok(py.detach(|| batch.to_json()))
    }

    fn advance(&self, py: Python, time: f64) -> PyResult<()> {
        let batch = &mut *self.0.write()?;
        call_of_size(py, picks(batch.graph(), time), |control| batch.advance(time, control))
    }

    fn set_reservoir(&self, reservoir: Option<&str>) -> PyResult<()> {
        self.0.write()?.set_reservoir(reservoir_of(reservoir)?).map_err(to_python)
    }

    fn time(&self) -> PyResult<f64> {
        Ok(self.0.read()?.time())
    }

    fn description(&self) -> PyResult<Description> {
        let batch = self.0.read()?;
        Ok(Description::new(batch.graph(), batch.model(), batch.neighbour_limit(), batch.seed()))
    }

    fn neighbours<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        neighbours(py, self.0.read()?.graph())
    }

    fn positions<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        positions(py, self.0.read()?.graph())
    }

    fn particles(&self) -> PyResult<Vec<u32>> {
        Ok(self.0.read()?.particles())
    }

    /// Whether all replicas are the same sample, and that has both a particle and a hole.
    fn are_replicas_alike(&self) -> PyResult<bool> {
        const EMPTY: [u64; 8] = [0; 8];
        const FULL: [u64; 8] = [u64::MAX; 8];
        let batch = self.0.read()?;
        let words = batch.words();
        Ok(words.iter().all(|word| [EMPTY, FULL].contains(word)) && words.contains(&EMPTY) && words.contains(&FULL))
    }

    fn get<'py>(&self, py: Python<'py>, sites: &[u8]) -> Bytes<'py> {
        let batch = &*self.0.read()?;
        to_bytes(py, &py.detach(|| batch.get(&site_numbers(sites)?)).map_err(to_python)?)
    }

    fn set(&self, py: Python, sites: &[u8], occupied: &[u8]) -> PyResult<()> {
        let batch = &mut *self.0.write()?;
        let occupied = occupations(occupied)?;
        py.detach(|| batch.set(&site_numbers(sites)?, occupied)).map_err(to_python)
    }

    fn pin(&self, sites: &[u8]) -> PyResult<()> {
        let mut batch = self.0.write()?;
        site_numbers(sites).and_then(|sites| batch.pin(&sites)).map_err(to_python)
    }

    fn pinned(&self) -> PyResult<Vec<usize>> {
        Ok(self.0.read()?.pinned())
    }

    fn frozen<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        let batch = &*self.0.read()?;
        to_bytes(py, &long_call(py, None, |control| batch.frozen(control))?)
    }

    fn floors(&self, py: Python) -> PyResult<Vec<f64>> {
        let batch = &*self.0.read()?;
        long_call(py, None, |control| batch.floors(control))
    }
}
