//! A question that a thread of its own keeps answering, until another is asked.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;

use crossbeam_channel::Receiver;

use super::catch_panic;
use super::mailbox::{Mailbox, Wake, mailbox};
use crate::error::{Cancel, Error, ErrorKind, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    /// Someone is waiting for the answer with a slider in hand.
    Prompt,
    /// It takes what the picture and the window leave over.
    Spare,
}

pub struct Task<Q, A> {
    questions: Mailbox<(u64, Q, Cancel)>,
    answers: Receiver<(Q, Result<A>)>,
    asked: Option<(Q, Cancel)>,
    /// How many questions were asked, and the number of the last one that the thread is done with.
    count: u64,
    done: Arc<AtomicU64>,
    is_busy: bool,
    newest: Option<(Q, A)>,
    failure: Option<(Q, Error)>,
}

impl<Q: Clone + PartialEq + Send + 'static, A: Send + 'static> Task<Q, A> {
    /// `work` may give any number of answers to a question, each better than the last.
    pub fn spawn(
        priority: Priority,
        wake: &Wake,
        work: impl Fn(&Q, &Cancel, &dyn Fn(A)) -> Result<()> + Send + 'static,
    ) -> Result<Self> {
        Self::spawn_keeping(priority, wake, move |(): &mut (), question, cancel, answer| work(question, cancel, answer))
    }

    /// The same, for work that keeps something from one question to the next. A panic costs what is kept.
    pub fn spawn_keeping<Kept: Default>(
        priority: Priority,
        wake: &Wake,
        work: impl Fn(&mut Kept, &Q, &Cancel, &dyn Fn(A)) -> Result<()> + Send + 'static,
    ) -> Result<Self> {
        let ((questions, inbox), (outbox, answers)) = (mailbox::<(u64, Q, Cancel)>(), mailbox());
        let (wake, done) = (Arc::clone(wake), Arc::new(AtomicU64::new(0)));
        let finished = Arc::clone(&done);
        spawn(move || {
            // On Linux this holds for the calling thread and those that it starts. It is only a wish.
            if priority == Priority::Spare {
                #[cfg(target_os = "linux")]
                let _ = rustix::process::nice(15);
            }
            let mut kept = Kept::default();
            for (number, question, cancel) in inbox {
                let answer = |answer| {
                    outbox.post((question.clone(), Ok(answer)));
                    wake();
                };
                let outcome = catch_panic(|| work(&mut kept, &question, &cancel, &answer));
                if outcome.is_err() {
                    kept = Kept::default();
                }
                match outcome.flatten() {
                    Err(error) if error.kind() != ErrorKind::Cancelled => outbox.post((question, Err(error))),
                    _ => {}
                }
                finished.store(number, Ordering::Release);
                wake();
            }
        })?;
        Ok(Self { questions, answers, asked: None, count: 0, done, is_busy: false, newest: None, failure: None })
    }

    /// Takes in the newest answer, and drops the present work if the question has changed.
    pub fn ask(&mut self, question: Option<Q>) {
        if self.asked.as_ref().map(|(asked, _)| asked) != question.as_ref() {
            self.asked.take().inspect(|(_, cancel)| cancel.cancel());
            self.asked = question.map(|question| (question, Cancel::default()));
            if let Some((question, cancel)) = self.asked.clone() {
                self.count += 1;
                self.questions.post((self.count, question, cancel));
            }
        }
        // Read first: a thread that is done has posted its last answer.
        self.is_busy = self.done.load(Ordering::Acquire) < self.count;
        match self.answers.try_recv() {
            Ok((question, Ok(answer))) => (self.newest, self.failure) = (Some((question, answer)), None),
            Ok((question, Err(error))) => self.failure = Some((question, error)),
            Err(_) => {}
        }
    }

    /// The newest answer with the question that it belongs to, which may be an earlier one.
    pub fn newest(&self) -> Option<&(Q, A)> {
        self.newest.as_ref()
    }

    /// The newest answer, if it is to the present question.
    pub fn answer(&self) -> Option<&A> {
        self.if_present(self.newest.as_ref()?)
    }

    pub fn failure(&self) -> Option<&Error> {
        self.if_present(self.failure.as_ref()?)
    }

    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    fn if_present<'a, T>(&self, (question, reply): &'a (Q, T)) -> Option<&'a T> {
        (self.asked.as_ref()?.0 == *question).then_some(reply)
    }
}

impl<Q, A> Drop for Task<Q, A> {
    fn drop(&mut self) {
        self.asked.iter().for_each(|(_, cancel)| cancel.cancel());
    }
}

pub(super) fn spawn(work: impl FnOnce() + Send + 'static) -> Result<()> {
    let started = thread::Builder::new().spawn(work);
    started.map(drop).map_err(|cause| Error::failed(format!("cannot start a thread: {cause}")))
}
