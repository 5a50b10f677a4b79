//! A series of VTK frames: `NAME_0000.vti` and so on, and the index `NAME.pvd`.

use std::fs;
use std::path::{Path, PathBuf};

use super::atomic::Draft;
use super::export::Frame;
use super::ownership::is_ours;
use super::{check_replaceable, replace, vtk};
use crate::error::{Error, Result};

pub(super) struct Series<'a> {
    /// `NAME.vti`, which is not itself written.
    path: &'a Path,
}

impl<'a> Series<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self { path }
    }

    pub fn index(&self) -> PathBuf {
        self.path.with_extension("pvd")
    }

    pub fn frame(&self, number: usize) -> PathBuf {
        self.path.with_file_name(self.frame_name(number))
    }

    fn frame_name(&self, number: usize) -> String {
        format!("{}_{number:04}.vti", self.path.file_stem().unwrap_or_default().to_string_lossy())
    }

    /// Replaces any earlier series whole. It stays as it is until every new frame is on the disk.
    /// While those are renamed into place the index is empty, so it never lists frames of two runs.
    pub fn replace(&self, times: &[f64], mut frame_at: impl FnMut(f64) -> Result<Frame>) -> Result<()> {
        let mut drafts = Vec::new();
        let mut listed = Vec::new();
        for (number, &time) in times.iter().enumerate() {
            let frame = frame_at(time)?;
            drafts.push(Draft::write(&self.frame(number), |file| vtk::write(file, &frame))?);
            listed.push((time, self.frame_name(number)));
        }
        replace(&self.index(), "")?;
        drafts.into_iter().try_for_each(Draft::publish)?;
        let is_left_over = |frame: &PathBuf| is_ours(frame) && check_replaceable(frame).is_ok();
        for frame in (times.len()..).map(|number| self.frame(number)).take_while(is_left_over) {
            fs::remove_file(&frame).map_err(|cause| Error::io("remove", &frame, cause))?;
        }
        replace(&self.index(), vtk::collection(&listed))
    }
}
