//! Choosing what to save, and where.

use std::path::Path;
use std::sync::Arc;

use eframe::egui::Ui;

use super::path::PathField;
use crate::error::{Error, Result};
use crate::gui::app::App;
use crate::gui::choice::Page;
use crate::gui::errands::Done;
use crate::gui::saving::Saving;
use crate::gui::typed::parse_time;
use crate::gui::widgets::{named_field, remark};
use crate::run::{time_list, whole};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Subject {
    Picture,
    /// By its place among the page's figures.
    Figure(usize),
    Curves,
    Animation,
    Sample,
    RunFile,
}

struct Offer {
    subject: Subject,
    label: String,
    file_name: String,
    formats: &'static str,
}

pub struct Save {
    pub field: PathField,
    offers: Vec<Offer>,
    chosen: usize,
    width: String,
    /// From, to and the number of frames of an animation.
    stretch: [String; 3],
    /// Of an exported sample; empty is the present.
    times: String,
}

impl Save {
    pub fn new(app: &App, run_file: bool) -> Self {
        let offer = |subject, label: &str, file_name: &str, formats| Offer {
            subject,
            label: label.into(),
            file_name: file_name.into(),
            formats,
        };
        let figures = app.figures().into_iter().enumerate().map(|(index, (name, figure))| {
            offer(
                Subject::Figure(index),
                &format!("Plot: {}", figure.title),
                &format!("{name}.svg"),
                ".svg, .png, or .csv for its numbers",
            )
        });
        let mut offers: Vec<Offer> = figures.collect();
        if app.page == Page::Explore {
            offers.insert(0, offer(Subject::Picture, "The slice", "slice.svg", ".svg or .png"));
            offers.extend([
                offer(Subject::Curves, "The curves as a table", "curves.csv", ".csv, as `kascope run` writes it"),
                offer(
                    Subject::Animation,
                    "A stretch of the run, animated",
                    "run.gif",
                    ".gif; frames are evenly spaced in log t",
                ),
                offer(
                    Subject::Sample,
                    "The sample, for other programs",
                    "sample.xyz",
                    ".xyz for OVITO and ASE, or .vti for ParaView",
                ),
            ]);
        }
        offers.push(offer(
            Subject::RunFile,
            "The setting as a run file",
            "run.toml",
            ".toml, for `kascope run` or `kascope sweep`",
        ));
        let chosen = if run_file { offers.len() - 1 } else { 0 };
        let stretch = ["0.1".into(), format!("{:.0}", app.experiment.time().max(1000.0)), "50".into()];
        let field = PathField::new(offers[chosen].file_name.clone());
        Self { field, offers, chosen, width: "900".into(), stretch, times: String::new() }
    }

    /// Set to save the sample as it was edited, before it ran.
    pub fn of_edited_sample(app: &App) -> Self {
        let mut save = Self::new(app, false);
        save.chosen = save.offers.iter().position(|offer| offer.subject == Subject::Sample).unwrap_or(0);
        save.field.text.clone_from(&save.offers[save.chosen].file_name);
        save.times = "0".into();
        save
    }

    pub fn show(&mut self, ui: &mut Ui, app: &mut App) -> bool {
        ui.heading("Save");
        ui.spacing_mut().item_spacing.y = 3.0;
        for (index, offer) in self.offers.iter().enumerate() {
            let choice = ui.radio_value(&mut self.chosen, index, &offer.label);
            if choice.changed() {
                self.field.text = Path::new(&self.field.text).with_file_name(&offer.file_name).display().to_string();
            }
            self.field.wants_focus |= choice.clicked();
        }
        ui.separator();
        self.options(ui);
        remark(ui, format!("End the name in {}.", self.offers[self.chosen].formats));
        let is_entered = self.field.show(ui);
        ui.horizontal(|ui| {
            if ui.button(if self.field.in_the_way().is_some() { "Replace" } else { "Save" }).clicked() || is_entered {
                self.field.fault = self.submit(app).err().or(self.field.fault.take());
            }
            if ui.button("Choose a place…").clicked() {
                let name = self.offers[self.chosen].file_name.clone();
                app.errands.pick(|| rfd::FileDialog::new().set_file_name(name).save_file());
            }
            ui.button("Cancel").clicked()
        })
        .inner
    }

