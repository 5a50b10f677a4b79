//! Saving, opening, and what is remembered.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use eframe::egui::{self, Key, Modifiers};
use tempfile::tempdir;

use super::Window;
use crate::engine::Kernel;
use crate::error::Cancel;
use crate::files::{Contents, run_file};
use crate::gui::Opened;
use crate::gui::choice::{Page, Side};
use crate::gui::preferences::Preferences;
use crate::gui::theme::Theme;
use crate::run::{Machine, Plan};
use crate::study::{Campaign, Request};
use crate::testing::{cubic, square};

impl Window {
    pub fn begin_saving(&mut self, what: &str) {
        self.0.key_press_modifiers(Modifiers::COMMAND, Key::S);
        self.0.run_steps(4);
        self.click(what);
    }

    pub fn save_to(&mut self, path: &Path) {
        self.enter("Path", path.to_str().unwrap());
        self.until(|window| !window.app().errands.is_busy());
        self.0.run_steps(2);
    }

    fn save(&mut self, what: &str, path: PathBuf) -> Vec<u8> {
        self.begin_saving(what);
        self.save_to(&path);
        assert!(self.says("Saved "));
        fs::read(path).unwrap()
    }
}

#[test]
fn pictures_plots_and_tables_are_saved_from_the_data() {
    let (mut window, folder) = (Window::at("graph = square; side = 6; rho = 0.5"), tempdir().unwrap());
    window.until_it_says("Averaged 32,768 replicas");
    let (shown, path) = (window.settle(), |name: &str| folder.path().join(name));
    let svg = String::from_utf8(window.save("The slice", path("a.svg"))).unwrap();
    assert!(svg.contains("square L = 6, m = 2, ρ = 0.50; seed 1, replica 1"));
    assert_eq!(svg.matches("<circle").count(), shown.counts[1] + 1, "the mobile particles, and one in the legend");
    let png = window.save("Plot: How many particles move together", path("b.PNG"));
    assert_eq!((&png[1..4], &png[16..20]), (&b"PNG"[..], &900u32.to_be_bytes()[..]));
    let table = String::from_utf8(window.save("The curves as a table", path("c.csv"))).unwrap();
    let curves = Plan::new(square(6, 0.5, 2)).with_replicas(32_768).unwrap().run().unwrap();
    assert_eq!(
        table.lines().collect::<Vec<_>>(),
        crate::files::results::curve_rows(&curves).iter().map(|row| row.join(",")).collect::<Vec<_>>()
    );

    window.begin_saving("A stretch of the run, animated");
    window.enter("Frames value", "3");
    window.enter("Width in pixels value", "200");
    window.save_to(&path("d.gif"));
    let frames: Vec<_> =
        gif::Decoder::new(fs::File::open(path("d.gif")).unwrap()).unwrap().into_iter().map(Result::unwrap).collect();
    assert!(frames.len() == 3 && frames[0].width == 200 && frames[0].buffer != frames[2].buffer);
}

#[test]
fn enter_saves_straight_after_choosing_what_to_save() {
    let (mut window, folder) = (Window::at("side = 4"), tempdir().unwrap());
    window.begin_saving("The slice");
    window.save_to(&folder.path().join("slice.jpg"));
    window.click("The setting as a run file");
    window.press(Key::Enter);
    window.until_it_says("Saved ");
    let saved = fs::read_dir(folder.path()).unwrap().next().unwrap().unwrap().path();
    assert!(fs::read_to_string(saved).unwrap().contains("side = 4"));
}

