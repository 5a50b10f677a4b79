//! The reservoir, its durations and the waiting times, as people type them.

use std::str::FromStr;

use super::values::{number, share_list};
use crate::error::{Error, Result};
use crate::formatting::quoted;
use crate::model::Reservoir;

/// As the flag `--reservoir` takes it: a density such as `0.9`, or a schedule such as `0.5@0,0.98@1000`.
impl FromStr for Reservoir {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if !text.contains('@') {
            return Self::constant(number("the reservoir's density", text)?);
        }
        let point = |item: &str| {
            let numbers = item
                .split_once('@')
                .and_then(|(density, time)| Some((time.trim().parse().ok()?, density.trim().parse().ok()?)));
            numbers.ok_or_else(|| {
                Error::input(format!(
                    "{} is no point of a schedule; write DENSITY@TIME with commas between the points, such as \
                     0.5@0,0.98@1000",
                    quoted(item.trim())
                ))
            })
        };
        Self::schedule(&text.split(',').map(point).collect::<Result<Vec<(f64, f64)>>>()?)
    }
}

/// One schedule, a list of constant densities, or the word `none`.
pub fn reservoir_list(text: &str) -> Result<Vec<Option<Reservoir>>> {
    if text.trim().eq_ignore_ascii_case("none") {
        return Ok(vec![None]);
    }
    if text.contains('@') {
        return Ok(vec![Some(text.parse()?)]);
    }
    share_list("the reservoir's density", text)?
        .into_iter()
        .map(|density| Reservoir::constant(density).map(Some))
        .collect()
}
