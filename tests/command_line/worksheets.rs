//! `kascope worksheet`.

use crate::program::Workspace;

#[test]
fn a_built_in_lesson_or_a_file_is_printed_with_or_without_its_answers() {
    let workspace = Workspace::new();
    let sheet = workspace.run("worksheet 3").out;
    assert!(sheet.starts_with("Slowing down\n") && sheet.contains("Task: ") && !sheet.contains("Answer: "), "{sheet}");
    workspace.write("mine.toml", "title = 'Mine'\n[[step]]\ntext = 'Look.'\ntry = 'Why?'\nanswer = 'Because.'\n");
    let page = workspace.run("worksheet mine.toml --answers --html").out;
    assert!(page.starts_with("<!doctype html>") && page.contains("<b>Answer:</b> Because."), "{page}");
}

#[test]
fn what_is_no_lesson_is_refused() {
    let workspace = Workspace::new();
    workspace.write("run.toml", "rho = 0.8\n");
    workspace.assert_refuses("worksheet 0", 2, "lesson 0 is not between 1 and 12");
    workspace.assert_refuses("worksheet run.toml", 2, "run.toml is not a lesson");
    workspace.write("notes.txt", "These are my notes.\n");
    workspace.assert_refuses("worksheet notes.txt", 2, "notes.txt cannot be read as a lesson");
}
