//! What happens to the file that is there already.

use std::fs;
use std::path::Path;

use tempfile::tempdir;

use crate::files::atomic::SYNCED;
use crate::files::interruptions::{
    Files, after_each_kill, files_in, folder_with, with_disk_full_after, without_hidden,
};
use crate::files::{make_folder, replace, replace_with};
use crate::testing::{cubic, export, watched};

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_read_only_file_is_refused_by_name() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("table.csv");
    fs::write(&path, "old").unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(replace(&path, "new").unwrap_err().to_string().ends_with("table.csv: it is read-only"));
    assert_eq!(fs::read(&path).unwrap(), b"old");
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through_and_a_private_file_stays_private() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("far")).unwrap();
    symlink("far/middle", path("link")).unwrap();
    symlink("real", path("far/middle")).unwrap();
    replace(&path("link"), "first").unwrap();
    fs::set_permissions(path("far/real"), PermissionsExt::from_mode(0o600)).unwrap();
    replace(&path("link"), "second").unwrap();
    assert!(path("link").is_symlink() && path("far/middle").is_symlink());
    assert_eq!(fs::read(path("far/real")).unwrap(), b"second");
    assert_eq!(fs::metadata(path("far/real")).unwrap().permissions().mode() & 0o777, 0o600);

    symlink("loop", path("loop")).unwrap();
    assert!(replace(&path("loop"), "").unwrap_err().to_string().contains("form a loop"));
}

#[test]
fn each_new_name_is_followed_by_a_sync_of_its_folder() {
    let folder = tempdir().unwrap();
    let [outer, inner, file] = ["a", "a/b", "a/b/table.csv"].map(|name| folder.path().join(name));
    SYNCED.take();
    make_folder(&inner).unwrap();
    replace(&file, "new").unwrap();
    assert_eq!(SYNCED.take(), [inner, outer, file]);
}

#[test]
fn a_series_is_replaced_whole_or_not_at_all() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("a.vti");
    let contents =
        || Vec::from_iter(names_in(folder.path()).iter().map(|name| fs::read(folder.path().join(name)).unwrap()));
    export(&path, &mut watched(cubic(4, 0.5, 3), 1, 0), &[0.0, 1.0, 2.0, 3.0]).unwrap();
    let before = contents();

    // A folder in the place of its draft makes the third frame fail.
    let obstacle = folder.path().join(".a_0002.vti.part");
    fs::create_dir(&obstacle).unwrap();
    let failure = export(&path, &mut watched(cubic(4, 0.5, 3), 2, 0), &[0.0, 1.0, 2.0]).unwrap_err();
    assert!(failure.to_string().contains("a_0002.vti"), "{failure}");
    fs::remove_dir(obstacle).unwrap();
    assert!(contents() == before);

    fs::write(folder.path().join("a_0004.vti"), "the user's own").unwrap();
    export(&path, &mut watched(cubic(4, 0.5, 3), 2, 0), &[0.0, 1.0]).unwrap();
    assert_eq!(names_in(folder.path()), ["a.pvd", "a_0000.vti", "a_0001.vti", "a_0004.vti"]);
}

#[test]
fn a_series_is_never_mixed_and_the_next_export_completes_it() {
    let write = |folder: &Path, seed, times: &[f64]| {
        export(&folder.join("a.vti"), &mut watched(cubic(4, 0.5, 3), seed, 0), times)
    };
    let new_times = [0.0, 2.0, 4.0];
    for old_times in [&[0.0, 1.0][..], &[0.0, 1.0, 2.0, 3.0, 4.0]] {
        let folder = tempdir().unwrap();
        write(folder.path(), 1, old_times).unwrap();
        let old = files_in(folder.path());
        let mut states = after_each_kill(folder.path(), || write(folder.path(), 2, &new_times).unwrap());
        let new = files_in(folder.path());
        for changes in 0..states.len() {
            let folder = folder_with(&old);
            with_disk_full_after(changes, || write(folder.path(), 2, &new_times)).unwrap_err();
            states.push(files_in(folder.path()));
        }
        let mut completed = 0;
        for files in states {
            let visible = without_hidden(files.clone());
            let is_part_of = |version: &Files| visible.iter().all(|(name, bytes)| version.get(name) == Some(bytes));
            let is_whole = visible == old || visible == new;
            assert!(is_part_of(&old) || is_part_of(&new));
            assert_eq!(visible.contains_key(Path::new("a.pvd")), is_whole);

            // One frame goes to a.vti, and leaves the series as it finds it.
            let folder = folder_with(&files);
            write(folder.path(), 3, &[0.0]).unwrap();
            let mut after = without_hidden(files_in(folder.path()));
            after.remove(Path::new("a.vti"));
            assert!(after == new || (after == old && visible == old));
            completed += usize::from(!is_whole);
        }
        assert!(completed > 6);
    }
}

#[test]
fn a_second_writer_of_one_name_is_refused_and_the_first_is_not_disturbed() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("a.xyz");
    // What a killed writer leaves.
    fs::write(folder.path().join(".a.xyz.part"), [b'0'; 200_000]).unwrap();
    let first = replace_with(&path, |file| {
        file.write_all(&[b'1'; 50_000])?;
        assert!(replace(&path, "second").unwrap_err().to_string().contains("another kascope process is writing"));
        file.write_all(&[b'1'; 50_000])
    });
    assert_eq!(first, Ok(()));
    assert!(fs::read(&path).unwrap() == [b'1'; 100_000]);
    assert_eq!(names_in(folder.path()), ["a.xyz"]);
}
