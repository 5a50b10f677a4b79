//! Standard output, standard error and signals.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::error::{Cancel, Error, Result};

/// Writes a result. A closed pipe, as after `| head`, is not an error.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match writeln!(out, "{}", text.trim_end()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::failed(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes a remark. If standard error is gone, there is nowhere to say so.
pub fn note(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Rows of cells, with each column as wide as its widest.
pub fn columns(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line =
        |row: &Vec<String>| row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>();
    rows.iter().map(|row| line(row).trim_end().to_owned() + "\n").collect()
}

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

/// SIGHUP, unless the program was started to ignore it, as by `nohup`.
#[cfg(unix)]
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

#[cfg(not(unix))]
fn hang_up() -> Option<i32> {
    None
}
