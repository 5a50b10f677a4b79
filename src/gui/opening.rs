//! Files and folders that the window opens, by argument, menu or drop.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::app::App;
use super::choice::{Page, Side, View};
use super::experiment::check_size;
use super::lesson::Lesson;
use crate::error::{Error, Result};
use crate::files::xyz::{self, Configuration};
use crate::files::{parse_toml, read_text, run_file, stored};
use crate::live::Scene;
use crate::run::{Origin, Plan, Settings};

pub enum Opened {
    Settings(Settings),
    Lesson(Lesson),
    Sample(Configuration),
    Folder(PathBuf),
}

impl Opened {
    pub fn read(path: &Path) -> Result<Self> {
        if path.is_dir() {
            return stored::read(path).map(|_| Self::Folder(path.into()));
        }
        if xyz::is_xyz(path) {
            return Self::Sample(xyz::read(path)?).checked().map_err(|error| error.at(path.display()));
        }
        let text = read_text(path, run_file::MOST_BYTES)?;
        let parse = || match parse_toml(&text)? {
            table if Lesson::is_one(&table) => Lesson::parse(&table).map(Self::Lesson),
            _ => Self::Settings(run_file::parse(&text)?).checked(),
        };
        parse().map_err(|error| error.at(path.display()))
    }

    /// Refuses what the window has no room or no page for.
    pub fn checked(self) -> Result<Self> {
        match &self {
            Self::Settings(settings) if settings.sides.len().max(settings.neighbour_limits.len()) > 1 => {
                return Err(Error::input("the window compares lists of ρ and M; lists of L or m need `kascope sweep`"));
            }
            Self::Settings(settings) => settings.plans()?.iter().try_for_each(|plan| check_size(&plan.model))?,
            Self::Sample(sample) => check_size(&sample.model)?,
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
                (self.long_run.replicas, self.long_run.until, self.work.g4) =
                    (settings.replicas, settings.until, plans[0].g4.is_some());
                self.long_run.vary_graph = plans.iter().any(|plan| plan.vary_graph);
                if plans.len() > 1 {
                    self.compare.take(&Settings::of(&plans));
                    self.page = Page::Compare;
                }
            }
            Opened::Lesson(lesson) => self.teach(Arc::new(lesson), 0),
            Opened::Sample(Configuration { model, seed, occupied }) => {
                self.experiment.open(Scene { model, seed, origin: Origin::Given(Arc::new(occupied)) }, Some(0.0));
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
