use std::sync::Arc;
use std::time::{Duration, Instant};

use super::mailbox::mailbox;
use super::*;
use crate::measure::Class;
use crate::run::{InitialSample, Plan};
use crate::testing::{cubic, graph_of, square};

const AGES: Details = Details { colouring: Colouring::LastHop, clusters: None };

fn scene(model: Model, replica: usize) -> Scene {
    Scene { model, seed: 3, origin: InitialSample::Replica(replica) }
}

fn player(scene: Scene) -> Player {
    let graph = Arc::new(graph_of(&scene.model, scene.seed));
    Player::new(scene, &graph, &Cancel::default()).unwrap()
}

fn never() -> Instant {
    Instant::now() + Duration::from_secs(3600)
}

fn at(player: &mut Player, time: f64, details: Details) -> Snapshot {
    assert!(player.go_to(time, never(), &Cancel::default()).unwrap());
    player.snapshot(0, details, &Cancel::default()).unwrap()
}

/// Polls until `look` finds something. The deadline only keeps a failure from hanging.
fn eventually<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        assert!(began.elapsed().as_secs() < 300, "it never came");
        match look() {
            Some(found) => return found,
            None => std::thread::yield_now(),
        }
    }
}

fn no_wake() -> Wake {
    Arc::new(|| ())
}

#[test]
fn going_back_and_on_again_gives_the_same_bits_as_the_first_time_through() {
    let (mut wound, times) = (player(scene(cubic(8, 0.78, 3), 70)), [0.0, 0.5, 30.0, 1500.0, 2600.0, 9000.0]);
    let first: Vec<Snapshot> = times.iter().map(|&time| at(&mut wound, time, AGES)).collect();
    assert!(first.windows(2).all(|pair| pair[0].classes != pair[1].classes));
    for index in [4, 1, 5, 3, 0, 2, 5] {
        let again = at(&mut wound, times[index], AGES);
        assert_eq!(
            (&again.classes, &again.shades),
            (&first[index].classes, &first[index].shades),
            "t = {}",
            times[index]
        );
    }
}

#[test]
fn a_single_hop_moves_one_mobile_particle_and_a_trail_goes_with_it() {
    let (mut player, cancel) = (player(scene(square(6, 0.6, 2), 0)), Cancel::default());
    let mut before = at(&mut player, 0.0, Details::default());
    let mut followed = before.classes.iter().position(|&class| class == Class::Mobile).unwrap();
    player.follow(Some(followed));
    for _ in 0..300 {
        assert!(player.hop(never()));
        let after = player.snapshot(0, Details::default(), &cancel).unwrap();
        let ([from, to], mut expected) = (after.hop.unwrap(), before.occupied());
        expected.swap(from, to);
        assert_eq!(
            (before.classes[from], before.classes[to], after.occupied()),
            (Class::Mobile, Class::Hole, expected)
        );
        followed = if from == followed { to } else { followed };
        assert_eq!(after.trail.last(), Some(&followed));
        before = after;
    }
    assert!(before.trail.len() > 3);
}

#[test]
fn a_sample_that_cannot_move_ends_the_wait_for_a_hop() {
    let mut player = player(scene(square(5, 0.96, 2), 0));
    assert!(player.hop(never()));
    assert_eq!(player.time(), 0.0);
}

#[test]
fn the_watched_replicas_are_those_that_the_run_averages() {
    let model = square(4, 0.5, 2);
    let curves = Plan::new(model).with_seed(3).with_replicas(512).unwrap().until(10.0).unwrap().run().unwrap();
    let overlap = |replica| at(&mut player(scene(model, replica)), 11.0, Details::default()).overlaps[30];
    let mean = (0..512).map(overlap).sum::<f64>() / 512.0;
    assert!((mean - curves.points[30].correlation.value).abs() < 1e-12);
}

#[test]
fn the_windows_curves_are_the_command_lines_however_often_they_rest() {
    let (plan, mut task, mut polls) =
        (Plan::new(cubic(5, 0.7, 3)).with_time_average(), averager(&no_wake()).unwrap(), 0);
    let curves = eventually(|| {
        polls += 1;
        task.ask(Some(Averaging { plan, running: polls > 40 || polls % 2 == 0 }));
        task.answer().filter(|_| polls > 40 && !task.is_busy()).map(|averages| averages.curves.clone())
    });
    assert_eq!(curves, plan.with_replicas(32_768).unwrap().run().unwrap());
}

