use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use eframe::egui;

use super::controls::Kind;
use super::{Description, Input};
use crate::desktop_app::ThreadScheduler;
use crate::gui::app::App;
use crate::gui::state::State;
use crate::gui::state::action::Action;
use crate::gui::state::choice::View;

/// The state and its jobs, worked through the description alone.
struct Reader(App);

impl Reader {
    fn at(link: &str) -> Self {
        let mut app = App::new(&egui::Context::default(), ThreadScheduler, None, Vec::new()).unwrap();
        app.controller.apply(Action::FollowLink(link.into()));
        Self(app)
    }

    fn state(&self) -> &State {
        self.0.controller.state()
    }

    fn description(&self) -> Description {
        Description::of(self.state(), self.0.controller.answers())
    }

    /// Returns whether there is a control with this label.
    fn work(&mut self, label: &str, value: f64) -> bool {
        let description = self.description();
        let mut controls = description.lesson_controls.iter().chain(&description.scene_controls);
        let Some(control) = controls.find(|control| control.label == label) else { return false };
        for action in description.actions_for(&Input { id: control.id.clone(), value }) {
            self.0.controller.apply(action);
        }
        true
    }

    /// Waits until the scene holds these words, and returns all sentences that it held on the way.
    #[track_caller]
    fn listen_for(&mut self, words: &str) -> BTreeSet<String> {
        let began = Instant::now();
        let mut heard = BTreeSet::new();
        loop {
            self.0.controller.exchange();
            let scene = self.description().scene;
            heard.extend(scene.iter().cloned());
            if scene.iter().any(|sentence| sentence.contains(words)) {
                return heard;
            }
            assert!(began.elapsed().as_secs() < 120, "it never came: {heard:?}");
            std::thread::sleep(Duration::from_millis(3));
        }
    }
}

#[test]
fn the_buttons_lead_through_every_step_with_its_title_its_text_its_task_and_its_answer() {
    let mut reader = Reader::at("");
    assert!(reader.work("Start the lessons", 0.0));
    for lesson in reader.state().lessons.clone() {
        for step in &lesson.steps {
            let description = reader.description();
            assert!(description.title.starts_with(&lesson.title) && description.title.contains(&step.title));
            let text = description.lesson.join("\n\n");
            assert!(text.starts_with(&step.text) && text.ends_with(&step.to_try), "{text}");
            let controls = Vec::from_iter(description.lesson_controls.iter().chain(&description.scene_controls));
            assert_eq!(BTreeSet::from_iter(controls.iter().map(|control| &control.id)).len(), controls.len());
            assert_eq!(reader.work("Show the answer", 0.0), step.answer.is_some());
            let uncovered = reader.description().lesson.split_off(description.lesson.len());
            assert_eq!(uncovered, Vec::from_iter(step.answer.iter().map(|answer| format!("Answer: {answer}"))));
            let _ = reader.work("Next step", 0.0) || reader.work("Next lesson", 0.0);
        }
    }
    assert!(reader.work("Glossary", 0.0) && reader.description().glossary.concat().contains("Hole: An empty site."));
    assert!(reader.work("Close the glossary", 0.0) && reader.description().glossary.is_empty());
    assert!(reader.work("Close the lesson", 0.0));
    assert_eq!(reader.description().title, "kascope — the Kob-Andersen lattice glass");
}

#[test]
fn sliders_and_lists_change_the_scene_and_a_refused_value_is_explained() {
    let mut reader = Reader::at("L=5&rho=0.5");
    assert!(!reader.work("Side L", 6.0));
    reader.0.controller.apply(Action::ToggleAllControls);
    assert!(reader.work("Density ρ", 0.615) && reader.work("View", 1.0) && reader.work("Time", 1.0));
    assert_eq!(reader.state().explore.view, View::Solid);
    reader.listen_for("It is paused. At t = 10");
    reader.listen_for("0.615 asked");
    assert!(reader.work("Side L", 200.0));
    let description = reader.description();
    assert!(description.notice.contains("8,000,000 sites"), "{}", description.notice);
    let side = description.scene_controls.iter().find(|control| control.label == "Side L").unwrap();
    assert!(matches!(&side.kind, Kind::Slider(slider) if slider.place == 5.0));
}

#[test]
fn a_whole_relaxation_is_told_in_a_few_sentences() {
    let mut reader = Reader::at("L=10&rho=0.7&start=paused");
    reader.listen_for("It is paused");
    assert!(reader.work("Play", 0.0));
    assert!(reader.description().scene[1].contains("Most particles are blocked"));
    let heard = reader.listen_for("Nearly all particles have moved");
    assert!(heard.len() <= 10, "{heard:?}");
    assert!(reader.description().readings[0].contains("Blocked, never moved"));
}

#[test]
fn the_rule_is_read_out_for_the_particle_that_the_keyboard_points_at() {
    let mut reader = Reader::at("graph=square&L=4&rho=0.94&m=2&start=paused");
    reader.listen_for("It is paused");
    let mut sentences = BTreeSet::new();
    for _ in 0..16 {
        reader.0.controller.apply(Action::Point { right: 1, down: 0 });
        sentences.extend(reader.description().scene.pop());
    }
    let count = |words: &str| sentences.iter().filter(|sentence| sentence.contains(words)).count();
    // The sample has one hole.
    assert_eq!([count("Column"), count("Column 4, row 4"), count("Hole")], [16, 1, 1], "{sentences:?}");
    assert_eq!(count("empty, but it has 3 neighbours here"), 4, "{sentences:?}");
}

#[test]
fn buttons_stand_for_clicks_on_the_wall_of_replicas_and_on_the_points_of_a_sweep() {
    for label in ["Open a frozen replica", "Open a replica that is not frozen"] {
        let mut reader = Reader::at("L=6&rho=0.78&view=replicas&start=paused");
        reader.listen_for("a frozen cluster in");
        assert!(reader.work(label, 0.0));
        reader.listen_for("a slice of");
        let has_none_frozen = reader.description().scene.concat().contains("; Frozen 0%");
        assert_eq!(has_none_frozen, label.contains("not"), "{:?}", reader.description().scene);
    }
    let mut reader = Reader::at("L=4&page=compare&compare_layers=1&compare_rho=0.4,0.5");
    reader.listen_for("The plots compare 2 densities");
    assert!(reader.work("Fit to ρ", 0.45) && reader.state().compare.fit_range[1] == 0.45);
    assert!(reader.work("Explore ρ = 0.40", 0.0));
    reader.listen_for("ρ = 0.40");
}
