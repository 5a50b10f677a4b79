//! Forecasts, which cross as their JSON and their text.

use std::path::PathBuf;

use kascope::Forecast;
use pyo3::prelude::*;

use crate::calls::long_call;
use crate::convert::{Keywords, options};

#[pyfunction]
pub fn forecast(
    py: Python,
    file: Option<PathBuf>,
    keywords: Keywords,
    hours: Option<f64>,
    cores: Option<usize>,
    threads: Option<usize>,
) -> PyResult<(String, String)> {
    long_call(py, threads, |control| {
        let options = options(file.as_deref(), &keywords)?;
        let forecast = match hours {
            Some(hours) => Forecast::with_plan(&options, hours, cores, control)?,
            None => Forecast::new(&options, cores, control)?,
        };
        Ok((forecast.json(), forecast.to_string()))
    })
}
