//! Keeping a second process from writing to the same place.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

use crate::error::Error;

/// An open file that is locked until this is dropped.
#[derive(Debug)]
pub(super) struct Lock {
    file: File,
    /// The id of the process that took the lock.
    owner: u32,
}

impl Lock {
    /// Opens or makes the file, and locks it. None if the lock is held already.
    pub fn take(path: &Path) -> io::Result<Option<Self>> {
        // Windows cannot lock a file that is open for appending only.
        let file = File::options().create(true).write(true).truncate(false).open(path)?;
        // Some cluster file systems have no locks. Writing must work there too, if unguarded.
        let is_taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        Ok((!is_taken).then(|| Self { file, owner: std::process::id() }))
    }

    pub fn file(&self) -> &File {
        &self.file
    }
}

impl Drop for Lock {
    /// A forked child shares the open file and its lock. So closing the file would not end the lock while the child
    /// lives, and a child that unlocked the file would end its parent's lock.
    fn drop(&mut self) {
        if std::process::id() == self.owner {
            let _ = self.file.unlock();
        }
    }
}

/// `choice` is what the user can change: "name" or "folder".
pub(super) fn taken_by_another_process(path: &Path, choice: &str) -> Error {
    Error::failed(format!(
        "another kascope process is writing to {}; wait for it, or choose another {choice}",
        path.display()
    ))
}

/// A cloned file shares its lock just as a forked one does.
#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_lock_ends_with_its_owner_though_a_child_has_the_file_open() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lock");
        let parents = Lock::take(&path).unwrap().unwrap();
        let _childs = parents.file.try_clone().unwrap();
        assert!(Lock::take(&path).unwrap().is_none());
        drop(parents);
        assert!(Lock::take(&path).unwrap().is_some());
    }

    #[test]
    fn a_child_does_not_end_its_parents_lock() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lock");
        let parents = Lock::take(&path).unwrap().unwrap();
        drop(Lock { file: parents.file.try_clone().unwrap(), owner: parents.owner + 1 });
        assert!(Lock::take(&path).unwrap().is_none());
    }
}
