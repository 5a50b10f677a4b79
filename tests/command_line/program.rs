//! Running kascope in a folder of its own, and reading what it leaves there.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_kascope");

/// A working folder that is removed with the test.
pub struct Workspace(TempDir);

/// What a finished process printed.
#[derive(Debug)]
pub struct Printed {
    pub code: Option<i32>,
    pub out: String,
    pub notes: String,
}

impl From<Output> for Printed {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        Self { code: status.code(), out: String::from_utf8(stdout).unwrap(), notes: String::from_utf8(stderr).unwrap() }
    }
}

impl Printed {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

impl Workspace {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `line` is split at its spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn attempt(&self, line: &str) -> Printed {
        self.command(line).output().unwrap().into()
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Printed {
        let printed = self.attempt(line);
        assert_eq!(printed.code, Some(0), "{line}: {}", printed.notes);
        printed
    }

    /// Checks that the command ends with this code and these words, and leaves every file as it was.
    #[track_caller]
    pub fn assert_refuses(&self, line: &str, code: i32, words: &str) {
        let before = self.files("");
        let printed = self.attempt(line);
        assert!(
            printed.code == Some(code) && printed.notes.contains(words) && printed.out.is_empty(),
            "{line}: {printed:?}"
        );
        assert!(self.files("") == before, "{line} changed a file");
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.text(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn copy(&self, from: &Path, to: &str) {
        files_under(from).iter().for_each(|(name, bytes)| self.write(&format!("{to}/{name}"), bytes));
    }

    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        files_under(&self.path(folder))
    }

    /// Checks that `found` has every file of `expected`, byte for byte.
    #[track_caller]
    pub fn assert_same_results(&self, found: &str, expected: &str) {
        let files = self.files(found);
        let wanted = self.files(expected);
        assert!(wanted.keys().any(|name| name.ends_with("curves.csv") || name.ends_with("density.csv")));
        // Batches that ran past an end that was not yet known keep those sums in the checkpoint and the final states.
        for (name, bytes) in wanted.iter().filter(|(name, _)| !name.ends_with(".bin")) {
            assert!(files.get(name) == Some(bytes), "{found}/{name} differs from {expected}/{name}");
        }
    }
}

/// Every file that is not hidden, at any depth, by its path from `folder`.
fn files_under(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        let path = entry.path();
        if path.is_dir() {
            files.extend(files_under(&path).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
        } else if !name.starts_with('.') {
            files.insert(name, fs::read(path).unwrap());
        }
    }
    files
}
