//! The model, the run and their keys.

use eframe::egui::{Key, Modifiers};

use super::Window;
use crate::error::Cancel;
use crate::gui::actions::{Action, SHEET};
use crate::gui::choice::Side;
use crate::live::{Order, Pace};
use crate::model::{Model, Shape};
use crate::run::{InitialSample, Plan};
use crate::testing::{cubic, random_regular, square, watched};

#[test]
fn it_opens_running_at_the_defaults() {
    let mut window = Window::open(None, Vec::new());
    window.until(|window| window.app().experiment.time() > 0.0);
    assert_eq!(window.app().experiment.model(), cubic(20, 0.8, 3));
    window.until_it_says("No frozen cluster found");
    assert!(window.says("8,000 sites · 6,400 particles") && window.says("Blocked, never moved"));
}

#[test]
fn every_slider_shows_its_value_at_the_present_time() {
    let mut window = Window::at("side = 5");
    window.click("Step");
    window.slide("Density ρ", 0.613);
    window.slide("Layers M", 3.0);
    window.slide("Neighbour limit m", 4.0);
    window.slide("Side L", 6.0);
    let shown = window.settle();
    assert_eq!((shown.model, shown.time), (Model::new(Shape::Cubic { side: 6, layers: 3 }, 0.613, 4).unwrap(), 0.01));
    assert_eq!(shown.occupied().iter().filter(|&&here| here).count(), 397);
    assert!(window.says("Each cell is a stack of 3 sites"));
    window.click("One layer");
    window.slide("Layer", 2.0);
    assert!(window.says("Layer 2; its neighbours lie in other layers"));
}

#[test]
fn a_slider_shows_the_sample_that_a_run_to_that_time_would_and_restart_goes_to_zero() {
    let mut window = Window::at("side = 6; rho = 0.7");
    window.slide("Time", 2.0);
    let before = window.settle();
    assert!(before.time > 10.0);
    window.slide("Density ρ", 0.75);
    let after = window.settle();
    let mut expected = watched(cubic(6, 0.75, 3), 1, 0);
    expected.run_to(expected.clock().picks_by(before.time), &Cancel::default()).unwrap();
    assert_eq!((after.time, after.occupied()), (before.time, expected.replica.crowds().occupied()));
    window.click("Restart");
    assert_eq!(window.settle().time, 0.0);
}

#[test]
fn a_long_catching_up_says_so_and_can_be_given_up() {
    let mut window = Window::at("side = 6; rho = 0.7");
    window.0.state_mut().as_mut().unwrap().experiment.step(Order::Seek(1e9));
    window.until_it_says("Catching up");
    window.click("Stay here");
    let stayed = window.settle();
    assert!(0.0 < stayed.time && stayed.time < 1e9 && !window.says("Catching up"));
}

#[test]
fn raising_the_density_adds_particles_to_the_same_sample_and_another_seed_does_not() {
    let mut window = Window::at("side = 6; rho = 0.5");
    let sparse = window.settle().occupied();
    let keeps_all = |dense: Vec<bool>| sparse.iter().zip(dense).all(|(&before, after)| after || !before);
    window.enter("Density ρ value", "0,85");
    assert_eq!(window.settle().model, cubic(6, 0.85, 3));
    assert!(keeps_all(window.settle().occupied()));
    window.enter("Seed value", "2");
    assert!(!keeps_all(window.settle().occupied()));
}

#[test]
fn a_value_counts_only_when_it_is_entered() {
    let mut window = Window::at("side = 5");
    window.control("Side L value").focus();
    window.0.run_steps(2);
    window.control("Side L value").type_text("7");
    window.0.run_steps(3);
    assert_eq!(window.app().experiment.model(), cubic(5, 0.8, 3));
    window.press(Key::Tab);
    assert_eq!(window.settle().model, cubic(7, 0.8, 3));
}

#[test]
fn an_impossible_setting_says_why_and_keeps_the_run() {
    let mut window = Window::at("side = 5");
    window.click("Step");
    let before = window.settle();
    for (field, text, reason) in [
        ("Density ρ value", "85", "for 85% write 0.85"),
        ("Density ρ value", "0.999", "at least one particle and one hole"),
        ("Neighbour limit m value", "9", "m = 9 is not between 0 and 5"),
        ("Side L value", "200", "the window shows at most 4,194,304"),
        ("Seed value", "many", "\"many\" is not a number"),
        ("Pace value", "-1", "is not auto, hops, flat out"),
        ("Replica value", "0", "Replica 0 is not between 1 and 4096"),
    ] {
        window.enter(field, text);
        assert!(window.says(reason), "{reason}");
        let after = window.settle();
        assert_eq!((&after.scene, after.time), (&before.scene, before.time));
    }
}

