//! The state and its jobs, with no window: actions go in, and requests and answers are exchanged.

use std::path::PathBuf;

use super::file_job::{self, FileJob, PathJob};
use super::paint::solid::SolidJob;
use super::state::action::Action;
use super::state::jobs::Answers;
use super::state::opened::Opened;
use super::state::whole::State;
use crate::error::Result;
use crate::live::{
    AveragesJob, FolderJob, ForecastJob, FreezingJob, PictureJob, Runner, SurveyJob, SweepJob, TheoryJob, Wake,
};

pub struct Controller {
    state: State,
    answers: Answers,
    /// None once it is closed.
    runners: Option<Runners>,
}

/// One for each field of [`Answers`].
struct Runners {
    picture: Runner<PictureJob>,
    solid: Runner<SolidJob>,
    survey: Runner<SurveyJob>,
    averages: Runner<AveragesJob>,
    pins: Runner<SweepJob>,
    forecast: Runner<ForecastJob>,
    freezing: Runner<FreezingJob>,
    compare: Runner<SweepJob>,
    theory: Runner<TheoryJob>,
    folder: Runner<FolderJob>,
    file: Runner<FileJob>,
    path: Runner<PathJob>,
}

impl Controller {
    /// With no `preferences_path`, nothing is remembered. `opened` is what the command line gave.
    pub fn new(preferences_path: Option<PathBuf>, opened: Vec<Opened>, wake: &Wake) -> Result<Self> {
        let preferences = file_job::read_preferences(preferences_path.as_deref());
        let runners = Runners {
            picture: Runner::start(wake)?,
            solid: Runner::start(wake)?,
            survey: Runner::start(wake)?,
            averages: Runner::start(wake)?,
            pins: Runner::start(wake)?,
            forecast: Runner::start(wake)?,
            freezing: Runner::start(wake)?,
            compare: Runner::start(wake)?,
            theory: Runner::start(wake)?,
            folder: Runner::start(wake)?,
            file: Runner::start(wake)?,
            path: Runner::start(wake)?,
        };
        let state = State::new(preferences, preferences_path)?;
        let mut controller = Self { state, answers: Answers::default(), runners: Some(runners) };
        for opened in opened {
            controller.apply(Action::Open(Box::new(opened)));
        }
        Ok(controller)
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn answers(&self) -> &Answers {
        &self.answers
    }

    pub fn apply(&mut self, action: Action) {
        self.state.apply(action, &self.answers);
    }

    /// Sends each job the request that the state now gives, and lets the state take in the newest
    /// answers. It never waits.
    pub fn exchange(&mut self) {
        self.exchange_with_runners();
        self.apply(Action::TakeAnswers);
        // An answer may have led to a new request.
        self.exchange_with_runners();
    }

    fn exchange_with_runners(&mut self) {
        let Some(runners) = &mut self.runners else { return };
        let requests = self.state.requests(&self.answers);
        let answers = &mut self.answers;
        runners.picture.exchange(requests.picture, &mut answers.picture);
        runners.solid.exchange(requests.solid, &mut answers.solid);
        runners.survey.exchange(requests.survey, &mut answers.survey);
        runners.averages.exchange(requests.averages, &mut answers.averages);
        runners.pins.exchange(requests.pins, &mut answers.pins);
        runners.forecast.exchange(requests.forecast, &mut answers.forecast);
        runners.freezing.exchange(requests.freezing, &mut answers.freezing);
        runners.compare.exchange(requests.compare, &mut answers.compare);
        runners.theory.exchange(requests.theory, &mut answers.theory);
        runners.folder.exchange(requests.folder, &mut answers.folder);
        runners.file.exchange(requests.file, &mut answers.file);
        runners.path.exchange(requests.path, &mut answers.path);
    }

    /// Stops the jobs and writes the preferences. A save that was given up leaves no file behind.
    pub fn close(&mut self) -> Result<()> {
        if let Some(runners) = self.runners.take() {
            runners.file.stop();
        }
        match self.state.path_for_last_preferences() {
            Some(path) => file_job::write_preferences(path, &self.state.preferences()),
            None => Ok(()),
        }
    }
}
