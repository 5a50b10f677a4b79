//! One replica, frame by frame, for other programs.

mod frame;
mod series;
mod vtk;
mod xyz;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::replace_with;
use crate::engine::Tick;
use crate::error::{Cancel, Error, Result};
use crate::model::Model;
use crate::run::Watched;
use frame::{Frame, lattice_of};
use series::Series;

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

/// Runs the watched replica through the `times`, which rise and count from its start, and writes a frame at each.
pub fn write(path: &Path, watched: &mut Watched, times: &[f64], cancel: &Cancel) -> Result<()> {
    let format = Format::of(path, watched.model())?;
    check_times(watched, times)?;
    let outcome = if format.is_series(times.len()) {
        Series::new(path).replace(times, |time| Frame::at(watched, time, cancel))
    } else {
        replace_with(path, |file| write_to(file, format, watched, times, cancel))
    };
    outcome.map_err(|error| cancel.check().err().unwrap_or(error))
}

/// Refuses times that would take a continued run past the last measuring time.
fn check_times(watched: &Watched, times: &[f64]) -> Result<()> {
    let start = watched.past().time;
    match times.last() {
        Some(last) if start + last > Tick::LAST.time() => Err(Error::input(format!(
            "the sample is at t = {start}, and {last} more would pass 1e9, the end of every run; choose earlier times"
        ))),
        _ => Ok(()),
    }
}

/// The same as [`write()`] into one open file, for frames that make no series.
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
