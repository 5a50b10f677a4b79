//! `~` at the start of a path. A shell leaves it alone after `=` or in quotes, and some shells always do.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// The path with the user's home folder in place of a first part `~`.
pub fn expand_home(path: &Path) -> Result<PathBuf> {
    let name = path.display();
    if let Ok(rest) = path.strip_prefix("~") {
        let unknown = || Error::input(format!("{name} begins with ~, but no home folder is set; write the whole path"));
        return Ok(std::env::home_dir().ok_or_else(unknown)?.iter().chain(rest).collect());
    }
    let mut parts = path.iter();
    let first_folder = parts.next().filter(|_| parts.next().is_some());
    if cfg!(unix) && first_folder.is_some_and(|first| first.as_encoded_bytes()[0] == b'~' && !Path::new(first).exists())
    {
        return Err(Error::input(format!(
            "{name} begins with a user's name, and kascope knows only ~ for your own home folder; write the whole \
             path, or ./{name} for a folder that is really called so"
        )));
    }
    Ok(path.into())
}
