//! Folders of every released format must open and resume for good. The README in each of
//! tests/format-1 and tests/format-2 says what it holds.

use std::path::Path;

use crate::program::Desk;

const KEPT: [&str; 6] =
    ["format-1/cubic", "format-1/layered", "format-1/random", "format-2/cubic", "format-2/layered", "format-2/random"];

fn desk_with(kept: &str) -> Desk {
    let desk = Desk::new();
    desk.copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(kept), ".");
    desk
}

#[test]
fn a_kept_folder_resumes_inside_a_batch_to_the_kept_curves() {
    for kept in KEPT {
        let desk = desk_with(kept);
        desk.assert_refuses("merge interrupted --out a", 1, "missing or unfinished: batch 1, batch 2.");
        let notes = desk.run("run interrupted/run.toml --out interrupted").notes;
        assert!(notes.contains("resuming, with 1 of 3 batches finished"), "{kept}: {notes}");
        desk.assert_same_results("interrupted", "finished");
    }
}

/// If this fails, a random stream or the schedule of origins has changed, and old checkpoints no
/// longer belong to their seeds.
#[test]
fn a_fresh_run_gives_the_kept_curves() {
    for kept in KEPT {
        let desk = desk_with(kept);
        desk.run("run interrupted/run.toml --out fresh");
        desk.assert_same_results("fresh", "finished");
    }
}
