//! A results folder, held by one process.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use super::{checkpoint, results};
use crate::error::{Error, Result};

/// What a folder is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Run,
    Sweep,
    QuickReproduction,
    FullReproduction,
}

impl Contents {
    /// The subfolder that holds its runs, by which it is also recognised.
    pub fn runs_folder(self) -> &'static str {
        match self {
            Self::Run => "",
            Self::Sweep => "points",
            Self::QuickReproduction => "quick-runs",
            Self::FullReproduction => "full-runs",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Run => "a single run",
            Self::Sweep => "a sweep",
            Self::QuickReproduction => "a quick reproduction",
            Self::FullReproduction => "a full reproduction",
        }
    }

    pub fn of(path: &Path) -> Option<Self> {
        let several = [Self::Sweep, Self::QuickReproduction, Self::FullReproduction];
        let is_run =
            || [checkpoint::NAME, results::CURVES, results::SUMMARY].iter().any(|name| path.join(name).exists());
        several
            .into_iter()
            .find(|kind| path.join(kind.runs_folder()).is_dir())
            .or_else(|| is_run().then_some(Self::Run))
    }
}

/// Holds the folder's lock until it is dropped or the process ends, however that happens.
#[derive(Debug)]
pub struct Folder {
    path: PathBuf,
    contents: Contents,
    _lock: File,
}

impl Folder {
    /// Makes the folder if need be, and refuses one that is in use or holds something else.
    pub fn claim(path: &Path, contents: Contents) -> Result<Self> {
        let unwritable = |cause| Error::io("write to the folder", path, cause).into_input();
        if let Some(found) = Contents::of(path).filter(|&found| found != contents) {
            return Err(Self::taken(path, found.name()));
        }
        if path.as_os_str().is_empty() {
            return Err(Error::input("the folder's name is empty; write . for the present folder"));
        }
        fs::create_dir_all(path).map_err(unwritable)?;
        let lock = File::options().create(true).append(true).open(path.join(".lock")).map_err(unwritable)?;
        // Some cluster file systems have no locks. Runs must work there too, if unguarded.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(Error::failed(format!(
                "another kascope process is writing to {}; wait for it, or choose another folder",
                path.display()
            )));
        }
        Ok(Self { path: path.into(), contents, _lock: lock })
    }

    /// The refusal of a folder that holds `what`.
    pub fn taken(path: &Path, what: &str) -> Error {
        Error::input(format!("{} already holds {what}; choose another folder", path.display()))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn contents(&self) -> Contents {
        self.contents
    }
}

/// The folders in a folder, by name. One that cannot be listed has none.
pub fn subfolders(path: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(path).into_iter().flatten().flatten();
    let mut folders: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(|path| path.is_dir()).collect();
    folders.sort();
    folders
}