#[test]
fn the_viewer_ends_at_the_last_scene_however_many_came_before() {
    let mut viewer = Viewer::spawn(&no_wake()).unwrap();
    (4..90).chain((4..90).rev()).for_each(|side| viewer.show(scene(cubic(side, 0.7, 3), 1), Some(0.0)));
    viewer.order(Order::Seek(2.0));
    viewer.order(Order::Step(-3));
    let last = eventually(|| {
        viewer.steer(Steering { pace: None, details: Details::default() });
        viewer.snapshot().cloned().filter(|_| viewer.has_caught_up())
    });
    assert_eq!((&last.scene, last.time), (&scene(cubic(4, 0.7, 3), 1), crate::engine::Tick::at(21).time()));
    assert_eq!(last.classes, at(&mut player(last.scene.clone()), last.time, Details::default()).classes);
}

#[test]
fn a_new_scene_is_taken_up_at_the_present_time_and_says_so_on_its_way() {
    let mut viewer = Viewer::spawn(&no_wake()).unwrap();
    let mut next = |scene: Scene, time: Option<f64>, order: Option<Order>, is_wanted: fn(&Viewer) -> bool| {
        viewer.show(scene.clone(), time);
        order.into_iter().for_each(|order| viewer.order(order));
        eventually(|| {
            viewer.steer(Steering { pace: None, details: Details::default() });
            viewer.snapshot().filter(|snapshot| snapshot.scene == scene && is_wanted(&viewer)).cloned()
        })
    };
    next(scene(cubic(6, 0.7, 3), 1), Some(40.0), None, Viewer::has_caught_up);
    let denser = next(scene(cubic(6, 0.75, 3), 1), None, None, Viewer::has_caught_up);
    assert_eq!((denser.time, denser.heading_for), (40.0, None));
    assert_eq!(denser.classes, at(&mut player(denser.scene.clone()), 40.0, Details::default()).classes);

    let on_its_way = next(scene(cubic(20, 0.8, 3), 1), Some(1e9), None, |_| true);
    assert!(on_its_way.time < 1e9 && on_its_way.heading_for == Some(1e9));
    let stayed = next(scene(cubic(20, 0.81, 3), 1), None, Some(Order::Stay), Viewer::has_caught_up);
    assert!(stayed.time < 1e9 && stayed.heading_for.is_none());
}

#[test]
fn a_mailbox_that_nobody_reads_keeps_only_the_newest() {
    let (mailbox, inbox) = mailbox();
    (0..1000).for_each(|number| mailbox.post(number));
    assert_eq!(inbox.try_iter().collect::<Vec<_>>(), [999]);
}

#[test]
fn the_automatic_pace_takes_three_seconds_a_decade_until_the_sample_has_relaxed() {
    let after =
        |seconds: u32| (0..1000 * seconds).fold(1.0, |time, _| time + Pace::Auto.rate(time, Some(500.0)) / 1000.0);
    assert!((after(6) / 100.0 - 1.0).abs() < 0.01);
    assert!(((after(40) - after(30)) / (after(30) - after(20)) - 1.0).abs() < 1e-6);
}

#[test]
fn a_panic_is_the_answer_to_its_question_and_the_next_starts_afresh() {
    let work = |asked: &mut u32, question: &u32, _: &Cancel, answer: &dyn Fn(u32)| {
        *asked += 1;
        assert!(*question != 13, "an unlucky question");
        answer(*asked);
        Ok(())
    };
    let mut task = Task::spawn_keeping(Priority::Prompt, &no_wake(), work).unwrap();
    let mut reply_to = |question: u32| {
        eventually(|| {
            task.ask(Some(question));
            let reply = task.failure().map(ToString::to_string).or(task.answer().map(ToString::to_string));
            reply.filter(|_| !task.is_busy())
        })
    };
    assert_eq!([reply_to(1), reply_to(2)], ["1", "2"]);
    assert!(reply_to(13).contains("an internal fault stopped this work (an unlucky question)"));
    assert_eq!(reply_to(3), "1");
}

#[test]
fn a_panic_in_the_viewer_is_shown_and_the_next_scene_plays() {
    let mut viewer = Viewer::spawn(&no_wake()).unwrap();
    let paused = Steering { pace: None, details: Details::default() };
    let good = scene(cubic(4, 0.5, 3), 0);
    // A sample of the wrong size, which no reader or edit can make.
    viewer.show(Scene { origin: InitialSample::Given(Arc::new(vec![true, false])), ..good.clone() }, Some(0.0));
    let failure = eventually(|| {
        viewer.steer(paused);
        viewer.failure().cloned()
    });
    assert!(failure.to_string().contains("an internal fault"), "{failure}");
    viewer.show(good.clone(), Some(1.0));
    eventually(|| {
        viewer.steer(paused);
        (viewer.snapshot()?.scene == good && viewer.has_caught_up()).then_some(())
    });
}
