//! The console of Windows: its requests to stop, and leaving one that a double click has opened.
#![allow(unsafe_code)]

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering};

use windows_sys::Win32::Foundation::TRUE;
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::core::BOOL;

use crate::error::{Cancel, Error, Result};

/// The numbers of the Unix signals that mean the same, so that exit codes agree.
const HANG_UP: u8 = 1;
const INTERRUPT: u8 = 2;

static CANCEL: OnceLock<Cancel> = OnceLock::new();
static RECEIVED: AtomicU8 = AtomicU8::new(0);

#[derive(Default)]
pub struct Signals(());

impl Signals {
    /// From now on, Ctrl-C and closing the console cancel the work, which then stores what it has.
    pub fn catch(&self) -> Result<Cancel> {
        let cancel = CANCEL.get_or_init(Cancel::default).clone();
        // SAFETY: the handler has the signature that is asked for, and uses only statics.
        if unsafe { SetConsoleCtrlHandler(Some(handle), TRUE) } == 0 {
            return Err(Error::failed(format!("cannot listen for Ctrl-C: {}", std::io::Error::last_os_error())));
        }
        Ok(cancel)
    }

    pub fn received(&self) -> u8 {
        RECEIVED.load(Ordering::SeqCst)
    }
}

/// Windows calls this on a thread of its own.
extern "system" fn handle(event: u32) -> BOOL {
    let is_key = matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT);
    RECEIVED.store(if is_key { INTERRUPT } else { HANG_UP }, Ordering::SeqCst);
    CANCEL.get_or_init(Cancel::default).cancel();
    if is_key {
        return TRUE;
    }
    // After any other event, Windows ends the process when this returns, or after five seconds.
    loop {
        std::thread::park();
    }
}

/// Closes a console that no shell shares. Returns whether the program is now without one.
#[cfg(feature = "gui")]
pub fn leave_own_console() -> bool {
    use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

    let mut processes = [0; 2];
    // SAFETY: the list has room for the two entries that the call is told of.
    let count = unsafe { GetConsoleProcessList(processes.as_mut_ptr(), 2) };
    if count == 1 {
        // SAFETY: it takes no arguments, and later writes to the console only fail.
        unsafe { FreeConsole() };
    }
    count <= 1
}
