//! The window, worked by the labels of its controls as a person would.

mod controls;
mod files;
mod lessons;
mod looking;
mod pages;
mod quitting;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::{self, Key, Pos2, Role, vec2};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, Node};

use super::Opened;
use super::app::App;
use crate::files::run_file;
use crate::live::Snapshot;

/// The harness fails on any glyph that the font lacks, and on any control without a name.
struct Window(Harness<'static, Option<App>>);

impl Window {
    /// Paused, at the settings of a run file whose lines are separated by semicolons.
    fn at(settings: &str) -> Self {
        let mut window =
            Self::open(None, vec![Opened::Settings(run_file::parse(&settings.replace(';', "\n")).unwrap())]);
        window.click("Pause");
        window.click("Restart");
        window.settle();
        window
    }

    fn open(preferences: Option<PathBuf>, mut opened: Vec<Opened>) -> Self {
        let show = move |ui: &mut egui::Ui, app: &mut Option<App>| match app {
            Some(app) => {
                app.hold_back_closing();
                app.show(ui);
            }
            // Fonts count from the next frame, as they do when eframe starts.
            None => *app = Some(App::new(ui.ctx(), preferences.clone(), std::mem::take(&mut opened)).unwrap()),
        };
        let mut window =
            Self(Harness::builder().with_size(vec2(1024.0, 700.0)).with_step_dt(0.02).build_ui_state(show, None));
        window.0.run_steps(3);
        window
    }

    fn app(&self) -> &App {
        self.0.state().as_ref().unwrap()
    }

    /// Draws frames until the condition holds. The deadline only keeps a failure from hanging.
    #[track_caller]
    fn until(&mut self, holds: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        self.0.step();
        while !holds(self) {
            assert!(began.elapsed().as_secs() < 120, "it never came");
            std::thread::sleep(Duration::from_millis(5));
            self.0.step();
        }
    }

    fn says(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    fn until_it_says(&mut self, text: &str) {
        self.until(|window| window.says(text));
    }

    /// Waits until the picture shows all that was asked for.
    #[track_caller]
    fn settle(&mut self) -> Arc<Snapshot> {
        self.until(|window| {
            let App { experiment, explore, .. } = window.app();
            experiment.viewer.has_caught_up() && experiment.snapshot().is_some() && explore.intent.is_none()
        });
        self.0.run_steps(2);
        self.app().experiment.snapshot().unwrap().clone()
    }

    /// Of two with one name, the last lies on top.
    #[track_caller]
    fn control<'a>(&'a self, label: &'a str) -> Node<'a> {
        let is_control = |node: &Node| egui_kittest::kittest::NodeT::accesskit_node(node).role() != Role::Label;
        self.0.get_all_by_label(label).rfind(is_control).unwrap()
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.control(label).click();
        self.0.run_steps(3);
    }

    #[track_caller]
    fn slide(&mut self, label: &str, value: f64) {
        self.control(label).set_value_accesskit(value);
        self.0.run_steps(2);
    }

    /// Types over a field, and presses Enter.
    #[track_caller]
    fn enter(&mut self, label: &str, text: &str) {
        self.control(label).focus();
        self.0.run_steps(2);
        self.0.key_press_modifiers(egui::Modifiers::COMMAND, Key::A);
        self.control(label).type_text(text);
        self.0.step();
        self.press(Key::Enter);
    }

    fn press(&mut self, key: Key) {
        self.0.key_press(key);
        self.0.run_steps(2);
    }

    /// The point so far across and down a control.
    #[track_caller]
    fn within(&self, label: &str, across: f32, down: f32) -> Pos2 {
        self.control(label).rect().lerp_inside(vec2(across, down))
    }

    /// The middle of a site's cell, on a square lattice.
    fn cell(&self, site: usize) -> Pos2 {
        let side = self.app().experiment.model().sites().isqrt();
        let [x, y] = [site % side, site / side].map(|place| (place as f32 + 0.5) / side as f32);
        self.within("Picture", x, 1.0 - y)
    }

    /// Presses at the first point, moves through the rest, and lets go.
    fn stroke(&mut self, points: &[Pos2]) {
        self.0.hover_at(points[0]);
        self.0.drag_at(points[0]);
        points[1..].iter().for_each(|&point| self.0.hover_at(point));
        self.0.drop_at(points[points.len() - 1]);
        self.0.run_steps(2);
    }

    fn open_path(&mut self, path: &Path) {
        self.click("File");
        self.click("Open… Ctrl+O");
        self.enter("Path", path.to_str().unwrap());
        self.until(|window| !window.app().errands.is_busy());
        self.0.run_steps(2);
    }
}