#[test]
fn each_graph_comes_with_its_own_rule_and_sliders() {
    let mut window = Window::at("side = 7");
    window.click("Square");
    assert_eq!(window.settle().model, square(7, 0.8, 2));
    window.click("Random");
    window.slide("Degree z", 3.0);
    window.slide("Sites N", 2000.0);
    assert_eq!(window.settle().model, random_regular(2000, 3, 0.8, 1));
    window.click("g₄");
    assert!(window.says("g4 has no meaning on the graph"));
}

#[test]
fn time_is_stepped_played_dragged_back_and_restarted() {
    let mut window = Window::at("side = 6; rho = 0.7");
    let start = window.settle();
    window.click("Step");
    assert_eq!(window.settle().time, 0.01);
    window.slide("Time", 1.0);
    let first = window.settle();
    window.slide("Pace", 5.0);
    assert_eq!(window.app().experiment.pace, Pace::FlatOut);
    window.click("Play");
    window.until(|window| window.app().experiment.time() > 100.0);
    window.press(Key::Space);
    assert_ne!(window.settle().classes, first.classes);
    window.slide("Time", 1.0);
    assert_eq!(window.settle().classes, first.classes);
    window.stroke(&[window.within("How much of the start is remembered", 0.3, 0.5)]);
    assert!((0.01..10.0).contains(&window.settle().time));
    window.click("Auto");
    window.click("Restart");
    assert_eq!((&window.settle().classes, window.app().experiment.pace), (&start.classes, Pace::Auto));
}

#[test]
fn the_curve_is_the_command_lines_and_a_pinned_one_stays() {
    let mut window = Window::at("side = 4; rho = 0.6");
    window.click("Pin these curves");
    window.slide("Density ρ", 0.5);
    window.until_it_says("Averaged 32,768 replicas");
    window.until(|window| window.app().work.pins[0].finished);
    let app = window.app();
    let plan = Plan::new(cubic(4, 0.5, 3)).with_time_average();
    let expected = plan.with_replicas(32_768).unwrap().run().unwrap();
    assert_eq!(app.work.averages(plan).unwrap().curves, expected);
    let pinned = &app.work.pins[0].curves;
    let earlier = Plan::new(cubic(4, 0.6, 3)).with_time_average();
    assert_eq!(*pinned, earlier.with_replicas(pinned.replicas() as u64).unwrap().run().unwrap());
    assert!(window.says("ρ = 0.60 (pinned)") && window.says(&expected.relaxation().to_string()));
    window.click("Unpin all");
    assert!(!window.says("(pinned)"));
}

#[test]
fn keys_work_the_model_and_the_picture() {
    let mut window = Window::at("side = 5");
    for key in [Key::ArrowRight, Key::ArrowRight, Key::M, Key::L, Key::W, Key::J, Key::X, Key::ArrowDown, Key::B] {
        window.press(key);
    }
    window.0.key_press_modifiers(Modifiers::SHIFT, Key::N);
    let shown = window.settle();
    assert_eq!(shown.model, Model::new(Shape::Cubic { side: 6, layers: 2 }, 0.81, 2).unwrap());
    assert_eq!((shown.scene.seed, &shown.scene.origin), (2, &InitialSample::Replica(1)));
    assert!(window.says("x = 4") && window.app().explore.side == Side::Clusters);
    window.press(Key::F1);
    assert!(window.says("Pause or play"));
    window.press(Key::Escape);
    window.press(Key::F5);
    assert!(window.app().presenting && !window.says("Pause or play") && !window.says("Lessons"));
    window.press(Key::Escape);
    assert!(window.says("Lessons"));
}

#[test]
fn no_order_of_keys_upsets_the_window() {
    let keys = SHEET.iter().flat_map(|(_, lines)| *lines).flat_map(|(_, keys)| *keys);
    let keys: Vec<_> = keys
        .filter(|key| {
            !matches!(key.2, Action::NextLesson | Action::Open | Action::Save | Action::LongRun | Action::Keys)
        })
        .collect();
    let (mut window, mut stream) =
        (Window::at("side = 3"), crate::stream::stream(1, crate::stream::Purpose::Graph { batch: 0 }));
    for _ in 0..600 {
        let &(modifiers, key, _) = keys[crate::stream::below(keys.len(), &mut stream)];
        window.0.key_press_modifiers(modifiers, key);
        window.0.step();
    }
    let shown = window.settle();
    assert_eq!(shown.occupied().iter().filter(|&&here| here).count(), shown.model.particles());
}
