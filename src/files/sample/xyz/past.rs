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

/// In a map of propensities, this key gives the time of the particles, and `Time` is the later time of the map.
const START_TIME: &str = "kascope_start_time";

/// The time of the frame's particles. Other programs have their own uses for the key `Time`, so a faulty one gets a
/// note and no error.
pub fn stated_time(header: &Header) -> Result<Option<f64>, String> {
    let key = if header.comment.get_exactly(START_TIME).is_some() { START_TIME } else { "Time" };
    let given_twice = |_| format!("it gives {key} twice, so both are ignored");
    let Some(text) = header.comment.get(&key.to_lowercase()).map_err(given_twice)? else { return Ok(None) };
    match real(key, text) {
        Ok(time) if (0.0..=Tick::LAST.time()).contains(&time) => Ok(Some(time.abs())),
        _ => Err(format!("its {key} {} is no number between 0 and 1e9, so it is ignored", quoted(text))),
    }
}

/// The past of the start of a map of propensities. Any other frame keeps the past that it states.
///
/// The maps of version 0.2.0 do not give the time of their start. It is 0 if no particle has moved before it.
pub fn at_start_of_map(header: &Header, stated: Past, notes: &mut Vec<String>) -> Past {
    let is_map = header.columns.has_propensity && header.comment.get_exactly("kascope_format").is_some();
    if !is_map {
        return stated;
    }
    let has_start_time = header.comment.get_exactly(START_TIME).is_some() || stated.time == 0.0;
    let is_unmoved = !stated.has_moved.is_empty() && !stated.has_moved.contains(&true);
    let start = if !has_start_time && is_unmoved { Past { batch: stated.batch, ..Past::default() } } else { stated };
    notes.push(if has_start_time || is_unmoved {
        format!("it is a map of propensities, so its sample is the start of the futures, at t = {}", start.time)
    } else {
        "it is a map of propensities, whose Time is later than that of its sample; --from-time gives the sample's own"
            .into()
    });
    start
}

/// `particles` are in the order of their sites, and empty at t = 0. `axes` are the file's axes that
/// become the lattice's, or none if displacements are in an unknown unit.
pub fn past(header: &Header, time: f64, particles: &[&PastCells], axes: Option<&[usize]>) -> Past {
    let stated = |key: &str| header.comment.get(key).ok().flatten().and_then(|text| integer::<u32>(key, text).ok());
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
        batch: stated("kascope_batch").unwrap_or(0),
        place_in_batch: stated("kascope_place").unwrap_or(0) as usize,
        last_id: stated("kascope_last_id").unwrap_or(0),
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
