//! What the window has of one job.

use super::job::Job;
use super::numbered::Numbered;
use crate::error::{Error, Result};

/// The present request `R`, and the newest answer `A`. A [`super::Runner`] keeps it up to date.
#[derive(Debug)]
pub struct Latest<R, A> {
    pub(super) request: Option<R>,
    newest: Option<(R, A)>,
    failure: Option<Error>,
    pub(super) is_busy: bool,
}

impl<R, A> Default for Latest<R, A> {
    fn default() -> Self {
        Self { request: None, newest: None, failure: None, is_busy: false }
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

    /// Takes a request that differs from the present one. Returns whether it outdates that.
    pub(super) fn change_request<J: Job<Request = R>>(&mut self, request: Option<R>) -> bool {
        let old = std::mem::replace(&mut self.request, request);
        let outdates = old.is_some_and(|old| self.outdates::<J>(&old));
        if outdates {
            self.failure = None;
        }
        outdates
    }

    /// The failure of an outdated request is passed over.
    pub(super) fn take_outcome<J: Job<Request = R>>(&mut self, answered: R, outcome: Result<A>) {
        match outcome {
            Ok(answer) => {
                self.newest = Some((answered, answer));
                self.failure = None;
            }
            Err(error) if !self.outdates::<J>(&answered) => self.failure = Some(error),
            Err(_) => {}
        }
    }

    fn outdates<J: Job<Request = R>>(&self, old: &R) -> bool {
        self.request.as_ref().is_none_or(|new| new != old && J::outdates(new, old))
    }
}

impl<T, A> Latest<Numbered<T>, A> {
    /// The answer or the failure of the request with this number, once it has one.
    pub fn outcome_of(&self, number: u64) -> Option<Result<&A>> {
        self.request.as_ref().filter(|request| request.number == number)?;
        self.failure().cloned().map(Err).or(self.answer().map(Ok))
    }
}
