//! What the targets in fuzz/ call. Only `cargo fuzz` builds it.

use std::io::Cursor;
use std::path::Path;

use crate::error::Cancel;
use crate::files::sample::{self, Hints};
use crate::files::{Input, checkpoint, results};
use crate::run::RunOptions;

/// The first byte chooses the hints, and the rest is the file. It must give a whole sample or a refusal.
pub fn read_sample(bytes: &[u8]) {
    let Some((&choice, file)) = bytes.split_first() else { return };
    let has = |bit: u8| choice & (1 << bit) != 0;
    let flags = RunOptions {
        sides: Vec::from_iter(has(0).then_some(u32::from(choice >> 5))),
        layers: Vec::from_iter(has(1).then_some(2)),
        seeds: Vec::from_iter(has(2).then_some(1)),
        ..RunOptions::default()
    };
    let species = Vec::from_iter(has(4).then(|| "Ar".into()));
    let hints = Hints { flags, frame: has(3).then_some(2), species, time: None };
    let input = Input::new(Path::new("fuzzed"), Cursor::new(file.to_vec()));
    if let Ok(reading) = input.and_then(|input| sample::read(input, &hints, &Cancel::default())) {
        let sample::Configuration { model, occupied, past, .. } = reading.configuration;
        let past = past.unwrap_or_default();
        for length in [past.ids.len(), past.displacements.len(), past.has_moved.len()] {
            assert!(length == 0 || length == model.particles());
        }
        assert_eq!(occupied.len(), model.sites());
        assert_eq!(occupied.iter().filter(|&&here| here).count(), model.particles());
    }
}

/// The bytes get a checksum that fits, or none would pass it. They must give a refusal, or a run
/// that can be summed up.
pub fn read_checkpoint(bytes: &[u8]) {
    let path = std::env::temp_dir().join(format!("kascope-fuzz-{}.bin", std::process::id()));
    std::fs::write(&path, [bytes, &crc32fast::hash(bytes).to_le_bytes()].concat()).expect("a file for the checkpoint");
    let read = checkpoint::read(&path);
    std::fs::remove_file(&path).expect("the file that was just written");
    if let Ok(run) = read {
        let curves = run.curves();
        assert!(curves.points.iter().all(|point| point.correlation.value.is_finite()));
        assert!(!results::summary(&run, &curves).json().is_empty());
    }
}
