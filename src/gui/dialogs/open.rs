//! Choosing what to open, and saying what an XYZ file does not.

use std::path::Path;

use eframe::egui::{CollapsingHeader, Ui};

use super::path::PathField;
use crate::error::{Error, Result};
use crate::files::xyz::Hints;
use crate::gui::Opened;
use crate::gui::errands::{Done, Errands};
use crate::gui::widgets::{named_field, remark};
use crate::run::Settings;

/// The name and the tip of the field for each of [`Hints::KEYS`]. Messages speak of the flags.
const KEY_FIELDS: [(&str, &str); 4] = [
    ("Side (-L)", "Sites along an edge, for a file with no box or with another spacing."),
    ("Layers (-M)", "For a file that has lost its layers=…"),
    ("Neighbour limit (-m)", "Left empty, the file's, or else half the degree."),
    ("Seed (--seed)", "It decides how the layers are joined."),
];

pub struct Open {
    pub field: PathField,
    /// As typed; an empty one leaves it to the file.
    keys: [String; 4],
    frame: String,
    species: String,
}

impl Open {
    pub fn new() -> Self {
        Self {
            field: PathField::new(String::new()),
            keys: Default::default(),
            frame: String::new(),
            species: String::new(),
        }
    }

    /// For a dropped file that was refused, and that some hint may yet open.
    pub fn after_refusal(path: &Path, error: Error) -> Self {
        let mut open = Self::new();
        open.field.text = path.display().to_string();
        open.field.fault = Some(error);
        open
    }

    /// Returns whether it is to close.
    pub fn show(&mut self, ui: &mut Ui, errands: &mut Errands) -> bool {
        ui.heading("Open");
        remark(ui, "A run file, a lesson, an XYZ file or a results folder. Dropping one on the window opens it too.");
        let is_entered = self.field.show(ui);
        let names_a_flag = self.field.fault.as_ref().is_some_and(|error| error.to_string().contains(" -"));
        CollapsingHeader::new("What an XYZ file does not say")
            .open(names_a_flag.then_some(true))
            .show(ui, |ui| self.hint_fields(ui));
        ui.horizontal(|ui| {
            if ui.button("Open").clicked() || is_entered {
                self.submit(errands);
            }
            if ui.button("Choose a file…").clicked() {
                errands.pick(|| rfd::FileDialog::new().pick_file());
            }
            if ui.button("Choose a folder…").clicked() {
                errands.pick(|| rfd::FileDialog::new().pick_folder());
            }
            ui.button("Cancel").clicked()
        })
        .inner
    }

    fn hint_fields(&mut self, ui: &mut Ui) {
        let others = [
            (("Frame (--frame)", "Counted from 1."), &mut self.frame),
            (("Species (--species)", "Those that are particles, such as Ar. Left empty, all."), &mut self.species),
        ];
        for ((name, tip), text) in KEY_FIELDS.into_iter().zip(&mut self.keys).chain(others) {
            if let Some(typed) = named_field(ui, name, tip, text) {
                *text = typed;
                self.field.wants_focus |= ui.input(|input| input.key_pressed(eframe::egui::Key::Enter));
            }
        }
    }

    fn hints(&self) -> Result<Hints> {
        let mut flags = Settings::default();
        for (key, text) in Hints::KEYS.into_iter().zip(&self.keys) {
            if let Some(text) = unless_empty(text) {
                flags.set(key, text)?;
            }
        }
        Hints::parse(flags, unless_empty(&self.frame), unless_empty(&self.species))
    }

    fn submit(&mut self, errands: &mut Errands) {
        let hints = self.hints();
        if let Some(path) = self.field.submit() {
            errands.send(move |cancel| Opened::read(&path, hints?, cancel).map(Done::Opened));
        }
    }
}

fn unless_empty(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|text| !text.is_empty())
}