#[test]
fn a_failed_save_says_why_and_an_old_file_goes_only_when_told_to() {
    let (mut window, folder) = (Window::at("side = 4"), tempdir().unwrap());
    let old = folder.path().join("old.svg");
    fs::write(&old, "precious").unwrap();
    window.begin_saving("The slice");
    window.save_to(&folder.path().join("nowhere/a.svg"));
    assert!(window.says("Cannot write") && window.says("nowhere"));
    window.save_to(&folder.path().join("a.jpg"));
    assert!(window.says("end it in .svg or .png"));
    window.save_to(&old);
    assert!(window.says("there already") && fs::read(&old).unwrap() == b"precious");
    window.click("Replace");
    window.until_it_says("Saved ");
    assert!(fs::read(&old).unwrap().starts_with(b"<svg") && fs::read_dir(folder.path()).unwrap().count() == 1);
}

#[test]
fn a_sample_and_a_setting_come_back_as_they_were_saved() {
    let (mut window, folder) = (Window::at("side = 4; layers = 2; rho = 0.6; seed = 9"), tempdir().unwrap());
    window.slide("Time", 1.37);
    let (saved, [sample, setting]) = (window.settle(), ["a.xyz", "b.toml"].map(|name| folder.path().join(name)));
    window.save("The sample, for other programs", sample.clone());
    assert!(
        window
            .save("The sample, for other programs", folder.path().join("a.vti"))
            .windows(9)
            .any(|part| part == b"ImageData")
    );
    window.click("Dismiss");
    window.click("Plan a long run");
    window.enter("Replicas value", "1e5");
    window.enter("Until t value", "1e7");
    let command = "kascope run --graph cubic -L 4 -M 2 --rho 0.6 -m 3 --replicas 100352 --until 10000000 --seed 9 \
         --time-average --out results";
    assert!(window.says(command));
    window.until_it_says("100,352 replicas to t = 10,000,000 take about");
    window.click("Save as a run file…");
    window.save_to(&setting);
    let plan = Plan::new(saved.model).with_seed(9).with_replicas(100_000).unwrap().until(1e7).unwrap();
    assert_eq!(run_file::read(&setting).unwrap().plan().unwrap(), plan.with_time_average());

    let mut other = Window::at("graph = square; side = 5");
    other.open_path(&sample);
    assert_eq!((other.settle().occupied(), other.settle().scene.seed), (saved.occupied(), 9));
    other.open_path(&setting);
    assert_eq!(other.settle().scene, saved.scene);
    other.click("Copy the command");
    assert!(other.says(&format!("Copied: {command}")));
}

#[test]
fn a_bad_file_is_refused_by_line_and_a_sweep_opens_in_compare() {
    let (mut window, folder) = (Window::at("side = 4"), tempdir().unwrap());
    let path = folder.path().join("run.toml");
    fs::write(&path, "side = 5\nroh = 0.5\n").unwrap();
    window.open_path(&path);
    assert!(window.says("run.toml: line 2: unknown key \"roh\"; did you mean rho?"));
    assert_eq!(window.app().experiment.model(), cubic(4, 0.8, 3));
    window.click("Cancel");
    fs::write(&path, "side = 5\nrho = [0.4, 0.5]\nreplicas = 512\n").unwrap();
    window.open_path(&path);
    assert_eq!(window.app().page, Page::Compare);
    window.until_it_says("2 of 2 points are finished");
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|cause| cause.to_string())
    }
}

#[test]
fn a_dropped_folder_is_plotted_while_it_grows() {
    let (mut window, folder, plan) = (Window::at("side = 4"), tempdir().unwrap(), Plan::new(cubic(4, 0.5, 3)));
    let mut campaign =
        Campaign::open(folder.path(), Request::new(Contents::Run, &[plan]), None, &Cancel::default()).unwrap();
    window.0.input_mut().dropped_files.push(Arc::new(Dropped(folder.path().into())));
    window.until_it_says("ρ = 0.50 (growing)");
    let machine = Machine::new(Kernel::best(), None, &[plan]).unwrap();
    campaign.drive(&machine, Duration::MAX, &Cancel::default(), |_, _| Ok(())).unwrap();
    window.until_it_says("ρ = 0.50 (stored)");
    assert_eq!(window.app().work.stored()[0].curves.points(), plan.run().unwrap().points());
}

