//! Closing the window loses nothing without a word.

use std::fs;
use std::path::Path;
use std::sync::mpsc;

use eframe::egui::{ViewportCommand, ViewportEvent, ViewportId};
use tempfile::tempdir;

use super::Window;
use crate::gui::dialogs::Quitting;
use crate::gui::errands::Done;

impl Window {
    /// As a click on the frame's cross does. Returns whether the window may close.
    fn ask_to_close(&mut self) -> bool {
        self.0.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
        self.0.step();
        let is_held_back =
            self.0.output().viewport_output[&ViewportId::ROOT].commands.contains(&ViewportCommand::CancelClose);
        self.0.run_steps(3);
        !is_held_back
    }

    fn has_quit(&self) -> bool {
        self.app().quitting == Some(Quitting::Now)
    }

    /// Begins a save that stays in progress until the returned sender is dropped.
    fn begin_a_slow_save(&mut self, path: &Path) -> mpsc::Sender<()> {
        let (gate, opening) = mpsc::channel();
        self.0.state_mut().as_mut().unwrap().errands.send(move |_| {
            let _ = opening.recv();
            Ok(Done::Nothing)
        });
        self.begin_saving("The sample, for other programs");
        self.enter("Path", path.to_str().unwrap());
        gate
    }
}

fn edited_window() -> Window {
    let mut window = Window::at("graph = square; side = 6; rho = 0.4");
    assert!(window.ask_to_close());
    window.click("Edit");
    window.stroke(&[window.cell(14)]);
    window.settle();
    window
}

#[test]
fn an_edited_sample_is_asked_about_until_it_is_saved() {
    let mut window = edited_window();
    let folder = tempdir().unwrap();
    let edited = window.settle().occupied();
    window.slide("Time", 2.0);
    assert_ne!(window.settle().occupied(), edited);
    assert!(!window.ask_to_close() && window.says("The edited sample is not saved"));
    window.click("Stay");
    assert!(!window.has_quit() && !window.ask_to_close());
    window.click("Save the sample…");
    window.save_to(&folder.path().join("mine.xyz"));
    assert!(window.ask_to_close());
    window.open_path(&folder.path().join("mine.xyz"));
    assert_eq!(window.settle().occupied(), edited);
}

#[test]
fn an_edit_that_is_undone_or_given_up_holds_nothing_back() {
    let mut window = edited_window();
    window.click("Undo");
    assert!(window.ask_to_close());
    let mut window = edited_window();
    assert!(!window.ask_to_close());
    window.click("Quit without it");
    assert!(window.has_quit() && window.ask_to_close());
}

#[test]
fn a_save_in_progress_is_finished_before_the_window_closes() {
    let mut window = Window::at("side = 4");
    let folder = tempdir().unwrap();
    let gate = window.begin_a_slow_save(&folder.path().join("a.xyz"));
    assert!(!window.ask_to_close() && window.says("still being saved") && !window.has_quit());
    drop(gate);
    window.until(Window::has_quit);
    assert!(fs::read_to_string(folder.path().join("a.xyz")).unwrap().starts_with("51\n"));
}

#[test]
fn a_save_that_fails_keeps_the_window_open_to_say_so() {
    let mut window = Window::at("side = 4");
    let gate = window.begin_a_slow_save(&tempdir().unwrap().path().join("nowhere/a.xyz"));
    assert!(!window.ask_to_close());
    drop(gate);
    window.until_it_says("Cannot write");
    assert_eq!(window.app().quitting, None);
}
