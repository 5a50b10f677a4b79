//! Standard output and standard error.

use std::io::{self, Write};

use crate::error::{Error, Result};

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
