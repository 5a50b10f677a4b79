//! Work that goes on in steps, and can be dropped or taken up again between any two.

use std::sync::Arc;
use std::time::Duration;

use crate::error::{Cancel, ErrorKind, Result};
use crate::model::Model;
use crate::platform::Priority;

/// The longest that a job waits for workers, before it repeats its orders.
pub(super) const BETWEEN_ORDERS: Duration = Duration::from_millis(300);

/// Tells the window that there will be something new to draw after so long.
pub type Wake = Arc<dyn Fn(Duration) + Send + Sync>;

/// The value is all that the work keeps between its steps.
pub trait Job: Default + 'static {
    type Request: Clone + PartialEq + Send + 'static;
    type Answer: Send + 'static;
    const PRIORITY: Priority;

    /// Turns to a new request. By default, nothing is kept of the work so far.
    fn begin(&mut self, _request: &Self::Request) {
        *self = Self::default();
    }

    /// Works on the request that was begun last. It may give many answers, each better than the one before.
    fn step(&mut self, request: &Self::Request, turn: Turn) -> Result<Step<Self::Answer>>;

    /// Whether the `new` request makes a step on the `old` one worthless, so that it is cancelled.
    fn outdates(_new: &Self::Request, _old: &Self::Request) -> bool {
        true
    }
}

/// What the runner allows one step.
#[derive(Debug, Clone, Copy)]
pub struct Turn<'a> {
    /// Simulating stops after this long. Building a graph or culling a batch is done whole.
    pub longest: Duration,
    pub cancel: &'a Cancel,
}

impl Turn<'_> {
    /// The switch for the first answer about a model. A quick answer is never cancelled, or a slider
    /// that moves in every frame would never get one.
    pub(super) fn cancel_unless_quick(self, model: &Model) -> Cancel {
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
    /// How long to wait before the next step; none if the request is done.
    pub pause: Option<Duration>,
}

impl<A> Step<A> {
    pub fn answering(answer: A, is_last: bool) -> Self {
        Self { answer: Some(answer), pause: (!is_last).then_some(Duration::ZERO) }
    }

    pub fn waiting(pause: Duration) -> Self {
        Self { answer: None, pause: Some(pause) }
    }

    /// For a browser's workers. Their reports bring frames, and the next step may be taken in any frame.
    pub fn waiting_for_workers() -> Self {
        Self::waiting(BETWEEN_ORDERS)
    }
}

impl<A> Step<Result<A>> {
    /// A failure is a request's last answer, and a cancelled step has none.
    pub(super) fn of(outcome: Result<Step<A>>) -> Self {
        match outcome {
            Ok(Step { answer, pause }) => Self { answer: answer.map(Ok), pause },
            Err(error) if error.kind() == ErrorKind::Cancelled => Self { answer: None, pause: None },
            Err(error) => Self::answering(Err(error), true),
        }
    }
}
