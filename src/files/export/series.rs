//! A series of VTK frames: `NAME_0000.vti` and so on, and the index `NAME.pvd`.

use std::fs;
use std::path::{Path, PathBuf};

use super::frame::Frame;
use super::vtk;
use crate::error::{Error, Result};
use crate::files::atomic::{Draft, check_replaceable};
use crate::files::ownership::is_ours;

pub(super) struct VtkSeries<'a> {
    /// `NAME.vti`, which is not itself written.
    path: &'a Path,
}

impl<'a> VtkSeries<'a> {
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
    /// While those are renamed into place there is no index, so it never lists frames of two runs.
    pub fn replace(&self, frames: usize, mut make_frame: impl FnMut(usize) -> Result<Frame>) -> Result<()> {
        // Its lock keeps other writers out of the whole series.
        let mut index = Draft::begin(&self.index())?;
        let mut drafts = Vec::new();
        let mut listed = Vec::new();
        for number in 0..frames {
            let frame = make_frame(number)?;
            let mut draft = Draft::begin(&self.frame(number))?;
            draft.write(|file| vtk::write(file, &frame))?;
            drafts.push(draft.closed());
            listed.push((frame.time, self.frame_name(number)));
        }
        index.write(|file| file.write_all(vtk::collection(&listed).as_bytes()))?;
        index.remove_old_file()?;
        drafts.into_iter().try_for_each(Draft::publish)?;
        let is_left_over = |frame: &PathBuf| is_ours(frame) && check_replaceable(frame).is_ok();
        for frame in (frames..).map(|number| self.frame(number)).take_while(is_left_over) {
            fs::remove_file(&frame).map_err(|cause| Error::io("remove", &frame, cause))?;
        }
        index.publish()
    }
}