    fn options(&mut self, ui: &mut Ui) {
        let [from, to, frames] = &mut self.stretch;
        let width = ("Width in pixels", "Of a PNG or a GIF.", &mut self.width);
        let fields = match self.offers[self.chosen].subject {
            Subject::Picture | Subject::Figure(_) => vec![width],
            Subject::Animation => vec![
                ("From t", "The first frame.", from),
                ("To t", "The last frame.", to),
                ("Frames", "From 2 to 1000.", frames),
                width,
            ],
            Subject::Sample => {
                vec![("Times, if not now", "A list such as 0, 10, 100, or a range first:last:step.", &mut self.times)]
            }
            Subject::Curves | Subject::RunFile => vec![],
        };
        for (name, tip, text) in fields {
            if let Some(typed) = named_field(ui, name, tip, text) {
                *text = typed;
            }
        }
    }

    fn submit(&mut self, app: &mut App) -> Result<()> {
        let (saving, width) = (self.saving(app)?, whole::<u32>("width", &self.width)?);
        if !(100..=8000).contains(&width) {
            return Err(Error::input(format!("width {width} is not between 100 and 8,000 pixels")));
        }
        let agreed = self.field.in_the_way().map(Path::to_owned);
        let Some(path) = self.field.submit() else { return Ok(()) };
        app.errands.send(move |cancel| {
            let targets = saving.targets(&path);
            if let Some(found) =
                targets.iter().find(|target| target.is_file()).filter(|&found| Some(found) != agreed.as_ref())
            {
                return Ok(Done::Exists { asked: path, found: found.clone() });
            }
            saving.write(&path, width, cancel)?;
            let path = std::path::absolute(&targets[0]).unwrap_or(path);
            Ok(Done::Saved { path, is_sample: matches!(saving, Saving::Sample(..)) })
        });
        Ok(())
    }

    fn saving(&self, app: &App) -> Result<Saving> {
        let not_yet = || Error::input("there is nothing to save yet; try again in a moment");
        let (snapshot, look) = (|| app.experiment.snapshot().map(Arc::clone).ok_or_else(not_yet), app.explore.look);
        Ok(match self.offers[self.chosen].subject {
            Subject::Picture => Saving::Picture(snapshot()?, look),
            Subject::Figure(index) => {
                Saving::Figure(app.figures().into_iter().nth(index).ok_or_else(not_yet)?.1, look.theme.ink())
            }
            Subject::Curves => {
                Saving::Curves(app.work.averages(app.experiment.plan()).ok_or_else(not_yet)?.curves.clone())
            }
            Subject::Animation => Saving::Animation(snapshot()?, look, self.frame_times()?),
            Subject::Sample if self.times.trim().is_empty() => Saving::Sample(snapshot()?, vec![app.experiment.time()]),
            Subject::Sample => Saving::Sample(snapshot()?, time_list(&self.times)?),
            Subject::RunFile => Saving::RunFile(app.long_run_settings()?),
        })
    }

    fn frame_times(&self) -> Result<Vec<f64>> {
        let (from, to, frames) =
            (parse_time(&self.stretch[0])?, parse_time(&self.stretch[1])?, whole::<u32>("frames", &self.stretch[2])?);
        if from <= 0.0 || to <= from {
            return Err(Error::input(format!("the times {from} to {to} must rise, from above 0")));
        }
        if !(2..=1000).contains(&frames) {
            return Err(Error::input(format!("frames {frames} is not between 2 and 1,000")));
        }
        Ok((0..frames).map(|frame| from * (to / from).powf(f64::from(frame) / f64::from(frames - 1))).collect())
    }
}
