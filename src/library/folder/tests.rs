//! A results folder holds the old results or the new ones, wherever an extension is interrupted.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use crate::error::Result;
use crate::files::interruptions::{
    Files, after_each_kill, files_in, folder_with, listening, with_disk_full_after, without_hidden,
};
use crate::files::{read_one_version, run_file, stored};
use crate::{Control, Loaded, Options, Sweep, load};

const JOURNAL: &str = ".kascope.pending";
const POINT: &str = "points/cubic-L3-layers1-m3-rho0.5";

/// Some work, and the folder and the results that it gives when it is done alone.
struct Version {
    options: Options,
    files: Files,
    loaded: Loaded,
}

impl Version {
    /// A list of densities makes a sweep.
    fn new(densities: &str, until: &str) -> Self {
        let settings = [("side", "3"), ("replicas", "512"), ("rho", densities), ("until", until)];
        let options =
            settings.iter().fold(Options::default(), |options, (key, value)| options.with(key, value).unwrap());
        let folder = tempfile::tempdir().unwrap();
        work(&options, folder.path()).unwrap();
        Self { options, files: results_in(folder.path()), loaded: open(folder.path()).unwrap() }
    }
}

fn work(options: &Options, folder: &Path) -> Result<()> {
    let control = Control::default().with_threads(1);
    match options.plan() {
        Ok(plan) => plan.run_with(Some(folder), &control).map(drop),
        Err(_) => Sweep::run(options, Some(folder), &control).map(drop),
    }
}

fn open(folder: &Path) -> Result<Loaded> {
    load(folder, &Control::default())
}

fn results_in(folder: &Path) -> Files {
    let mut files = without_hidden(files_in(folder));
    files.retain(|path, _| !path.to_string_lossy().starts_with("extension-"));
    files
}

/// A sweep, and an extension of it to a later end and a further point.
fn sweeps() -> [Version; 2] {
    [Version::new("0.5,0.6", "0.02"), Version::new("0.4,0.5,0.6", "0.05")]
}

fn kills(old: &Version, new: &Version) -> Vec<Files> {
    let folder = folder_with(&old.files);
    after_each_kill(folder.path(), || work(&new.options, folder.path()).unwrap())
}

/// The folder after a kill at which the point [`POINT`] is new, and the point after it is old.
fn half_replaced(old: &Version, new: &Version) -> Files {
    let summary = Path::new(POINT).join("summary.json");
    kills(old, new).into_iter().find(|files| files[&summary] == new.files[&summary]).unwrap()
}

/// Checks that a reader gets one version and leaves its files, and returns whether that is the new one.
#[track_caller]
fn is_new_and_not_old(folder: &Path, old: &Version, new: &Version) -> bool {
    let loaded = open(folder).unwrap();
    let is_new = loaded == new.loaded;
    let version = if is_new { new } else { old };
    assert!(loaded == version.loaded && results_in(folder) == version.files);
    is_new
}

#[test]
fn after_a_kill_at_any_point_a_reader_gets_one_version_and_the_command_gives_the_new_one() {
    for [old, new] in [[Version::new("0.5", "0.02"), Version::new("0.5", "0.05")], sweeps()] {
        let mut are_new = Vec::new();
        for files in kills(&old, &new) {
            are_new.push(is_new_and_not_old(folder_with(&files).path(), &old, &new));
            let folder = folder_with(&files);
            work(&new.options, folder.path()).unwrap();
            assert!(without_hidden(files_in(folder.path())) == new.files);
        }
        assert!(are_new.is_sorted() && !are_new[0] && are_new.ends_with(&[true; 6]), "{are_new:?}");
    }
}

#[test]
fn after_a_kill_at_any_point_the_command_leaves_the_final_states_of_an_unbroken_run() {
    let [old, new] = ["1e4", "12590"].map(|until| Version::new("0.5", until));
    assert!(new.files.contains_key(Path::new("states.bin")));
    for files in kills(&old, &new) {
        let folder = folder_with(&files);
        assert!([&old.loaded, &new.loaded].contains(&&open(folder.path()).unwrap()));
        work(&new.options, folder.path()).unwrap();
        assert!(without_hidden(files_in(folder.path())) == new.files);
    }
}

