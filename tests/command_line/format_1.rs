//! Folders of format 1 must open and resume for good. tests/format-1/README.md says what they hold.

use std::path::Path;

use crate::program::Desk;

fn desk_with(graph: &str) -> Desk {
    let desk = Desk::new();
    desk.copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1").join(graph), ".");
    desk
}

const GRAPHS: [&str; 3] = ["cubic", "layered", "random"];

#[test]
fn a_folder_of_format_1_resumes_inside_a_batch_to_the_kept_curves() {
    for graph in GRAPHS {
        let desk = desk_with(graph);
        desk.assert_refuses("merge interrupted --out a", 1, "missing or unfinished: batch 1, batch 2.");
        let notes = desk.run("run interrupted/run.toml --out interrupted").notes;
        assert!(notes.contains("resuming, with 1 of 3 batches finished"), "{graph}: {notes}");
        desk.assert_same_results("interrupted", "finished");
    }
}

/// If this fails, a random stream has changed, and old checkpoints no longer belong to their seeds.
#[test]
fn a_fresh_run_gives_the_kept_curves() {
    for graph in GRAPHS {
        let desk = desk_with(graph);
        desk.run("run interrupted/run.toml --out fresh");
        desk.assert_same_results("fresh", "finished");
    }
}
