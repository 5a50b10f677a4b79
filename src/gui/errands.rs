//! Whatever touches the disk or waits for a file dialog, done off the window's thread.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::Opened;
use crate::error::{Cancel, Error, Result};
use crate::live::{Wake, catch_panic};

pub enum Done {
    /// `path` is the file to open, which for a series is its index.
    Saved {
        path: PathBuf,
        is_sample: bool,
    },
    /// Nothing was written to the path that was `asked` for, as it would replace the file that was `found`.
    Exists {
        asked: PathBuf,
        found: PathBuf,
    },
    Opened(Opened),
    /// A dropped file that could not be read as it is.
    Refused(PathBuf, Error),
    /// From a file dialog. None comes both from cancelling it and from a desktop that has none.
    Picked(Option<PathBuf>),
    Nothing,
}

type Errand = Box<dyn FnOnce() -> Result<Done> + Send>;

/// Errands are done one after another, so that no two write one file at once.
pub struct Errands {
    queue: Option<(Sender<Errand>, JoinHandle<()>)>,
    report: Arc<dyn Fn(Result<Done>) + Send + Sync>,
    reports: Receiver<Result<Done>>,
    cancel: Cancel,
    pending: usize,
}

fn no_thread(cause: std::io::Error) -> Error {
    Error::failed(format!("cannot start a thread: {cause}"))
}

impl Errands {
    pub fn new(wake: &Wake) -> Result<Self> {
        let ((queue, errands), (outbox, reports), wake) = (unbounded::<Errand>(), unbounded(), Arc::clone(wake));
        let report = Arc::new(move |done| outbox.send(done).map_or((), |()| wake()));
        let reporter = Arc::clone(&report);
        let thread = thread::Builder::new()
            .spawn(move || errands.iter().for_each(|errand| reporter(catch_panic(errand).flatten())));
        Ok(Self {
            queue: Some((queue, thread.map_err(no_thread)?)),
            report,
            reports,
            cancel: Cancel::default(),
            pending: 0,
        })
    }

    pub fn send(&mut self, errand: impl FnOnce(&Cancel) -> Result<Done> + Send + 'static) {
        let cancel = self.cancel.clone();
        if self.queue.as_ref().is_some_and(|(queue, _)| queue.send(Box::new(move || errand(&cancel))).is_ok()) {
            self.pending += 1;
        }
    }

    /// A dialog may stay open for as long as it likes, so it gets a thread of its own.
    pub fn pick(&mut self, dialog: impl FnOnce() -> Option<PathBuf> + Send + 'static) {
        let report = Arc::clone(&self.report);
        self.pending += 1;
        if let Err(cause) = thread::Builder::new().spawn(move || report(catch_panic(dialog).map(Done::Picked))) {
            (self.report)(Err(no_thread(cause)));
        }
    }

    pub fn next_report(&mut self) -> Option<Result<Done>> {
        self.reports.try_recv().ok().inspect(|_| self.pending -= 1)
    }

    pub fn is_busy(&self) -> bool {
        self.pending > 0
    }

    /// Stops the long errands that were sent so far. They leave no file behind.
    pub fn cancel(&mut self) {
        std::mem::take(&mut self.cancel).cancel();
    }

    /// Stops the long errands and waits for the rest.
    pub fn finish(&mut self) {
        self.cancel();
        if let Some((queue, thread)) = self.queue.take() {
            drop(queue);
            drop(thread.join());
        }
    }
}
