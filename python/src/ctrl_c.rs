//! Ctrl-C for calls outside the main thread, such as those of a thread pool.
//!
//! Python raises KeyboardInterrupt only in its main thread. So while another thread has a call running, a handler of
//! ours counts each Ctrl-C and passes it on to Python. That handler is installed and removed only under the GIL.

use std::sync::atomic::{AtomicUsize, Ordering};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

static PRESSES: AtomicUsize = AtomicUsize::new(0);
static LISTENERS: AtomicUsize = AtomicUsize::new(0);

/// Hears Ctrl-C for as long as it lives.
pub struct Listener {
    presses_before: usize,
}

impl Listener {
    /// The main thread needs none.
    pub fn outside_main_thread(py: Python) -> PyResult<Option<Self>> {
        let threading = py.import("threading")?;
        if threading.call_method0("current_thread")?.is(threading.call_method0("main_thread")?) {
            return Ok(None);
        }
        LISTENERS.fetch_add(1, Ordering::Relaxed);
        let listener = Self { presses_before: PRESSES.load(Ordering::Relaxed) };
        listener.check(py)?;
        Ok(Some(listener))
    }

    /// Fails with KeyboardInterrupt after Ctrl-C. A program that has its own handler for Ctrl-C keeps it.
    pub fn check(&self, py: Python) -> PyResult<()> {
        if PRESSES.load(Ordering::Relaxed) != self.presses_before {
            return Err(PyKeyboardInterrupt::new_err(()));
        }
        // A notebook installs Python's handler anew for each cell, so this is looked at in every check.
        let signal = py.import("signal")?;
        let in_python = signal.call_method1("getsignal", (signal.getattr("SIGINT")?,))?;
        if in_python.is(signal.getattr("default_int_handler")?) {
            handler::install(py);
        }
        Ok(())
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        Python::attach(|py| {
            if LISTENERS.fetch_sub(1, Ordering::Relaxed) == 1 {
                handler::remove(py);
            }
        });
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
mod handler {
    use std::sync::atomic::Ordering;
    use std::sync::{Mutex, PoisonError};

    use libc::{SIGINT, c_int, sigaction, sighandler_t};
    use pyo3::Python;

    /// The action that ours has taken the place of.
    static EARLIER: Mutex<Option<sigaction>> = Mutex::new(None);

    extern "C" fn count_and_pass_on(signal: c_int) {
        super::PRESSES.fetch_add(1, Ordering::Relaxed);
        // SAFETY: Python documents this function as safe in a signal handler and without the GIL.
        unsafe { pyo3::ffi::PyErr_SetInterruptEx(signal) };
    }

    fn ours() -> sighandler_t {
        count_and_pass_on as extern "C" fn(c_int) as sighandler_t
    }

    /// Installs the `new` action if there is one, and returns the action that was in place.
    fn exchange(new: Option<&sigaction>) -> sigaction {
        // SAFETY: All zeros is a valid action, both pointers are valid or null, and a new action either has our
        // handler or is one that the system gave us.
        unsafe {
            let mut earlier = std::mem::zeroed();
            sigaction(SIGINT, new.map_or(std::ptr::null(), std::ptr::from_ref), &mut earlier);
            earlier
        }
    }

    pub fn install(_gil: Python) {
        let mut action = exchange(None);
        if action.sa_sigaction != ours() {
            action.sa_sigaction = ours();
            action.sa_flags &= !libc::SA_SIGINFO;
            *EARLIER.lock().unwrap_or_else(PoisonError::into_inner) = Some(exchange(Some(&action)));
        }
    }

    pub fn remove(_gil: Python) {
        let earlier = EARLIER.lock().unwrap_or_else(PoisonError::into_inner).take();
        if exchange(None).sa_sigaction == ours() {
            exchange(earlier.as_ref());
        }
    }
}

/// On Windows, Ctrl-C reaches only the calls of the main thread.
#[cfg(not(unix))]
mod handler {
    pub fn install(_gil: pyo3::Python) {}

    pub fn remove(_gil: pyo3::Python) {}
}
