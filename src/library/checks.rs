//! The checks that samples and batches share.

use crate::engine::Tick;
use crate::error::{Error, Result};
use crate::files::export::check_times;
use crate::formatting::grouped;
use crate::model::Graph;

/// Refuses to go on from `now` by so much `time`, unless that ends within a run.
pub fn check_advance(now: f64, time: f64) -> Result<()> {
    if !(0.0..=Tick::LAST.time()).contains(&time) {
        return Err(Error::input(format!("time {time} is not between 0 and 1e9")));
    }
    check_times(now, &[time])
}

pub fn check_sites(graph: &Graph, sites: &[usize]) -> Result<()> {
    match sites.iter().find(|&&site| site >= graph.sites()) {
        Some(site) => Err(Error::input(format!("site {site} is not between 0 and {}", graph.sites() - 1))),
        None => Ok(()),
    }
}

/// `needed_for` says in words why there must be so many.
pub fn check_count(values: &[bool], needed: usize, needed_for: &str) -> Result<()> {
    if values.len() == needed {
        return Ok(());
    }
    let given = grouped(values.len());
    Err(Error::input(format!("{given} values were given, and {} are needed: one for {needed_for}", grouped(needed))))
}
