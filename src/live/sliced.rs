//! The runner of a web page, which has no threads: a job works in slices of the window's frames.

use std::sync::Arc;
use std::time::Duration;

use super::job::{BETWEEN_ORDERS, Job, Step, Turn, Wake};
use super::latest::Latest;
use crate::error::{Cancel, Result};
use crate::platform::Instant;

/// A step may take half of the time since the last one, within these limits. So slow frames do not
/// starve a job, and a job does not slow quick ones.
const SHORTEST_SLICE: Duration = Duration::from_millis(8);
const LONGEST_SLICE: Duration = Duration::from_millis(33);

pub struct Runner<J: Job> {
    job: J,
    is_new: bool,
    /// When the job wants its next step; none if it is done.
    due: Option<Instant>,
    /// If so, it takes a step in any frame, without asking for one.
    awaits_workers: bool,
    last_step_ended: Instant,
    /// After each step the window has half as long to itself, whatever is requested.
    rests_until: Instant,
    wake: Wake,
}

impl<J: Job> Runner<J> {
    pub fn start(wake: &Wake) -> Result<Self> {
        let now = Instant::now();
        Ok(Self {
            job: J::default(),
            is_new: false,
            due: None,
            awaits_workers: false,
            last_step_ended: now,
            rests_until: now,
            wake: Arc::clone(wake),
        })
    }

    /// Turns to the request if it has changed, and takes a step if one is due.
    pub fn exchange(&mut self, request: Option<J::Request>, latest: &mut Latest<J::Request, J::Answer>) {
        if latest.request != request {
            latest.change_request::<J>(request.clone());
            self.is_new = true;
            self.awaits_workers = false;
            self.due = request.is_some().then(Instant::now);
        }
        if let Some(request) = request.filter(|_| self.awaits_workers || self.wait() == Some(Duration::ZERO))
            && let Some(outcome) = self.step(&request)
        {
            latest.take_outcome::<J>(request, outcome);
            (self.wake)(Duration::ZERO);
        }
        latest.is_busy = self.due.is_some();
        if let Some(wait) = self.wait() {
            (self.wake)(wait);
        }
    }

    /// No step is ever under way, so there is nothing to wait for.
    #[cfg(target_family = "wasm")]
    pub fn stop(self) {}

    fn wait(&self) -> Option<Duration> {
        Some(self.due?.max(self.rests_until).saturating_duration_since(Instant::now()))
    }

    fn step(&mut self, request: &J::Request) -> Option<Result<J::Answer>> {
        let began = Instant::now();
        if std::mem::take(&mut self.is_new) {
            self.job.begin(request);
        }
        let longest = ((began - self.last_step_ended) / 2).clamp(SHORTEST_SLICE, LONGEST_SLICE);
        let Step { answer, pause } = Step::of(self.job.step(request, Turn { longest, cancel: &Cancel::default() }));
        let ended = Instant::now();
        self.last_step_ended = ended;
        self.rests_until = ended + (ended - began) / 2;
        self.awaits_workers = answer.is_none() && pause == Some(BETWEEN_ORDERS);
        self.due = pause.map(|pause| ended + pause);
        answer
    }
}
