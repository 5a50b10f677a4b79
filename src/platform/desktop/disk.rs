//! Every way in which the window touches the disk.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
pub use crate::files::export::write as write_export;
pub use crate::files::replace_with;
pub use crate::files::stored::{options as read_options, read as read_results, read_for_fits as read_results_for_fits};
use crate::files::{Input, expand_home, folder_of, make_folder, read_text, replace};

pub fn open(path: &Path) -> Result<Input> {
    Input::open(path)
}

pub fn has_file(path: &Path) -> bool {
    path.is_file()
}

pub fn has_folder(path: &Path) -> bool {
    path.is_dir()
}

pub fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.into())
}

/// A typed path, in which `~` is the home folder.
pub fn typed_path(text: &str) -> PathBuf {
    expand_home(text.as_ref()).unwrap_or_else(|_| text.into())
}

pub fn preferences_path() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("kascope").join("window.toml"))
}

/// None if there are none yet.
pub fn read_preferences(path: &Path) -> Result<Option<String>> {
    const MOST_BYTES: u64 = 100_000;
    path.is_file().then(|| read_text(path, MOST_BYTES)).transpose()
}

pub fn write_preferences(path: &Path, text: &str) -> Result<()> {
    let folder = folder_of(path);
    make_folder(folder).map_err(|cause| Error::io("make the folder", folder, cause))?;
    replace(path, text)
}

/// Whether a write may come to nothing without an error.
pub fn may_lose_writes() -> bool {
    false
}
