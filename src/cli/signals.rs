//! Requests to stop, on Unix. windows.rs has the same for Windows.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::flag;

use crate::error::{Cancel, Error, Result};

#[derive(Default)]
pub struct Signals {
    number: Arc<AtomicUsize>,
}

impl Signals {
    /// From now on, Ctrl-C, SIGTERM and SIGHUP cancel the work, which then stores what it has.
    pub fn catch(&self) -> Result<Cancel> {
        let cancel = Cancel::default();
        for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
            flag::register_usize(signal, Arc::clone(&self.number), signal as usize)
                .and_then(|_| flag::register(signal, cancel.flag()))
                .map_err(|cause| Error::failed(format!("cannot listen for signal {signal}: {cause}")))?;
        }
        Ok(cancel)
    }

    pub fn received(&self) -> u8 {
        self.number.load(Ordering::Relaxed) as u8
    }
}

/// Makes a write past `ulimit -f` fail with an error. Otherwise SIGXFSZ would end the program at once.
pub fn survive_file_size_limit() {
    // If this fails, the signal keeps its usual effect.
    let _ = flag::register(SIGXFSZ, Arc::default());
}

/// SIGHUP, unless the program was started to ignore it, as by `nohup`.
#[allow(unsafe_code)]
fn hang_up() -> Option<i32> {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
    let present = unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &raw mut present);
        present
    };
    (present.sa_sigaction != libc::SIG_IGN).then_some(libc::SIGHUP)
}
