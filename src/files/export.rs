//! One replica, frame by frame, for other programs.

use std::io;
use std::path::Path;

use super::{replace, replace_with, vtk, xyz};
use crate::error::{Cancel, Error, Result};
use crate::measure::{Class, Clusters, FROZEN_DEPTH};
use crate::model::{Lattice, Model};
use crate::run::Watched;

/// One replica at one time.
pub(super) struct Frame {
    pub model: Model,
    pub lattice: Lattice,
    pub seed: u64,
    pub time: f64,
    pub classes: Vec<Class>,
    /// Each named value for every site.
    pub columns: [(&'static str, Vec<i32>); 4],
}

impl Frame {
    fn of(watched: &Watched, lattice: Lattice, time: f64, cancel: &Cancel) -> Result<Self> {
        let depths = watched.sample().cage_depths(cancel)?;
        let classes = watched.classes(&depths.iter().map(|&depth| depth == FROZEN_DEPTH).collect::<Vec<_>>());
        let ranks = |is_member: fn(Class) -> bool| {
            let clusters = Clusters::find(watched.graph(), |site| is_member(classes[site]), cancel)?;
            Ok(clusters.rank_of_site.into_iter().map(u32::cast_signed).collect())
        };
        let columns = [
            ("class", classes.iter().map(|&class| class as i32).collect()),
            // The depth of a frozen particle becomes −1.
            ("cage_depth", depths.into_iter().map(u32::cast_signed).collect()),
            ("cluster", ranks(|class| class == Class::Frozen)?),
            ("never_moved_cluster", ranks(Class::never_moved)?),
        ];
        Ok(Self { model: *watched.model(), lattice, seed: watched.seed(), time, classes, columns })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Extended XYZ, all frames in one file.
    Xyz,
    /// VTK image data: one `.vti`, or one for each frame and a `.pvd` that lists them.
    Vtk,
}

impl Format {
    /// The format that a file name asks for, if it can hold this model.
    pub fn of(path: &Path, model: &Model) -> Result<Self> {
        lattice_of(model)?;
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("xyz" | "extxyz") => Ok(Self::Xyz),
            Some("vti") => Ok(Self::Vtk),
            _ => Err(Error::input(format!(
                "{} names no format; end it in .xyz (OVITO, ASE) or .vti (ParaView)",
                path.display()
            ))),
        }
    }
}

fn lattice_of(model: &Model) -> Result<Lattice> {
    model.shape().lattice().ok_or_else(|| {
        Error::input("a random graph's sites have no positions to export; use a cubic or square lattice")
    })
}

/// Runs the watched replica through the `times`, which rise, and writes a frame at each.
pub fn write(path: &Path, watched: &mut Watched, times: &[f64], cancel: &Cancel) -> Result<()> {
    let (format, lattice) = (Format::of(path, watched.model())?, lattice_of(watched.model())?);
    let mut frame_at = |time: f64| {
        watched.run_to(watched.clock().picks_by(time), cancel)?;
        Frame::of(watched, lattice, time, cancel)
    };
    let outcome = match (format, times) {
        (Format::Xyz, _) => replace_with(path, |file| {
            times.iter().try_for_each(|&time| xyz::write(file, &frame_at(time).map_err(io::Error::other)?))
        }),
        (Format::Vtk, &[time]) => {
            replace_with(path, |file| vtk::write(file, &frame_at(time).map_err(io::Error::other)?))
        }
        (Format::Vtk, _) => {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let frames: Vec<(f64, String)> =
                times.iter().enumerate().map(|(index, &time)| (time, format!("{stem}_{index:04}.vti"))).collect();
            for (time, name) in &frames {
                let frame = frame_at(*time)?;
                replace_with(&path.with_file_name(name), |file| vtk::write(file, &frame))?;
            }
            replace(&path.with_extension("pvd"), vtk::collection(&frames))
        }
    };
    outcome.map_err(|error| cancel.check().err().unwrap_or(error))
}
