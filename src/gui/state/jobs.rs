//! What each job is asked, and what it has answered. These two lists name the same jobs.

use std::path::PathBuf;

use super::file_requests::{FileAnswer, FileRequest, PathRequest};
use crate::error::{Error, Result};
use crate::gui::paint::solid::{Image, Solid};
use crate::live::{
    Averages, AveragesRequest, FolderRequest, FreezingCurve, Latest, Numbered, Picture, PictureRequest, Results,
    Survey, SweepRequest, Theory, Trial,
};
use crate::run::Plan;
use crate::study::Analysis;

/// A job with no request rests.
pub struct Requests {
    pub picture: Option<PictureRequest>,
    pub solid: Option<Solid>,
    pub survey: Option<Plan>,
    pub averages: Option<AveragesRequest>,
    /// The curves that were pinned unfinished.
    pub pins: Option<SweepRequest>,
    pub forecast: Option<Plan>,
    pub freezing: Option<Vec<Plan>>,
    pub compare: Option<SweepRequest>,
    pub theory: Option<Plan>,
    pub folder: Option<FolderRequest>,
    pub file: Option<Numbered<FileRequest>>,
    pub path: Option<Numbered<PathRequest>>,
}

#[derive(Default)]
pub struct Answers {
    pub picture: Latest<PictureRequest, Picture>,
    pub solid: Latest<Solid, Image>,
    pub survey: Latest<Plan, Survey>,
    pub averages: Latest<AveragesRequest, Averages>,
    pub pins: Latest<SweepRequest, Analysis>,
    pub forecast: Latest<Plan, Trial>,
    pub freezing: Latest<Vec<Plan>, Vec<FreezingCurve>>,
    pub compare: Latest<SweepRequest, Analysis>,
    pub theory: Latest<Plan, Theory>,
    pub folder: Latest<FolderRequest, Result<Results>>,
    pub file: Latest<Numbered<FileRequest>, FileAnswer>,
    pub path: Latest<Numbered<PathRequest>, Option<PathBuf>>,
}

impl Answers {
    /// Whether the picture shows all that was requested.
    pub fn has_picture_caught_up(&self) -> bool {
        self.picture.answer().is_some_and(|picture| picture.has_caught_up)
    }

    /// Whether a trial run is being timed. The averages and the picture rest for that moment.
    pub(super) fn is_timing(&self) -> bool {
        self.forecast.is_busy() && matches!(self.forecast.answer(), Some(Trial::Running))
    }

    /// Why any of the curves on the plots against time has stopped.
    pub fn curve_failures(&self) -> impl Iterator<Item = &Error> {
        [self.averages.failure(), self.pins.failure(), self.folder_failure()].into_iter().flatten()
    }

    pub fn folder_failure(&self) -> Option<&Error> {
        self.folder.failure().or_else(|| self.folder.answer()?.as_ref().err())
    }

    /// What the folder that was opened as this number holds. Its fits may still be over the last range.
    pub fn results(&self, number: u64) -> Option<&Results> {
        self.folder.newest().filter(|(request, _)| request.path.number == number)?.1.as_ref().ok()
    }
}
