//! One replica, frame by frame, for other programs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::series::Series;
use super::{replace_with, vtk, xyz};
use crate::error::{Cancel, Error, Result};
use crate::measure::{Class, Clusters, FROZEN_DEPTH, Label};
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
    pub labels: Vec<Label>,
}

impl Frame {
    /// Runs the watched replica on to that time.
    fn at(watched: &mut Watched, time: f64, cancel: &Cancel) -> Result<Self> {
        watched.run_to(watched.clock().picks_by(time), cancel)?;
        Self::of(watched, lattice_of(watched.model())?, time, cancel)
    }

    pub fn of(watched: &Watched, lattice: Lattice, time: f64, cancel: &Cancel) -> Result<Self> {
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
        Ok(Self {
            model: *watched.model(),
            lattice,
            seed: watched.seed(),
            time,
            classes,
            columns,
            labels: watched.hops.labels.clone(),
        })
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
    /// Whether so many frames need a file each.
    pub fn is_series(self, frames: usize) -> bool {
        self == Self::Vtk && frames > 1
    }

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

/// The file to open after an export of so many frames to `path`.
pub fn file_to_open(path: &Path, format: Format, frames: usize) -> PathBuf {
    if format.is_series(frames) { Series::new(path).index() } else { path.into() }
}

/// Every file that such an export would write, beginning with that one.
pub fn targets(path: &Path, format: Format, frames: usize) -> Vec<PathBuf> {
    let mut targets = vec![file_to_open(path, format, frames)];
    if format.is_series(frames) {
        targets.extend((0..frames).map(|frame| Series::new(path).frame(frame)));
    }
    targets
}

/// Runs the watched replica through the `times`, which rise, and writes a frame at each.
pub fn write(path: &Path, watched: &mut Watched, times: &[f64], cancel: &Cancel) -> Result<()> {
    let format = Format::of(path, watched.model())?;
    let outcome = if format.is_series(times.len()) {
        Series::new(path).replace(times, |time| Frame::at(watched, time, cancel))
    } else {
        replace_with(path, |file| write_to(file, format, watched, times, cancel))
    };
    outcome.map_err(|error| cancel.check().err().unwrap_or(error))
}

/// The same into one open file, for frames that make no series.
pub fn write_to(
    file: &mut dyn Write,
    format: Format,
    watched: &mut Watched,
    times: &[f64],
    cancel: &Cancel,
) -> io::Result<()> {
    for &time in times {
        let frame = Frame::at(watched, time, cancel).map_err(io::Error::other)?;
        match format {
            Format::Xyz => xyz::write(file, &frame)?,
            Format::Vtk => vtk::write(file, &frame)?,
        }
    }
    Ok(())
}
