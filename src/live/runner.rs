//! What takes a job's steps, and what the window keeps of its requests and answers.

use std::sync::Arc;
use std::time::Duration;

use super::backend::{Backend, StepError};
use super::job::{Job, Next, Step, StepContext};
use super::numbered::Numbered;
use crate::error::{Cancel, Error, ErrorKind, Result};

/// Tells the window that there will be something new to draw after so long.
pub type Wake = Arc<dyn Fn(Duration) + Send + Sync>;

/// Takes the steps of one job, whose requests are `R` and whose answers are `A`.
pub trait Runner<R, A> {
    /// With no request, the job rests. If the request `outdates` the last one, a step on that is cancelled.
    fn send(&mut self, request: Option<R>, outdates: bool);

    /// The window calls this in every frame.
    fn poll(&mut self) -> RunnerNews<R, A>;

    /// Cancels the present step, and waits until it has cleaned up.
    fn stop(self: Box<Self>) {}
}

pub struct RunnerNews<R, A> {
    /// The newest answer or failure since the last poll, with its request.
    pub outcome: Option<(R, Result<A>)>,
    pub is_busy: bool,
}

/// A platform's way to run jobs.
pub trait Scheduler {
    fn start<J: Job>(&self) -> Result<Box<dyn Runner<J::Request, J::Answer>>>;

    /// Sends the request if it has changed, and takes in the newest answer. The job's first request starts its runner.
    fn exchange<J: Job>(&self, latest: &mut Latest<J::Request, J::Answer>, request: Option<J::Request>) {
        let outdates = |new: &Option<J::Request>, old: &J::Request| {
            new.as_ref().is_none_or(|new| new != old && J::outdates(new, old))
        };
        if latest.request != request {
            let old = std::mem::replace(&mut latest.request, request.clone());
            let is_outdated = old.is_some_and(|old| outdates(&request, &old));
            if is_outdated {
                latest.failure = None;
            }
            match latest.runner.take().map_or_else(|| self.start::<J>(), Ok) {
                Ok(runner) => latest.runner.insert(runner).send(request, is_outdated),
                Err(error) => latest.failure = Some(error),
            }
        }
        let Some(runner) = &mut latest.runner else { return };
        let news = runner.poll();
        latest.is_busy = news.is_busy;
        match news.outcome {
            Some((answered, Ok(answer))) => {
                latest.newest = Some((answered, answer));
                latest.failure = None;
            }
            Some((failed, Err(error))) if !outdates(&latest.request, &failed) => latest.failure = Some(error),
            _ => {}
        }
    }
}

/// The part that all runners share.
#[derive(Default)]
pub struct JobWithBackend<J, B> {
    job: J,
    /// Each request gets a new one, so that no thread or worker is held after it.
    backend: B,
    is_begun: bool,
}

impl<J: Job, B: Backend + Default> JobWithBackend<J, B> {
    /// The next step will be the first on its request.
    pub fn end_request(&mut self) {
        self.backend = B::default();
        self.is_begun = false;
    }

    /// A failure is a request's last answer, and a cancelled step has none.
    pub fn step(&mut self, request: &J::Request, longest: Duration, cancel: &Cancel) -> Step<Result<J::Answer>> {
        let is_first = !std::mem::replace(&mut self.is_begun, true);
        if is_first {
            self.job.begin(request);
        }
        let step = match self.job.step(request, StepContext { is_first, longest, cancel, backend: &mut self.backend }) {
            Ok(Step { answer, next }) => Step { answer: answer.map(Ok), next },
            Err(StepError::NotReady) => Step::without_answer(Next::WhenBackendIsReady),
            Err(StepError::Failed(error)) if error.kind() == ErrorKind::Cancelled => Step::without_answer(Next::Never),
            Err(StepError::Failed(error)) => Step::answering(Err(error), true),
        };
        if step.next == Next::Never {
            self.end_request();
        }
        step
    }
}

/// One job's present request `R`, and its newest answer `A`. [`Scheduler::exchange`] keeps them up to date.
pub struct Latest<R, A> {
    runner: Option<Box<dyn Runner<R, A>>>,
    request: Option<R>,
    newest: Option<(R, A)>,
    failure: Option<Error>,
    is_busy: bool,
}

impl<R, A> Default for Latest<R, A> {
    fn default() -> Self {
        Self { runner: None, request: None, newest: None, failure: None, is_busy: false }
    }
}

impl<R: PartialEq, A> Latest<R, A> {
    /// The newest answer with its request, which may be an earlier one.
    pub fn newest(&self) -> Option<&(R, A)> {
        self.newest.as_ref()
    }

    /// The newest answer, if it is to the present request.
    pub fn answer(&self) -> Option<&A> {
        let (request, answer) = self.newest.as_ref()?;
        (self.request.as_ref() == Some(request)).then_some(answer)
    }

    /// Why the present request has failed.
    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    /// Whether more answers may come.
    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    /// Dropping it cancels the job's present step. This also waits until the step has cleaned up.
    pub fn stop(self) {
        if let Some(runner) = self.runner {
            runner.stop();
        }
    }
}

impl<T, A> Latest<Numbered<T>, A> {
    /// The answer or the failure of the request with this number, once it has one.
    pub fn outcome_of(&self, number: u64) -> Option<Result<&A>> {
        self.request.as_ref().filter(|request| request.number == number)?;
        self.failure().cloned().map(Err).or(self.answer().map(Ok))
    }
}
