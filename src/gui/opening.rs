//! Files and folders that the window opens, by argument, menu or drop.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::app::App;
use super::choice::{Page, Side, View};
use super::experiment::check_size;
use super::lesson::Lesson;
use crate::error::{Cancel, Error, Result};
use crate::files::xyz::{self, Configuration, Hints, Reading};
use crate::files::{Input, parse_toml, run_file, stored};
use crate::live::Scene;
use crate::run::{InitialSample, Key, Plan, Settings};

pub enum Opened {
    Settings(Settings),
    Lesson(Lesson),
    Sample(Reading),
    Folder(PathBuf),
}

impl Opened {
    /// The hints' flags are laid over a run file, and settle what an XYZ file does not.
    pub fn read(path: &Path, hints: Hints, cancel: &Cancel) -> Result<Self> {
        if path.is_dir() {
            return stored::read(path).map(|_| Self::Folder(path.into()));
        }
        let input = Input::open(path)?;
        let name = input.name().display().to_string();
        if input.is_xyz() {
            return Self::Sample(xyz::read(input, &hints, cancel)?).checked().map_err(|error| error.at(&name));
        }
        let flags = hints.into_flags()?;
        let text = input.into_text(run_file::MOST_BYTES)?;
        let in_file = |error: Error| error.at(&name);
        let table = parse_toml(&text).map_err(in_file)?;
        if !Lesson::is_one(&table) {
            let settings = run_file::parse(&text).map_err(in_file)?;
            return Self::Settings(settings.overridden_by(flags)).checked().map_err(in_file);
        }
        if flags != Settings::default() {
            return Err(Error::input(format!("flags do not apply to {name}, whose steps set the model")));
        }
        Lesson::parse(&table).map(Self::Lesson).map_err(in_file)
    }

    /// Refuses what the window has no room or no page for.
    pub fn checked(self) -> Result<Self> {
        match &self {
            Self::Settings(settings) => {
                let single = [Key::Side, Key::NeighbourLimit, Key::Sites, Key::Seed];
                if single.into_iter().any(|key| settings.get(key).len() > 1) {
                    return Err(Error::input(
                        "the window compares lists of ρ and M; lists of L or m, of sites or of seeds need `kascope sweep`",
                    ));
                }
                settings.plans()?.iter().try_for_each(|plan| check_size(&plan.model))?;
            }
            Self::Sample(sample) => check_size(&sample.configuration.model)?,
            Self::Lesson(_) | Self::Folder(_) => {}
        }
        Ok(self)
    }
}

impl App {
    pub(super) fn open(&mut self, opened: Opened) -> Result<()> {
        self.page = Page::Explore;
        match opened {
            Opened::Settings(settings) => {
                let plans: Vec<Plan> = settings.plans()?;
                self.experiment.take(plans[0]);
                (self.long_run.replicas, self.long_run.until, self.work.g4) = (
                    settings.replicas,
                    settings.until,
                    plans[0].observables.contains(crate::observable::Observable::G4),
                );
                self.long_run.vary_graph = plans.iter().any(|plan| plan.vary_graph);
                if plans.len() > 1 {
                    self.compare.take(&Settings { fit_range: settings.fit_range, ..Settings::of(&plans) });
                    self.page = Page::Compare;
                }
            }
            Opened::Lesson(lesson) => self.teach(Arc::new(lesson), 0),
            Opened::Sample(Reading { configuration: Configuration { model, seed, occupied }, notes }) => {
                self.notice = (!notes.is_empty()).then(|| Ok(notes.join("\n")));
                self.experiment
                    .open(Scene { model, seed, origin: InitialSample::Given(Arc::new(occupied)) }, Some(0.0));
                (self.experiment.paused, self.explore.view) = (true, View::Slice);
            }
            Opened::Folder(path) => {
                // Asking nothing in between makes the same folder be read again.
                self.work.folder_reader.ask(None);
                (self.work.folder, self.explore.side) = (Some(path), Side::Curves);
            }
        }
        Ok(())
    }
}
