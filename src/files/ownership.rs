//! Telling kascope's files from the user's, so that it replaces only what it wrote.
//!
//! A file is known by how it begins. That needs no list of what was written, so it holds for
//! copied folders and those of any release, and a file that another program has saved is the user's.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::atomic::check_replaceable;
use crate::error::{Error, Result};
use crate::observable::Observable;

/// How the files with each ending begin, less their digits. The observables add the headers of their tables.
const BEGINNINGS: [(&str, &str); 12] = [
    ("csv", "t,C,C_err,chi,chi_err\n"),
    ("csv", "t,site,propensity,propensity_err\n"),
    ("csv", "series,x,y,y_err\n"),
    ("csv", "graph,side,layers,sites,degree,m,rho,particles,seed,"),
    ("csv", "group,quantity,paper,ours,ours_err,verdict"),
    ("json", "{\n  \"format\": ,\n  \"version\": \""),
    ("svg", "<svg xmlns=\"http://www.w.org//svg\" width=\"\" height=\"\" viewBox=\"   \" font-family=\"DejaVu Sans, "),
    ("html", "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-\">\n<title>The Kob-Andersen model, reproduced"),
    ("xyz", XYZ_BEGINNING),
    ("extxyz", XYZ_BEGINNING),
    ("vti", "<?xml version=\".\"?>\n<!-- kascope, format "),
    ("pvd", "<?xml version=\".\"?>\n<VTKFile type=\"Collection\" version=\".\">\n<Collection>\n<DataSet timestep="),
];
const XYZ_BEGINNING: &str = "\nLattice=\"        \" Properties=species:S::pos:R::layer:I::class:I:";

/// Whether the file begins as kascope's do. One that was cut short, even to nothing, counts.
pub fn is_ours(path: &Path) -> bool {
    const HEAD_BYTES: u64 = 400;
    let mut head = Vec::new();
    if File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head)).is_err() {
        return false;
    }
    let has_only_numbers = !head.is_empty() && head.iter().all(|&byte| byte.is_ascii_digit() || byte == b'\n');
    head.retain(|byte| !byte.is_ascii_digit());
    let matches =
        |beginning: &String| head.starts_with(beginning.as_bytes()) || beginning.as_bytes().starts_with(&head);
    !has_only_numbers && beginnings(path.extension().unwrap_or_default()).iter().any(matches)
}

/// How kascope's files with this ending begin, less their digits.
fn beginnings(ending: &OsStr) -> Vec<String> {
    let listed = BEGINNINGS.iter().filter(|(known, _)| ending.eq_ignore_ascii_case(known));
    let mut beginnings: Vec<String> = listed.map(|&(_, beginning)| beginning.into()).collect();
    if ending.eq_ignore_ascii_case("csv") {
        for table in Observable::ALL.iter().flat_map(|observable| observable.definition().tables) {
            beginnings.push(table.header().join(",").replace(|c: char| c.is_ascii_digit(), "") + "\n");
        }
    }
    beginnings
}

/// Refuses a path that holds a file of the user's, or one that cannot be replaced.
pub fn check_ours(path: &Path) -> Result<()> {
    check_replaceable(path).map_err(Error::into_input)?;
    if path.exists() && !is_ours(path) { Err(foreign(path)) } else { Ok(()) }
}

/// Refuses a path that holds anything, for where kascope has written nothing yet. What looks like
/// its own there was saved or copied by the user.
pub fn check_vacant(path: &Path) -> Result<()> {
    if path.exists() { Err(foreign(path)) } else { Ok(()) }
}

fn foreign(path: &Path) -> Error {
    Error::input(format!(
        "{} would be replaced, and kascope did not write it there; move it, or write somewhere else",
        path.display()
    ))
}
