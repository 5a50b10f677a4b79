//! A thread for each job, and the window's end of it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::error::{Cancel, Result};
use crate::live::backend::Threads;
use crate::live::{Job, JobWithBackend, Next, Runner, RunnerNews, Scheduler, Step, Wake};
use crate::platform::{Inbox, Mailbox, Received, Thread, catch_panic, mailbox};

/// A step on its own thread does not delay the window, so it can be long.
const LONGEST_STEP: Duration = Duration::from_millis(400);

pub struct ThreadScheduler(pub Wake);

impl Scheduler for ThreadScheduler {
    fn start<J: Job>(&self) -> Result<Box<dyn Runner<J::Request, J::Answer>>> {
        let (requests, inbox) = mailbox();
        let (outbox, answers) = mailbox();
        let done = Arc::new(AtomicU64::new(0));
        let job_thread = JobThread::<J> { inbox, outbox, done: Arc::clone(&done), wake: Arc::clone(&self.0) };
        let thread = Thread::start(J::PRIORITY, move || job_thread.serve())?;
        Ok(Box::new(ThreadRunner { requests, answers, sent: 0, done, cancel: CancelOnDrop::default(), thread }))
    }
}

struct ThreadRunner<R, A> {
    requests: Mailbox<Sent<R>>,
    answers: Inbox<(R, Result<A>)>,
    /// How many requests were sent, and the number of the last one that the job is done with.
    sent: u64,
    done: Arc<AtomicU64>,
    cancel: CancelOnDrop,
    thread: Thread,
}

/// A request on its way to the thread.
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

impl<R, A> Runner<R, A> for ThreadRunner<R, A> {
    fn send(&mut self, request: Option<R>, outdates: bool) {
        if outdates {
            self.cancel = CancelOnDrop::default();
        }
        self.sent += 1;
        self.requests.post(Sent { number: self.sent, request, cancel: self.cancel.0.clone() });
    }

    fn poll(&mut self) -> RunnerNews<R, A> {
        // Read before the answers: a job that is done has posted its last one.
        let is_busy = self.done.load(Ordering::Acquire) < self.sent;
        RunnerNews { outcome: self.answers.take(), is_busy }
    }

    fn stop(self: Box<Self>) {
        drop(self.cancel);
        drop(self.requests);
        self.thread.wait_for_end();
    }
}

struct JobThread<J: Job> {
    inbox: Inbox<Sent<J::Request>>,
    outbox: Mailbox<(J::Request, Result<J::Answer>)>,
    done: Arc<AtomicU64>,
    wake: Wake,
}

impl<J: Job> JobThread<J> {
    fn serve(self) {
        let mut job = JobWithBackend::default();
        let mut present = Sent { number: 0, request: None, cancel: Cancel::default() };
        let mut pause = None;
        loop {
            match self.inbox.wait(pause) {
                Received::Closed => return,
                Received::Nothing => {}
                Received::Message(sent) => {
                    present = sent;
                    job.end_request();
                }
            }
            let step = |request| self.step(&mut job, request, &present.cancel);
            pause = match present.request.as_ref().map_or(Next::Never, step) {
                Next::Never => None,
                Next::After(pause) => Some(pause),
                Next::WhenBackendIsReady => Some(Duration::ZERO),
            };
            if pause.is_none() {
                self.done.store(present.number, Ordering::Release);
                (self.wake)(Duration::ZERO);
            }
        }
    }

    /// Takes one step, and posts what came of it.
    fn step(&self, job: &mut JobWithBackend<J, Threads>, request: &J::Request, cancel: &Cancel) -> Next {
        let step = catch_panic(|| job.step(request, LONGEST_STEP, cancel)).unwrap_or_else(|error| {
            // The panic may have left a run half updated.
            *job = JobWithBackend::default();
            Step::answering(Err(error), true)
        });
        if let Some(answer) = step.answer {
            self.outbox.post((request.clone(), answer));
            (self.wake)(Duration::ZERO);
        }
        step.next
    }
}
