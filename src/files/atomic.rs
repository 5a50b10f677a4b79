//! Replacing a file whole or not at all.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use same_file::Handle;

#[cfg(test)]
use super::interruptions::before_change;
use super::lock::{Lock, taken_by_another_process};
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

/// A file, and the place of its new contents: `.NAME.part` beside it.
pub(super) struct Place {
    /// The path as the user gave it, for messages.
    path: PathBuf,
    /// Where any symbolic links lead from there.
    target: PathBuf,
    part: PathBuf,
}

impl Place {
    pub fn of(path: &Path) -> Result<Self> {
        let target = follow_links(path).map_err(|cause| write_failure(path, cause))?;
        let part = hidden_beside(&target, ".part").ok_or_else(|| Error::io("write", path, "it has no file name"))?;
        Ok(Self { path: path.into(), target, part })
    }

    pub fn has_draft(&self) -> bool {
        self.part.exists()
    }

    /// Removes the file that the draft is to replace.
    pub fn remove_old_file(&self) -> Result<()> {
        remove(&self.target)
    }

    /// The new name is safe from a power cut only after [`sync_folders`].
    pub fn rename_draft(&self) -> Result<()> {
        before_change()
            .and_then(|()| patiently(|| fs::rename(&self.part, &self.target)))
            .map_err(|cause| failure_to_replace(&self.path, cause))
    }

    /// Refuses a file that Windows would not replace now, because a program such as a spreadsheet has it open.
    pub fn check_not_in_use(&self) -> Result<()> {
        let try_opening = || File::options().write(true).open(&self.target).map(drop);
        let is_held = cfg!(windows) && patiently(try_opening).is_err_and(|cause| is_in_use(&cause));
        if is_held { Err(Error::in_use(&self.path)) } else { Ok(()) }
    }
}

/// New contents for a file, on the disk at its [`Place`]. They are removed unless they are published or kept.
/// The fixed name means that a killed writer leaves one, which the next writer takes over; a lock on it keeps
/// out a second writer that is still alive.
pub(super) struct Draft {
    place: Place,
    /// None once it is closed.
    lock: Option<Lock>,
    is_kept: bool,
}

impl Draft {
    pub fn begin(path: &Path) -> Result<Self> {
        check_replaceable(path)?;
        let draft = Self::reserve(path)?;
        inherit_access(draft.file(), &draft.place.target);
        Ok(draft)
    }

    /// An empty draft, which keeps other writers from this name.
    pub fn reserve(path: &Path) -> Result<Self> {
        let failure = |cause| write_failure(path, cause);
        let place = Place::of(path)?;
        let lock = Lock::take(&place.part).map_err(failure)?.ok_or_else(|| taken_by_another_process(path, "name"))?;
        // The other writer has published this very file since it was opened here.
        if !has_name(lock.file(), &place.part) {
            return Err(taken_by_another_process(path, "name"));
        }
        if lock.file().metadata().map_err(failure)?.len() > 0 {
            lock.file().set_len(0).map_err(failure)?;
        }
        Ok(Self { place, lock: Some(lock), is_kept: false })
    }

    /// A whole draft that has given up its lock, since a process may not keep a thousand files open.
    pub fn written(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Self> {
        let mut draft = Self::begin(path)?;
        draft.write(write)?;
        draft.lock = None;
        Ok(draft)
    }

    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Leaves it on the disk, to be renamed later.
    pub fn keep(mut self) {
        self.is_kept = true;
    }

    fn file(&self) -> &File {
        self.lock.as_ref().expect("a draft is written before it is closed").file()
    }

    fn write(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let mut file = BufWriter::new(self.file());
        before_change()
            .and_then(|()| write(&mut file))
            .and_then(|()| sync(file.into_inner()?))
            .map_err(|cause| write_failure(&self.place.path, cause))
    }

    /// Renames it into place, so that it is there even after a power cut.
    fn publish(mut self) -> Result<()> {
        self.place.rename_draft()?;
        self.is_kept = true;
        // On Windows the lock keeps readers out too.
        self.lock = None;
        sync_folders([&self.place])
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.is_kept {
            // The failure that led here is the one to report.
            let _ = fs::remove_file(&self.place.part);
        }
    }
}

/// `.NAME` with this ending, beside the file NAME.
pub(super) fn hidden_beside(path: &Path, ending: &str) -> Option<PathBuf> {
    let mut name = OsString::from(".");
    name.push(path.file_name()?);
    name.push(ending);
    Some(path.with_file_name(name))
}

/// Removes a file, if it is there.
pub(super) fn remove(path: &Path) -> Result<()> {
    match before_change().and_then(|()| patiently(|| fs::remove_file(path))) {
        Err(cause) if is_in_use(&cause) => Err(Error::in_use(path)),
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => Err(Error::io("remove", path, cause)),
        _ => Ok(()),
    }
}

/// Syncs each folder that holds some of these places, once.
pub(super) fn sync_folders<'a>(places: impl IntoIterator<Item = &'a Place>) -> Result<()> {
    let by_folder = BTreeMap::from_iter(places.into_iter().map(|place| (folder_of(&place.target), place)));
    by_folder
        .values()
        .try_for_each(|place| sync_folder_of(&place.target).map_err(|cause| write_failure(&place.path, cause)))
}

fn failure_to_replace(path: &Path, cause: io::Error) -> Error {
    if is_in_use(&cause) { Error::in_use(path) } else { write_failure(path, cause) }
}

/// Tests stop here, to see what a kill would leave on the disk or to let the next change fail.
#[cfg(not(test))]
fn before_change() -> io::Result<()> {
    Ok(())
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
