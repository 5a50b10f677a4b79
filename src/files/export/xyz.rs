//! One frame as extended XYZ: a line for each particle, at whole-number positions.
//!
//! The lines are in the order of the ids, since ASE follows a particle by the number of its line.

use std::io::{self, Write};

use super::frame::Frame;
use crate::files::FORMAT;
use crate::model::Lattice;
use crate::run::Particle;

/// Neighbours are one unit apart, so spheres of this size leave a gap to see through.
const RADIUS: f64 = 0.4;

pub fn write(file: &mut dyn Write, frame: &Frame) -> io::Result<()> {
    let Lattice { dimensions, side, layers } = frame.lattice;
    let (depth, periodic) = if dimensions == 3 { (side, 'T') } else { (1, 'F') };
    // `displacement` must stay in lower case: OVITO 3.17 reads all of a `Displacement` or `disp` into its x component.
    let columns: String = frame.columns.iter().map(|(name, _)| format!(":{name}:I:1")).collect();
    let last_column = if frame.propensities.is_some() { ":propensity:R:1" } else { "" };
    writeln!(file, "{}", frame.particles.len())?;
    write!(
        file,
        "Lattice=\"{side} 0 0 0 {side} 0 0 0 {depth}\" Properties=species:S:1:pos:R:3:layer:I:1{columns}:id:I:1:displacement:R:3:radius:R:1{last_column} pbc=\"T T {periodic}\" "
    )?;
    let time = frame.time;
    let limit = frame.model.neighbour_limit();
    let seed = frame.seed;
    write!(file, "Time={time:?} kascope_format={FORMAT} layers={layers} neighbour_limit={limit} seed={seed}")?;
    if frame.batch > 0 {
        write!(file, " kascope_batch={}", frame.batch)?;
    }
    if frame.propensities.is_some() {
        write!(file, " kascope_start_time={:?}", frame.time_of_particles)?;
    }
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
        writeln!(file)?;
    }
    Ok(())
}
