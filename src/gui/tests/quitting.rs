//! Closing the window loses nothing without a word.

use std::fs;

use tempfile::tempdir;

use super::headless::Headless;
use crate::gui::state::action::Action;
use crate::gui::state::dialog::{Quitting, Subject};

fn with_an_edit() -> Headless {
    let mut app = Headless::at("graph = square; side = 6; rho = 0.4");
    app.apply(Action::ToggleEditing);
    app.after(Action::Click { site: 14, only_follow: false });
    app
}

fn quit(app: &mut Headless) -> Option<Quitting> {
    app.apply(Action::Quit);
    app.state().quitting
}

#[test]
fn an_edited_sample_is_asked_about_until_it_is_saved() {
    let mut app = with_an_edit();
    let folder = tempdir().unwrap();
    let edited = app.settle().occupied();
    assert_ne!(app.after(Action::Seek(100.0)).occupied(), edited);
    assert_eq!(quit(&mut app), Some(Quitting::Asking));
    app.apply(Action::SaveEditedSample);
    app.submit(&folder.path().join("mine.xyz"));
    assert_eq!(quit(&mut app), Some(Quitting::Now));
    app.open_path(&folder.path().join("mine.xyz"));
    assert_eq!(app.settle().occupied(), edited);
}

#[test]
fn an_edit_that_is_undone_holds_nothing_back() {
    let mut app = with_an_edit();
    app.apply(Action::Undo);
    assert_eq!(quit(&mut app), Some(Quitting::Now));
}

#[test]
fn a_save_in_progress_is_finished_before_the_window_closes() {
    let mut app = Headless::at("side = 4");
    let folder = tempdir().unwrap();
    app.begin_saving(Subject::Sample);
    app.begin_submitting(&folder.path().join("a.xyz"));
    assert_eq!(quit(&mut app), Some(Quitting::AfterSaving));
    app.until(|app| app.state().quitting == Some(Quitting::Now));
    assert!(fs::read_to_string(folder.path().join("a.xyz")).unwrap().starts_with("51\n"));
}

#[test]
fn a_save_that_fails_keeps_the_window_open_to_say_so() {
    let mut app = Headless::at("side = 4");
    app.begin_saving(Subject::Sample);
    app.begin_submitting(&tempdir().unwrap().path().join("nowhere/a.xyz"));
    assert_eq!(quit(&mut app), Some(Quitting::AfterSaving));
    app.until(|app| !app.state().is_busy_with_files());
    assert!(app.form_fault().starts_with("cannot write") && app.state().quitting.is_none());
}
