//! A path that can be typed, since not every desktop has a file dialog.

use std::path::{Path, PathBuf};

use eframe::egui::{Key, TextEdit, Ui};

use crate::error::{Error, Result};
use crate::gui::errands::Done;
use crate::gui::widgets::{self, remark};

pub struct PathField {
    pub text: String,
    pub is_waiting: bool,
    pub fault: Option<Error>,
    /// The path of the last save, and the file that it found in its way.
    existing: Option<(PathBuf, PathBuf)>,
    remark: &'static str,
    /// Gives it the keyboard when it is next shown, so that Enter submits.
    pub wants_focus: bool,
}

impl PathField {
    pub fn new(text: String) -> Self {
        Self { text, is_waiting: false, fault: None, existing: None, remark: "", wants_focus: true }
    }

    /// Returns whether Enter was pressed in it.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        let edit = TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).margin(5.0);
        let response = ui.add(edit).accessible_name("Path");
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            response.request_focus();
        }
        match (&self.fault, self.in_the_way()) {
            (Some(error), _) => widgets::fault(ui, error),
            _ if self.is_waiting => drop(remark(ui, "Working…")),
            (_, Some(found)) if found == self.path() => drop(remark(ui, "That file is there already. Replace it?")),
            (_, Some(found)) => drop(remark(ui, format!("{} is there already. Replace the series?", found.display()))),
            (None, None) => drop(remark(ui, self.remark)),
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    fn path(&self) -> PathBuf {
        let text = self.text.trim();
        let in_home = text.strip_prefix("~/").zip(dirs::home_dir()).map(|(rest, home)| home.join(rest));
        in_home.unwrap_or_else(|| text.into())
    }

    /// The file that the user has been told a save to this very path would replace.
    pub fn in_the_way(&self) -> Option<&Path> {
        self.existing.as_ref().filter(|(asked, _)| *asked == self.path()).map(|(_, found)| found.as_path())
    }

    /// The path for an errand, unless there is none or one is under way.
    pub fn submit(&mut self) -> Option<PathBuf> {
        self.fault = self.text.trim().is_empty().then(|| Error::input("type a path first"));
        (self.fault.is_none() && !std::mem::replace(&mut self.is_waiting, true)).then(|| self.path())
    }

    /// Takes the reports that are for it, and returns the others.
    pub fn take(&mut self, report: Result<Done>) -> Option<Result<Done>> {
        match report {
            Ok(Done::Picked(Some(path))) => (self.text, self.remark) = (path.display().to_string(), ""),
            Ok(Done::Picked(None)) => {
                self.remark = "Nothing was chosen. If no dialog opened, this desktop has none: type the path."
            }
            Ok(Done::Exists { asked, found }) => self.existing = Some((asked, found)),
            Err(error) if self.is_waiting => self.fault = Some(error),
            other => return Some(other),
        }
        (self.is_waiting, self.wants_focus) = (false, true);
        None
    }
}
