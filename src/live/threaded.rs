//! The runner of a desktop: a thread for one job, and the window's end of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::job::{Job, Step, Turn, Wake};
use super::latest::Latest;
use crate::error::{Cancel, Result};
use crate::platform::{Inbox, Mailbox, Received, Thread, catch_panic, mailbox};

/// A thread of its own holds nothing up, so its steps can be long.
const LONGEST_STEP: Duration = Duration::from_millis(400);

pub struct Runner<J: Job> {
    requests: Mailbox<Sent<J::Request>>,
    answers: Inbox<(J::Request, Result<J::Answer>)>,
    /// How many requests were sent, and the number of the last one that the job is done with.
    sent: u64,
    done: Arc<AtomicU64>,
    cancel: CancelOnDrop,
    thread: Thread,
}

/// A request on its way to the thread. Without one, the job rests.
struct Sent<R> {
    number: u64,
    request: Option<R>,
    cancel: Cancel,
}

#[derive(Default)]
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl<J: Job> Runner<J> {
    pub fn start(wake: &Wake) -> Result<Self> {
        let (requests, inbox) = mailbox();
        let (outbox, answers) = mailbox();
        let done = Arc::new(AtomicU64::new(0));
        let worker = Worker::<J> { inbox, outbox, done: Arc::clone(&done), wake: Arc::clone(wake) };
        let thread = Thread::start(J::PRIORITY, move || worker.serve())?;
        Ok(Self { requests, answers, sent: 0, done, cancel: CancelOnDrop::default(), thread })
    }

    /// Sends the request if it has changed, and takes in the newest answer. It never waits.
    pub fn exchange(&mut self, request: Option<J::Request>, latest: &mut Latest<J::Request, J::Answer>) {
        if latest.request != request {
            if latest.change_request::<J>(request.clone()) {
                self.cancel = CancelOnDrop::default();
            }
            self.sent += 1;
            self.requests.post(Sent { number: self.sent, request, cancel: self.cancel.0.clone() });
        }
        // Read before the answers: a job that is done has posted its last one.
        latest.is_busy = self.done.load(Ordering::Acquire) < self.sent;
        if let Some((answered, outcome)) = self.answers.take() {
            latest.take_outcome::<J>(answered, outcome);
        }
    }

    /// Cancels the present step, and waits until it has cleaned up.
    pub fn stop(self) {
        drop(self.cancel);
        drop(self.requests);
        self.thread.wait_for_end();
    }
}

/// The thread's end.
struct Worker<J: Job> {
    inbox: Inbox<Sent<J::Request>>,
    outbox: Mailbox<(J::Request, Result<J::Answer>)>,
    done: Arc<AtomicU64>,
    wake: Wake,
}

impl<J: Job> Worker<J> {
    fn serve(self) {
        let mut job = J::default();
        let mut present = Sent { number: 0, request: None, cancel: Cancel::default() };
        let mut pause = None;
        loop {
            let is_new = match self.inbox.wait(pause) {
                Received::Closed => return,
                Received::Nothing => false,
                Received::Message(sent) => {
                    present = sent;
                    true
                }
            };
            pause = present.request.as_ref().and_then(|request| self.step(&mut job, request, is_new, &present.cancel));
            if pause.is_none() {
                self.done.store(present.number, Ordering::Release);
                (self.wake)(Duration::ZERO);
            }
        }
    }

    /// Takes one step and posts what came of it. Returns the pause before the next, if there is a next.
    fn step(&self, job: &mut J, request: &J::Request, is_new: bool, cancel: &Cancel) -> Option<Duration> {
        let outcome = catch_panic(|| {
            if is_new {
                job.begin(request);
            }
            job.step(request, Turn { longest: LONGEST_STEP, cancel })
        });
        if outcome.is_err() {
            // The panic may have left a run half updated.
            *job = J::default();
        }
        let Step { answer, pause } = Step::of(outcome.flatten());
        if let Some(answer) = answer {
            self.outbox.post((request.clone(), answer));
            (self.wake)(Duration::ZERO);
        }
        pause
    }
}
