//! What a caller can say about long work, and hear of it.

use std::fmt;
use std::sync::Arc;

use crate::engine::Kernel;
use crate::error::{Cancel, Result};
use crate::run::{Machine, Plan};

type Listener<T> = Arc<dyn Fn(&T) + Send + Sync>;

/// The threads, the progress, the warnings and the cancelling of work that may take long.
///
/// Nothing in it changes a result. The default uses all cores and reports nothing. A clone shares the
/// switch that cancels, so another thread or a callback can hold one.
///
/// ```
/// use kascope::{Control, ErrorKind, Model, Plan, Shape};
///
/// let plan = Plan::new(Model::new(Shape::Cubic { side: 20, layers: 1 }, 0.85, 3)?);
/// let switch = Control::default();
/// let control = switch.clone().with_threads(2).on_progress(move |_share| switch.cancel());
/// assert_eq!(plan.run_with(None, &control).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), kascope::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Control {
    pub(super) cancel: Cancel,
    pub(super) threads: Option<usize>,
    pub(super) gigabytes_of_states: Option<f64>,
    /// Only the command line chooses one.
    kernel: Option<Kernel>,
    on_progress: Option<Listener<f64>>,
    on_warning: Option<Listener<str>>,
    on_note: Option<Listener<str>>,
}

impl Control {
    /// Work that has several batches uses at most so many threads, from 1 to 4096.
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// A run that reaches t = 10⁴ keeps its final states in its folder, and a later end goes on from them. They take
    /// at most so many gigabytes there, or else 1.
    pub fn with_kept_states(self, gigabytes: f64) -> Self {
        Self { gigabytes_of_states: Some(gigabytes), ..self }
    }

    /// The function is called often, and perhaps from other threads, with the share of the work that is done.
    /// Where the end is not known yet, that share is a guess and may fall.
    pub fn on_progress(self, show: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { on_progress: Some(Arc::new(move |&share| show(share))), ..self }
    }

    /// The function is told when frozen particles will change the results of a run, when a long run will end
    /// before t* or has to repeat work, and what was assumed about a file.
    pub fn on_warning(self, warn: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { on_warning: Some(Arc::new(warn)), ..self }
    }

    /// The function is told the forecast of t*, soon after the start of a run that will take ten seconds or more.
    pub fn on_note(self, note: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { on_note: Some(Arc::new(note)), ..self }
    }

    /// Stops all work that was given this control or a clone of it, now and later. That work returns an
    /// error of the kind [`Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.cancel.cancel();
    }

    pub(crate) fn of_command(cancel: Cancel, kernel: Kernel, threads: Option<usize>) -> Self {
        Self { cancel, threads, kernel: Some(kernel), ..Self::default() }
    }

    pub(super) fn kernel(&self) -> Kernel {
        self.kernel.unwrap_or_else(Kernel::best)
    }

    pub(super) fn machine(&self, plans: &[Plan]) -> Result<Machine> {
        Machine::new(self.kernel(), self.threads, plans)
    }

    pub(super) fn show_progress(&self, share: f64) {
        if let Some(show) = &self.on_progress {
            show(&share.clamp(0.0, 1.0));
        }
    }

    pub(super) fn warn(&self, text: &str) {
        if let Some(warn) = &self.on_warning {
            warn(text);
        }
    }

    pub(super) fn note(&self, text: &str) {
        if let Some(note) = &self.on_note {
            note(text);
        }
    }

    /// Calls `stride` until the count of picks that it returns has gone `from` one number `to` another.
    pub(super) fn make_picks(&self, from: u64, to: u64, mut stride: impl FnMut() -> u64) -> Result<()> {
        let mut picks = from;
        while picks < to {
            self.cancel.check()?;
            picks = stride();
            self.show_progress((picks - from) as f64 / (to - from) as f64);
        }
        Ok(())
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control").field("cancel", &self.cancel).field("threads", &self.threads).finish_non_exhaustive()
    }
}
