//! The whole state, and what follows from several of its parts.

use std::path::PathBuf;
use std::sync::Arc;

use super::averaging::Averaging;
use super::choice::{Page, Tab};
use super::compare::Compare;
use super::dialog::{Dialog, Quitting};
use super::experiment::Experiment;
use super::explore::Explore;
use super::file_requests::{FileQueue, PathRequest};
use super::jobs::Answers;
use super::lesson::{Lesson, OpenLesson};
use super::long_run::{self, LongRun};
use super::preferences::Preferences;
use crate::error::{Error, Result};
use crate::live::{Averages, Numbered};
use crate::observable::Observable;
use crate::run::Settings;
use crate::study::Family;

pub struct State {
    pub experiment: Experiment,
    pub explore: Explore,
    pub averaging: Averaging,
    pub compare: Compare,
    pub long_run: LongRun,
    pub page: Page,
    /// The built-in ones.
    pub lessons: Vec<Arc<Lesson>>,
    pub lesson: Option<OpenLesson>,
    pub dialog: Option<Dialog>,
    pub quitting: Option<Quitting>,
    /// The last thing done or refused, for the status line.
    pub notice: Option<Result<String>>,
    pub presenting: bool,
    pub deferred: Option<Deferred>,
    pub files: FileQueue,
    pub(super) path_request: Numbered<Option<PathRequest>>,
    /// The text that was last to be copied. The shell puts each new one on the clipboard.
    pub copied: Numbered<String>,
    /// The width and the height of the window when it was last not presenting.
    pub window_size: [u16; 2],
    /// Where the preferences are kept, and what they were when last read or written.
    pub(super) stored_preferences: Option<(PathBuf, Preferences)>,
}

/// An action that needs an up-to-date snapshot, and waits until the picture has caught up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Deferred {
    /// This one waits for the survey too.
    ShowMostFrozen,
    NudgeCluster(i32),
    ToggleFollowing,
    ClickPointed,
}

impl State {
    /// `preferences` are what was read from `preferences_path`; with no path, nothing is remembered.
    pub fn new(preferences: Result<Preferences>, preferences_path: Option<PathBuf>) -> Result<Self> {
        let notice = preferences.clone().err().map(|error| Err(error.at("the window starts with its default look")));
        let preferences = preferences.unwrap_or_default();
        let mut state = Self {
            experiment: Experiment::new(Settings::default().plan()?),
            explore: Explore::new(&preferences),
            averaging: Averaging::default(),
            compare: Compare::default(),
            long_run: LongRun::default(),
            page: Page::Explore,
            lessons: Lesson::built_in()?.into_iter().map(Arc::new).collect(),
            lesson: None,
            dialog: None,
            quitting: None,
            notice,
            presenting: false,
            deferred: None,
            files: FileQueue::default(),
            path_request: Numbered::default(),
            copied: Numbered::default(),
            window_size: [preferences.width, preferences.height],
            stored_preferences: preferences_path.map(|path| (path, preferences)),
        };
        state.set_tab(preferences.side_panel);
        Ok(state)
    }

    /// The newest averages, if they are of the present setting.
    pub fn averages<'a>(&self, answers: &'a Answers) -> Option<&'a Averages> {
        self.averaging.averages_at(self.experiment.plan(), answers)
    }

    /// On the Compare page those of its sweep, and else those of one run.
    pub fn long_run_settings(&self) -> Result<Settings> {
        let setting = self.experiment.plan();
        if self.page == Page::Compare {
            let fit_range = Some(self.compare.fit_range).filter(|&range| range != Family::EVERY_DENSITY);
            return self.long_run.lengthen(Settings { fit_range, ..self.compare.settings(setting) });
        }
        let averaged = self.averaging.plan_at(setting);
        let varied = averaged.with_varied_graph().ok().filter(|_| self.long_run.vary_graph);
        self.long_run.lengthen(Settings::of(&[varied.unwrap_or(averaged)]))
    }

    pub fn long_run_command(&self) -> Result<String> {
        let verb = if self.page == Page::Compare { "sweep" } else { "run" };
        Ok(format!("kascope {verb} {} --out results", self.long_run_settings()?.flags().join(" ")))
    }

    pub fn long_run_cost(&self, answers: &Answers) -> Result<String> {
        let plan = self.long_run_settings().and_then(|settings| settings.plan()).ok();
        long_run::cost(plan, &answers.forecast, self.averages(answers))
    }

    pub fn is_busy_with_files(&self) -> bool {
        self.files.first().is_some() || self.path_request.value.is_some()
    }

    pub fn preferences(&self) -> Preferences {
        Preferences {
            theme: self.explore.look.theme,
            view: self.explore.view,
            colour: self.explore.colouring,
            side_panel: self.explore.tab,
            side_percent: self.explore.side_percent.round() as u16,
            width: self.window_size[0],
            height: self.window_size[1],
            ..Preferences::default()
        }
    }

    /// Where to write the preferences at the end, if they may differ from what is there.
    pub fn path_for_last_preferences(&self) -> Option<&PathBuf> {
        let (path, stored) = self.stored_preferences.as_ref()?;
        (*stored != self.preferences() || self.files.first().is_some()).then_some(path)
    }

    pub(super) fn refuse(&mut self, error: Error) {
        self.notice = Some(Err(error));
    }

    /// A tab has nothing to show unless its observable is measured.
    pub(super) fn set_tab(&mut self, tab: Tab) {
        self.explore.tab = tab;
        if let Some(observable) = tab.observable() {
            self.measure(observable, true);
        }
    }

    pub(super) fn measure(&mut self, observable: Observable, is_on: bool) {
        let observables = &mut self.averaging.observables;
        *observables = if is_on { observables.with(observable) } else { observables.without(observable) };
        if !is_on && self.explore.tab.observable() == Some(observable) {
            self.explore.tab = Tab::Curves;
        }
    }
}
