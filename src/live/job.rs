//! Work that goes on in steps, and can be dropped or taken up again between any two.

use std::time::Duration;

use super::backend::{Backend, StepResult};
use crate::error::Cancel;
use crate::model::Model;
use crate::platform::Priority;

/// The value is all that the work keeps between its steps.
pub trait Job: Default + 'static {
    type Request: Clone + PartialEq + Send + 'static;
    type Answer: Send + 'static;
    const PRIORITY: Priority;

    /// Starts on a new request. By default, nothing is kept of the work so far.
    fn begin(&mut self, _request: &Self::Request) {
        *self = Self::default();
    }

    /// Works on the request that was begun last. It may give many answers, each better than the one before.
    fn step(&mut self, request: &Self::Request, context: StepContext) -> StepResult<Step<Self::Answer>>;

    /// Whether the `new` request makes a step on the `old` one worthless, so that it is cancelled.
    fn outdates(_new: &Self::Request, _old: &Self::Request) -> bool {
        true
    }
}

/// What the runner gives to one step.
pub struct StepContext<'a> {
    /// Whether this is the first step on its request.
    pub is_first: bool,
    /// Simulating stops after this long. Building a graph or culling a batch may take longer.
    pub longest: Duration,
    pub cancel: &'a Cancel,
    pub backend: &'a mut dyn Backend,
}

impl StepContext<'_> {
    /// The switch for the first answer about a model. A quick answer is never cancelled, or a slider
    /// that moves in every frame would never get one.
    pub(super) fn cancel_unless_quick(&self, model: &Model) -> Cancel {
        if is_quick(model) { Cancel::default() } else { self.cancel.clone() }
    }
}

/// Whether the first answer about a model takes only a few milliseconds.
pub fn is_quick(model: &Model) -> bool {
    model.sites() <= 100_000
}

/// What came of one step.
#[derive(Debug)]
pub struct Step<A> {
    pub answer: Option<A>,
    pub next: Next,
}

/// When a job wants its next step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Next {
    /// The request is done.
    Never,
    After(Duration),
    /// As soon as the backend may have the result that it did not have in this step.
    WhenBackendIsReady,
}

impl Next {
    pub const AT_ONCE: Self = Self::After(Duration::ZERO);
}

impl<A> Step<A> {
    pub fn answering(answer: A, is_last: bool) -> Self {
        Self { answer: Some(answer), next: if is_last { Next::Never } else { Next::AT_ONCE } }
    }

    pub fn without_answer(next: Next) -> Self {
        Self { answer: None, next }
    }
}
