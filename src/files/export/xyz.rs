//! One frame as extended XYZ: a line for each particle, at whole-number positions.
//!
//! The lines are in the order of the ids, since ASE follows a particle by the number of its line.

use std::io::{self, Write};

use super::frame::Frame;
use crate::files::format_of_sample;
use crate::model::Lattice;
use crate::run::Particle;

/// Neighbours are one unit apart, so spheres of this size leave a gap to see through.
const RADIUS: f64 = 0.4;

pub fn write(file: &mut dyn Write, frame: &Frame) -> io::Result<()> {
    let Lattice { dimensions, sides: [side_x, side_y, side_z], layers } = frame.lattice;
    let periodic = if dimensions == 3 { 'T' } else { 'F' };
    // `displacement` must stay in lower case: OVITO 3.17 reads all of a `Displacement` or `disp` into its x component.
    let columns: String = frame.columns.iter().map(|(name, _)| format!(":{name}:I:1")).collect();
    let pinned_column = if frame.pinned.is_some() { ":pinned:I:1" } else { "" };
    let propensity_column = if frame.propensities.is_some() { ":propensity:R:1" } else { "" };
    writeln!(file, "{}", frame.particles.len())?;
    write!(
        file,
        "Lattice=\"{side_x} 0 0 0 {side_y} 0 0 0 {side_z}\" Properties=species:S:1:pos:R:3:layer:I:1{columns}:id:I:1:displacement:R:3:radius:R:1{propensity_column}{pinned_column} pbc=\"T T {periodic}\" "
    )?;
    let time = frame.time;
    let limit = frame.model.neighbour_limit();
    let seed = frame.seed;
    let format = format_of_sample(frame.pinned.is_some() || frame.model.is_open());
    write!(file, "Time={time:?} kascope_format={format} layers={layers} neighbour_limit={limit} seed={seed}")?;
    if frame.batch > 0 {
        write!(file, " kascope_batch={}", frame.batch)?;
    }
    if frame.propensities.is_some() {
        write!(file, " kascope_start_time={:?}", frame.time_of_particles)?;
    }
    if let Some(reservoir) = frame.model.reservoir() {
        let Frame { place_in_batch, last_id, .. } = frame;
        write!(file, " reservoir=\"{reservoir}\" kascope_place={place_in_batch} kascope_last_id={last_id}")?;
    }
    write_walls_and_pinned_holes(file, frame)?;
    writeln!(file)?;
    for &Particle { site, id, displacement, .. } in &frame.particles {
        let [dx, dy, dz] = displacement.unwrap_or_default();
        let [x, y, z] = frame.lattice.site_position(site);
        write!(file, "X {x} {y} {z} {}", site % layers)?;
        frame.columns.iter().try_for_each(|(_, values)| write!(file, " {}", values[site]))?;
        write!(file, " {id} {dx} {dy} {dz} {RADIUS}")?;
        if let Some(propensities) = &frame.propensities {
            write!(file, " {}", propensities[site])?;
        }
        if let Some(pinned) = &frame.pinned {
            write!(file, " {}", pinned[site])?;
        }
        writeln!(file)?;
    }
    Ok(())
}

/// A hole has no line, so the pinned ones outside the walls are listed by the numbers of their sites.
fn write_walls_and_pinned_holes(file: &mut dyn Write, frame: &Frame) -> io::Result<()> {
    if let Some(walls) = frame.model.walls() {
        write!(file, " walls={} wall_kind={}", walls.axes(), walls.kind.name())?;
    }
    let Some(pinned) = &frame.pinned else { return Ok(()) };
    let mut is_listed =
        Vec::from_iter((0..pinned.len()).map(|site| pinned[site] == 1 && !frame.model.is_in_wall(site)));
    frame.particles.iter().for_each(|particle| is_listed[particle.site] = false);
    let holes = Vec::from_iter((0..pinned.len()).filter(|&site| is_listed[site]).map(|site| site.to_string()));
    if holes.is_empty() { Ok(()) } else { write!(file, " kascope_pinned_holes=\"{}\"", holes.join(" ")) }
}
