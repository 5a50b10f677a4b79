//! Replacing a file whole or not at all.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use same_file::Handle;

use crate::error::{Error, Result};

pub fn replace(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    replace_with(path, |file| file.write_all(contents.as_ref()))
}

pub fn replace_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut draft = Draft::begin(path)?;
    draft.write(write)?;
    draft.publish()
}

/// Refuses a path whose file, if it has one, may not be replaced.
pub fn check_replaceable(path: &Path) -> Result<()> {
    match fs::metadata(path) {
        Ok(found) if !found.is_file() => Err(Error::io("write", path, "it is a folder or a device, not a file")),
        Ok(found) if found.permissions().readonly() => Err(Error::io("write", path, "it is read-only")),
        _ => Ok(()),
    }
}

/// New contents for a file, on the disk beside it as `.NAME.part`. They are removed unless they are
/// published. The fixed name means that a killed writer leaves one, which the next writer takes over;
/// a lock on it keeps out a second writer that is still alive.
pub(super) struct Draft {
    /// The path as the user gave it, for messages.
    path: PathBuf,
    /// Where any symbolic links lead from there.
    target: PathBuf,
    part: PathBuf,
    /// It holds the lock, until it is closed.
    file: Option<File>,
    is_published: bool,
}

impl Draft {
    pub fn begin(path: &Path) -> Result<Self> {
        check_replaceable(path)?;
        let failure = |cause| write_failure(path, cause);
        let target = follow_links(path).map_err(failure)?;
        let mut name = OsString::from(".");
        name.push(target.file_name().ok_or_else(|| Error::io("write", path, "it has no file name"))?);
        name.push(".part");
        let part = target.with_file_name(name);
        let file = open_locked(&part).map_err(failure)?.ok_or_else(|| taken_by_another_process(path, "name"))?;
        // The other writer has published this very file since it was opened here.
        if !has_name(&file, &part) {
            return Err(taken_by_another_process(path, "name"));
        }
        if file.metadata().map_err(failure)?.len() > 0 {
            file.set_len(0).map_err(failure)?;
        }
        inherit_access(&file, &target);
        Ok(Self { path: path.into(), target, part, file: Some(file), is_published: false })
    }

    pub fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let mut file = BufWriter::new(self.file.as_ref().expect("a draft is written before it is closed"));
        write(&mut file).and_then(|()| sync(file.into_inner()?)).map_err(|cause| write_failure(&self.path, cause))
    }

    /// Gives up the lock, since a process may not keep a thousand files open.
    pub fn closed(mut self) -> Self {
        self.file = None;
        self
    }

    /// Removes the file that it is to replace.
    pub fn remove_old_file(&self) -> Result<()> {
        match patiently(|| fs::remove_file(&self.target)) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(self.failure_to_replace(cause)),
            _ => sync_folder_of(&self.target).map_err(|cause| write_failure(&self.path, cause)),
        }
    }

    /// Renames it into place, so that it is there even after a power cut.
    pub fn publish(mut self) -> Result<()> {
        patiently(|| fs::rename(&self.part, &self.target)).map_err(|cause| self.failure_to_replace(cause))?;
        self.is_published = true;
        // On Windows the lock keeps readers out too.
        self.file = None;
        sync_folder_of(&self.target).map_err(|cause| write_failure(&self.path, cause))
    }

    fn failure_to_replace(&self, cause: io::Error) -> Error {
        if is_in_use(&cause) { Error::in_use(&self.path) } else { write_failure(&self.path, cause) }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.is_published {
            // The failure that led here is the one to report.
            let _ = fs::remove_file(&self.part);
        }
    }
}

/// Opens or makes the file, and locks it until it is closed. None if another process holds the lock.
pub(super) fn open_locked(path: &Path) -> io::Result<Option<File>> {
    // Windows cannot lock a file that is open for appending only.
    let file = File::options().create(true).write(true).truncate(false).open(path)?;
    // Some cluster file systems have no locks. Writing must work there too, if unguarded.
    let is_taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    Ok((!is_taken).then_some(file))
}

/// `choice` is what the user can change: "name" or "folder".
pub(super) fn taken_by_another_process(path: &Path, choice: &str) -> Error {
    Error::failed(format!(
        "another kascope process is writing to {}; wait for it, or choose another {choice}",
        path.display()
    ))
}

/// Whether the path still leads to the open file. Where the system cannot compare files, any file there counts.
fn has_name(file: &File, path: &Path) -> bool {
    match (file.try_clone().and_then(Handle::from_file), Handle::from_path(path)) {
        (Ok(open), Ok(named)) => open == named,
        _ => path.exists(),
    }
}

fn write_failure(path: &Path, cause: io::Error) -> Error {
    if cause.kind() == io::ErrorKind::FileTooLarge {
        let cause = "it is larger than `ulimit -f` or the file system allows; raise the limit, or write somewhere else";
        return Error::io("write", path, cause);
    }
    Error::io("write", path, cause)
}

/// Windows refuses to replace a file that a program has open. A reader or a virus scanner lets go within a moment.
fn patiently(replace: impl Fn() -> io::Result<()>) -> io::Result<()> {
    const TRIES: u32 = 20;
    for _ in 1..TRIES {
        match replace() {
            Err(cause) if is_in_use(&cause) => std::thread::sleep(Duration::from_millis(50)),
            outcome => return outcome,
        }
    }
    replace()
}

fn is_in_use(cause: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    cfg!(windows) && matches!(cause.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
}

/// On macOS, `sync_all` also asks the drive to empty its cache. Network shares refuse that, and take a plain sync.
fn sync(file: &File) -> io::Result<()> {
    let outcome = file.sync_all();
    #[cfg(target_vendor = "apple")]
    if let Err(cause) = &outcome
        && matches!(cause.raw_os_error(), Some(libc::ENOTSUP | libc::EOPNOTSUPP | libc::ENOTTY | libc::EINVAL))
    {
        return Ok(rustix::fs::fsync(file)?);
    }
    outcome
}

/// The path at the end of a chain of symbolic links, whether a file is there yet or not.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if !path.is_symlink() {
            return Ok(path);
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Gives a new file the owner, group and mode of the `old` one, as far as the system allows.
fn inherit_access(new: &File, old: &Path) {
    let Ok(old) = fs::metadata(old) else { return };
    if !new.metadata().is_ok_and(|found| found.is_file()) {
        return;
    }
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
    }
    let _ = new.set_permissions(old.permissions());
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A new name survives a power cut only once its folder is synced. Some systems cannot open or sync a folder, and
/// there nothing more can be done.
fn sync_folder_of(path: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    #[cfg(test)]
    SYNCED.with_borrow_mut(|synced| synced.extend(path.exists().then(|| path.to_owned())));
    match File::open(folder_of(path)).and_then(|folder| sync(&folder)) {
        Err(cause) if matches!(cause.kind(), InvalidInput | PermissionDenied | Unsupported) => Ok(()),
        outcome => outcome,
    }
}

#[cfg(test)]
thread_local! {
    /// The paths that were there when their folder was synced. Tests have no other way to see a sync.
    pub(super) static SYNCED: std::cell::RefCell<Vec<PathBuf>> = const { std::cell::RefCell::new(Vec::new()) };
}

/// Makes a folder and those above it, so that they are there even after a power cut.
pub fn make_folder(path: &Path) -> io::Result<()> {
    let is_new = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let new: Vec<&Path> = path.ancestors().take_while(is_new).collect();
    fs::create_dir_all(path)?;
    new.into_iter().try_for_each(sync_folder_of)
}
