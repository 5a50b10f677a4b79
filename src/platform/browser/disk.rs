//! A page's stand-in for a disk: it reads the files that it was handed, and writes downloads.

use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use super::host;
use crate::error::{Cancel, Error, Result};
use crate::files::Input;
use crate::files::export::{self, Format, Frame};
use crate::files::stored::Stored;
use crate::run::RunOptions;

pub fn open(path: &Path) -> Result<Input> {
    let bytes = host::file_bytes(&path.to_string_lossy());
    Input::new(path, Cursor::new(bytes.map_err(|thrown| Error::io("read", path, host::text_of(thrown)))?))
}

pub fn replace_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut download = Download(Vec::new());
    write(&mut download).map_err(|cause| Error::io("write", path, cause))?;
    host::download(&absolute(path).to_string_lossy(), &download.0);
    Ok(())
}

/// A sandboxed frame drops a download without an error, and a page cannot tell whether its frame is sandboxed.
pub fn may_lose_writes() -> bool {
    host::is_in_frame()
}

/// The bytes of a file. They give an error, where a plain vector would run out of memory and end the program.
struct Download(Vec<u8>);

impl Write for Download {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const MOST_BYTES: usize = 128 << 20;
        if self.0.len() + bytes.len() > MOST_BYTES || self.0.try_reserve(bytes.len()).is_err() {
            let cause = "it is too large for a web page; save fewer or smaller frames, or use the desktop program";
            return Err(io::Error::other(cause));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Of frames that make no series.
pub fn write_export(
    path: &Path,
    format: Format,
    frames: usize,
    frame: impl FnMut(usize) -> Result<Frame>,
    _cancel: &Cancel,
) -> Result<()> {
    replace_with(path, |file| export::write_to(file, format, frames, frame))
}

/// The browser gives a download a name that is free.
pub fn has_file(_path: &Path) -> bool {
    false
}

pub fn has_folder(path: &Path) -> bool {
    host::is_folder(&path.to_string_lossy())
}

/// A download has a name, and no folder.
pub fn absolute(path: &Path) -> PathBuf {
    path.file_name().map_or(path, Path::new).into()
}

pub fn typed_path(text: &str) -> PathBuf {
    text.into()
}

pub fn read_results(path: &Path) -> Result<Vec<Stored>> {
    let cause = "a web page cannot follow a results folder. On the desktop, run: kascope FOLDER";
    Err(Error::io("read", path, cause))
}

pub fn read_results_for_fits(path: &Path) -> Result<Vec<Stored>> {
    read_results(path)
}

pub fn read_options(_path: &Path) -> Option<RunOptions> {
    None
}

/// A key in the browser's storage.
pub fn preferences_path() -> Option<PathBuf> {
    Some("kascope/window.toml".into())
}

pub fn read_preferences(path: &Path) -> Result<Option<String>> {
    Ok(host::recall(&path.to_string_lossy()))
}

pub fn write_preferences(path: &Path, text: &str) -> Result<()> {
    host::remember(&path.to_string_lossy(), text);
    Ok(())
}
