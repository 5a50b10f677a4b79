//! What a frame says of the run that led to it: its time, and its particles' ids and displacements.

use super::header::{Columns, Header, real};
use crate::engine::Tick;
use crate::formatting::quoted;
use crate::measure::Class;
use crate::run::{Past, integer};

/// The cells of one particle's line. Each is none if it is missing, or is not as kascope writes it.
#[derive(Debug)]
pub struct PastCells {
    id: Option<u32>,
    displacement: Option<[i32; 3]>,
    /// Whether its class is that of a blocked particle which has moved.
    has_moved: bool,
}

impl PastCells {
    pub fn parse(cells: &[&str], columns: &Columns) -> Self {
        let steps = |column: usize| {
            let value = real("displacement", cells[column]).ok()?;
            (value.fract() == 0.0 && value.abs() < Past::MOST_DISPLACEMENT.into()).then_some(value as i32)
        };
        Self {
            id: columns.id.and_then(|column| integer("id", cells[column]).ok()),
            displacement: columns.displacement.and_then(|x| Some([steps(x)?, steps(x + 1)?, steps(x + 2)?])),
            has_moved: columns.class.is_some_and(|column| integer("class", cells[column]) == Ok(Class::Blocked as u32)),
        }
    }
}

/// The frame's `Time`. Other programs have their own uses for that key, so a faulty one gets a note and no error.
pub fn stated_time(header: &Header) -> Result<Option<f64>, String> {
    let Some(text) = header.comment.get("time").map_err(|_| "it gives Time twice, so both are ignored")? else {
        return Ok(None);
    };
    match real("Time", text) {
        Ok(time) if (0.0..=Tick::LAST.time()).contains(&time) => Ok(Some(time.abs())),
        _ => Err(format!("its Time {} is no number between 0 and 1e9, so it is ignored", quoted(text))),
    }
}

/// `particles` are in the order of their sites, and empty at t = 0. `axes` are the file's axes that
/// become the lattice's, or none if displacements are in an unknown unit.
pub fn past(header: &Header, time: f64, particles: &[&PastCells], axes: Option<&[usize]>) -> Past {
    let batch = header.comment.get("kascope_batch").ok().flatten().and_then(|text| integer("batch", text).ok());
    let ids: Option<Vec<u32>> = particles.iter().map(|particle| particle.id).collect();
    let on_the_lattice = |particle: &&PastCells| {
        let steps = particle.displacement?;
        let axes = axes?;
        Some([0, 1, 2].map(|axis| axes.get(axis).map_or(0, |&in_file| steps[in_file])))
    };
    let displacements: Option<Vec<[i32; 3]>> = particles.iter().map(on_the_lattice).collect();
    // Which particles have moved has a meaning only beside their displacements.
    let has_moved = displacements.iter().flatten().zip(particles);
    Past {
        time,
        batch: batch.unwrap_or(0),
        ids: ids.filter(|ids| are_distinct(ids)).unwrap_or_default(),
        has_moved: has_moved.map(|(steps, particle)| particle.has_moved || *steps != [0; 3]).collect(),
        displacements: displacements.unwrap_or_default(),
    }
}

fn are_distinct(ids: &[u32]) -> bool {
    let mut sorted = ids.to_vec();
    sorted.sort_unstable();
    sorted.is_sorted_by(|a, b| a < b)
}