#[test]
fn a_disk_that_fills_at_any_point_leaves_one_version() {
    let [old, new] = sweeps();
    let mut are_new = Vec::new();
    for changes in 0.. {
        let folder = folder_with(&old.files);
        if with_disk_full_after(changes, || work(&new.options, folder.path())).is_ok() {
            break;
        }
        are_new.push(is_new_and_not_old(folder.path(), &old, &new));
    }
    assert!(are_new.is_sorted() && are_new.contains(&false) && are_new.contains(&true), "{are_new:?}");
}

#[test]
fn an_extension_that_had_finished_its_work_before_a_kill_replaces_the_results_in_one_step_too() {
    let [old, new] = sweeps();
    let last_old = kills(&old, &new).into_iter().rfind(|files| !files.contains_key(Path::new(JOURNAL))).unwrap();
    let folder = folder_with(&last_old);
    let states = after_each_kill(folder.path(), || work(&new.options, folder.path()).unwrap());
    let are_new = Vec::from_iter(states.iter().map(|files| is_new_and_not_old(folder_with(files).path(), &old, &new)));
    assert!(are_new.contains(&false) && are_new.contains(&true));
}

#[test]
fn every_kind_of_reader_completes_the_replacement() {
    let [old, new] = sweeps();
    let files = half_replaced(&old, &new);
    let readers: [fn(&Path) -> bool; 4] = [
        |folder| stored::read(folder).is_ok(),
        |folder| open(&folder.join(POINT)).is_ok(),
        |folder| Options::read(&folder.join(run_file::NAME)).is_ok(),
        |folder| {
            crate::study::merge(&[folder.into()], tempfile::tempdir().unwrap().path(), None, Default::default(), |_| {
                Ok(())
            })
            .is_ok()
        },
    ];
    for read in readers {
        let folder = folder_with(&files);
        assert!(read(folder.path()) && results_in(folder.path()) == new.files);
    }
}

#[test]
fn a_reader_that_cannot_write_says_so_and_loses_nothing() {
    let [old, new] = sweeps();
    let folder = folder_with(&half_replaced(&old, &new));
    let refusal = with_disk_full_after(0, || open(folder.path())).unwrap_err().to_string();
    assert!(refusal.contains("are half replaced") && refusal.contains("hidden files"), "{refusal}");
    assert!(is_new_and_not_old(folder.path(), &old, &new));
}

#[test]
fn a_mixed_sweep_without_a_journal_is_refused_with_the_command_that_mends_it() {
    let [old, new] = sweeps();
    let folder = folder_with(&without_hidden(half_replaced(&old, &new)));
    let run_file = folder.path().join("extension-1").join(run_file::NAME);
    let refusal = open(folder.path()).unwrap_err().to_string();
    assert!(refusal.contains(&format!("kascope sweep {} --out", run_file.display())), "{refusal}");
    work(&Options::read(&run_file).unwrap(), folder.path()).unwrap();
    assert!(is_new_and_not_old(folder.path(), &old, &new));
}

#[test]
fn a_reader_begins_again_if_the_results_are_replaced_under_it() {
    let [old, new] = sweeps();
    let folder = folder_with(&old.files);
    let mut is_extended = false;
    let read = || {
        let loaded = open(folder.path());
        if !std::mem::replace(&mut is_extended, true) {
            work(&new.options, folder.path())?;
        }
        loaded
    };
    assert!(read_one_version(folder.path(), read).unwrap() == new.loaded);
}

#[test]
fn readers_that_start_at_any_point_beside_a_live_writer_get_one_version() {
    let [old, new] = sweeps();
    let folder = folder_with(&old.files);
    let path = PathBuf::from(folder.path());
    let (sender, readers) = mpsc::channel();
    let start_reader = move || {
        let path = path.clone();
        sender.send(std::thread::spawn(move || open(&path))).unwrap();
        Ok(())
    };
    listening(start_reader, || work(&new.options, folder.path())).unwrap();
    let found = Vec::from_iter(readers.into_iter().map(|reader| reader.join().unwrap().unwrap()));
    assert!(found.contains(&new.loaded) && found.iter().all(|loaded| [&old.loaded, &new.loaded].contains(&loaded)));
}

#[test]
fn a_damaged_journal_is_named_and_renames_nothing() {
    let old = Version::new("0.5", "0.02");
    for text in ["", "{\"format\":1,\"drafts\":[\"../other\"]}", "{\"format\":2,\"drafts\":[]}"] {
        let folder = folder_with(&old.files);
        fs::write(folder.path().join(JOURNAL), text).unwrap();
        assert!(open(folder.path()).unwrap_err().to_string().contains(JOURNAL));
        assert!(results_in(folder.path()) == old.files);
    }
}
