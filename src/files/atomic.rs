//! Replacing a file whole or not at all.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::error::{Error, Result};

pub fn replace(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    replace_with(path, |file| file.write_all(contents.as_ref()))
}

/// Writes `.NAME.part` beside the file, flushes it to the disk, and renames it into place. The
/// fixed name means that a killed writer leaves at most one, which the next writer takes over.
pub fn replace_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return Err(Error::io("write", path, "it is a folder or a device, not a file"));
    }
    let mut name = OsString::from(".");
    name.push(path.file_name().ok_or_else(|| Error::io("write", path, "it has no file name"))?);
    name.push(".part");
    let part = path.with_file_name(name);
    let attempt = || {
        let mut file = BufWriter::new(File::create(&part)?);
        write(&mut file)?;
        file.into_inner()?.sync_all()?;
        fs::rename(&part, path)
    };
    attempt().map_err(|cause| {
        // The first failure is the one to report.
        let _ = fs::remove_file(&part);
        Error::io("write", path, cause)
    })
}