#[test]
fn a_series_is_replaced_only_when_told_to_and_named_by_its_index() {
    let mut window = Window::at("side = 4");
    let folder = tempdir().unwrap();
    let first_frame = folder.path().join("a_0000.vti");
    fs::write(&first_frame, "precious").unwrap();
    window.begin_saving("The sample, for other programs");
    window.enter("Times, if not now value", "0, 1");
    window.save_to(&folder.path().join("a.vti"));
    assert!(window.says("a_0000.vti is there already") && fs::read(&first_frame).unwrap() == b"precious");
    window.click("Replace");
    window.until_it_says(&format!("Saved {}", folder.path().join("a.pvd").display()));
}

#[test]
fn a_dropped_xyz_file_that_settles_too_little_takes_hints_and_shows_its_notes() {
    let mut window = Window::at("side = 4");
    let folder = tempdir().unwrap();
    let path = folder.path().join("plain.txt");
    fs::write(&path, "1\n\nAr 0 0 0\n4\n\nAr 0 0 0\nAr 3 1.5 0\nAr 1.5 0 3\nX 0 0 3\n").unwrap();
    window.0.input_mut().dropped_files.push(Arc::new(Dropped(path)));
    window.until_it_says("the box is not given");
    window.0.run_steps(30);
    window.enter("Side (-L) value", "5");
    window.enter("Frame (--frame) value", "2");
    window.enter("Species (--species) value", "Ar");
    window.click("Open");
    window.until_it_says("it is read as L = 5 at spacing 1.5");
    assert!(window.says("m = 3, the default"));
    assert_eq!(window.settle().occupied(), Vec::from_iter((0..125).map(|site| [0, 7, 51].contains(&site))));
}

#[test]
fn a_sweep_keeps_its_fit_range_from_its_run_file_to_its_command() {
    let settings = run_file::parse("side = 4\nrho = [0.4, 0.5, 0.6]\nfit_range = \"0.45:0.6\"").unwrap();
    let window = Window::open(None, vec![Opened::Settings(settings)]);
    assert!(window.app().long_run_command().unwrap().ends_with("--fit-range 0.45:0.6 --out results"));
}

#[test]
fn a_panic_in_an_errand_is_shown_and_the_next_is_done() {
    let mut window = Window::at("side = 4");
    let folder = tempdir().unwrap();
    window.0.state_mut().as_mut().unwrap().errands.send(|_| panic!("a slip"));
    window.until_it_says("An internal fault stopped this work (a slip)");
    assert!(window.save("The slice", folder.path().join("a.svg")).starts_with(b"<svg"));
}

#[test]
fn theme_and_layout_are_remembered_and_a_damaged_file_gives_the_defaults() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("kascope/window.toml");
    let mut window = Window::open(Some(path.clone()), Vec::new());
    window.click("View");
    window.click("Light theme T");
    window.click("Clusters");
    let divider = window.within("Divider", 0.5, 0.5);
    window.stroke(&[divider, divider + egui::vec2(30.0, 0.0), divider + egui::vec2(60.0, 0.0)]);
    window.0.state_mut().take().unwrap().close();
    let window = Window::open(Some(path.clone()), Vec::new());
    let explore = &window.app().explore;
    assert_eq!((explore.look.theme, explore.side, explore.side_percent), (Theme::Light, Side::Clusters, 35.0));

    fs::write(&path, b"theme = \"light\"\nview = \xff\xfe").unwrap();
    let window = Window::open(Some(path), Vec::new());
    assert!(window.says("starts with its default look") && window.app().explore.look.theme == Theme::Dark);
}

#[test]
fn settings_of_format_1_open() {
    let read = Preferences::read(Path::new("tests/format-1/window.toml")).unwrap();
    assert_eq!(
        (read.theme, read.side, read.side_percent, read.window),
        (Theme::Light, Side::Freezing, 38, [1024, 700])
    );
}
