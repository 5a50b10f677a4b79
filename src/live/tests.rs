use std::sync::Arc;
use std::time::{Duration, Instant};

use super::backend::Threads;
use super::pace::SampleProgress;
use super::*;
use crate::desktop_app::ThreadScheduler;
use crate::engine::Tick;
use crate::error::{Cancel, Result};
use crate::measure::Class;
use crate::model::Model;
use crate::platform::Priority;
use crate::run::{InitialSample, Plan};
use crate::testing::{cubic, graph_of, square};

const AGES: Details = Details { colouring: Colouring::LastHop, clusters: None, motion: false, wait: 0.0 };

fn scene(model: Model, replica: usize) -> Scene {
    Scene::new(model, 3, InitialSample::Replica(replica))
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

fn threads() -> ThreadScheduler {
    ThreadScheduler(Arc::new(|_| ()))
}

#[test]
fn going_back_and_on_again_gives_the_same_bits_as_the_first_time_through() {
    let mut wound = player(scene(cubic(8, 0.78, 3), 70));
    let times = [0.0, 0.5, 30.0, 1500.0, 2600.0, 9000.0];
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
    let mut player = player(scene(square(6, 0.6, 2), 0));
    let cancel = Cancel::default();
    let mut before = at(&mut player, 0.0, Details::default());
    let mut followed = before.classes.iter().position(|&class| class == Class::Mobile).unwrap();
    player.follow(Some(followed));
    for _ in 0..300 {
        assert!(player.hop(never()));
        let after = player.snapshot(0, Details::default(), &cancel).unwrap();
        let [from, to] = after.hop.unwrap();
        let mut expected = before.occupied();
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

/// A job's steps on one request, on this thread and each as short as can be.
fn steps<'a, J: Job>(
    job: &'a mut JobWithBackend<J, Threads>,
    request: &'a J::Request,
) -> impl Iterator<Item = J::Answer> + 'a {
    job.end_request();
    let mut is_done = false;
    let step = move || {
        if is_done {
            return None;
        }
        let step = job.step(request, Duration::from_micros(100), &Cancel::default());
        is_done = step.next == Next::Never;
        Some(step.answer.map(Result::unwrap))
    };
    std::iter::from_fn(step).flatten()
}

#[test]
fn the_windows_curves_are_the_command_lines_however_often_they_rest() {
    let plan = Plan::new(cubic(8, 0.74, 3)).with_time_average();
    let mut job = JobWithBackend::<AveragesJob, _>::default();
    let mut rests_in_mid_run = 0;
    for _ in 0..20 {
        let before = steps(&mut job, &AveragesRequest { plan, running: true, goes_on: false }).nth(2).unwrap();
        let resting: Vec<Averages> =
            steps(&mut job, &AveragesRequest { plan, running: false, goes_on: false }).collect();
        assert!(resting.len() == 1 && (before.finished || resting[0].curves == before.curves));
        rests_in_mid_run += usize::from(!before.finished && !before.curves.points.is_empty());
    }
    assert!(rests_in_mid_run >= 5, "only {rests_in_mid_run} rests came in mid-run");
    let last = steps(&mut job, &AveragesRequest { plan, running: true, goes_on: false }).last().unwrap();
    assert_eq!(last.curves, plan.with_replicas(32_768).unwrap().run().unwrap());
}

fn paused_at(scene: Scene, time: f64) -> PictureRequest {
    PictureRequest {
        scene: Numbered::first(scene),
        goal: Numbered::first(Some(time)),
        hops: 0,
        followed: Numbered::default(),
        pace: None,
        details: Details::default(),
        futures: None,
    }
}

#[test]
fn a_new_scene_is_taken_up_at_the_present_time_and_says_so_on_its_way() {
    let mut job = JobWithBackend::<PictureJob, _>::default();
    let mut request = paused_at(scene(cubic(6, 0.7, 3), 1), 40.0);
    assert!(steps(&mut job, &request).last().unwrap().has_caught_up);
    request.scene.set(scene(cubic(6, 0.75, 3), 1));
    let denser = steps(&mut job, &request).last().unwrap().snapshot;
    assert_eq!((denser.time, denser.heading_for), (40.0, None));
    assert_eq!(denser.classes, at(&mut player(denser.scene.clone()), 40.0, Details::default()).classes);

    request.goal.set(Some(1e9));
    let on_its_way = steps(&mut job, &request).next().unwrap();
    assert!(on_its_way.snapshot.heading_for == Some(1e9) && !on_its_way.has_caught_up);
    request.goal.set(None);
    let stayed = steps(&mut job, &request).last().unwrap().snapshot;
    assert_eq!((stayed.time, stayed.heading_for), (on_its_way.snapshot.time, None));
}

#[test]
fn a_new_model_does_not_keep_a_time_far_past_its_relaxation() {
    let shown_after = |changed: Scene, new_goal: Option<f64>| {
        let mut job = JobWithBackend::<PictureJob, _>::default();
        let mut request = paused_at(scene(cubic(8, 0.8, 3), 0), 30_000.0);
        assert!(steps(&mut job, &request).last().unwrap().has_caught_up);
        request.scene.set(changed);
        if new_goal.is_some() {
            request.goal.set(new_goal);
        }
        steps(&mut job, &request).last().unwrap().snapshot
    };
    let slower = shown_after(scene(cubic(8, 0.78, 3), 0), None);
    let relaxed = slower.overlaps.iter().position(|&overlap| overlap < (-1f64).exp()).unwrap();
    assert_eq!(slower.time, (10.0 * Tick::at(relaxed).time()).max(1000.0));
    assert_eq!(slower.classes, at(&mut player(slower.scene.clone()), slower.time, Details::default()).classes);

    let fluid = || scene(cubic(8, 0.5, 3), 0);
    assert_eq!(shown_after(fluid(), None).time, 1000.0);
    assert_eq!(shown_after(fluid(), Some(5000.0)).time, 5000.0);
    assert_eq!(shown_after(scene(cubic(8, 0.95, 3), 0), None).time, 30_000.0);
    let large_and_frozen = shown_after(scene(cubic(20, 0.95, 3), 0), None);
    assert_eq!(large_and_frozen.time, 1000.0);
    let played = at(&mut player(large_and_frozen.scene.clone()), 1000.0, Details::default());
    assert_eq!(large_and_frozen.classes, played.classes);
    assert_eq!(shown_after(scene(cubic(8, 0.8, 3), 1), None).time, 30_000.0);
}

#[test]
fn a_minute_of_the_automatic_pace_leaves_a_frozen_sample_near_t_1000() {
    let mut player = player(scene(cubic(8, 0.95, 3), 0));
    for _frame in 0..60 * 30 {
        let time = player.time() + player.rate(Pace::Auto) / 30.0;
        assert!(time < 1100.0);
        assert!(player.go_to(time, never(), &Cancel::default()).unwrap());
    }
    assert!(player.time() > 1000.0);
}

#[test]
fn hops_come_to_the_same_whether_the_job_saw_every_request_or_only_the_last() {
    let after = |counts: &[u32]| {
        let mut job = JobWithBackend::<PictureJob, _>::default();
        let request = |hops| PictureRequest { hops, ..paused_at(scene(square(6, 0.6, 2), 0), 1.0) };
        let pictures = counts.iter().map(|&hops| steps(&mut job, &request(hops)).last().unwrap());
        pictures.collect::<Vec<_>>().pop().unwrap().snapshot.time
    };
    assert!(after(&[0, 1, 2, 3]) == after(&[3]) && after(&[3]) > after(&[2]));
}

#[test]
fn the_picture_ends_at_the_last_scene_however_many_came_before() {
    let mut latest = Latest::default();
    let mut request = paused_at(scene(cubic(4, 0.7, 3), 1), 2.0);
    for side in (4..90).chain((4..90).rev()) {
        request.scene.set(scene(cubic(side, 0.7, 3), 1));
        threads().exchange::<PictureJob>(&mut latest, Some(request.clone()));
    }
    let last = eventually(|| {
        threads().exchange::<PictureJob>(&mut latest, Some(request.clone()));
        latest.answer().filter(|picture| picture.has_caught_up).map(|picture| Arc::clone(&picture.snapshot))
    });
    assert_eq!((&last.scene, last.time), (&scene(cubic(4, 0.7, 3), 1), 2.0));
    assert_eq!(last.classes, at(&mut player(last.scene.clone()), last.time, Details::default()).classes);
}

#[test]
fn the_automatic_pace_takes_three_seconds_a_decade_until_the_sample_has_relaxed() {
    let rate = |time: f64| Pace::Auto.rate(time, 0.5, SampleProgress::RelaxedAt(500.0));
    let after = |seconds: u32| (0..1000 * seconds).fold(1.0, |time, _| time + rate(time) / 1000.0);
    assert!((after(6) / 100.0 - 1.0).abs() < 0.01);
    assert!(((after(40) - after(30)) / (after(30) - after(20)) - 1.0).abs() < 1e-6);
}

#[test]
fn at_the_defaults_a_fifth_of_the_particles_have_moved_within_five_seconds_of_the_automatic_pace() {
    let mut player = player(scene(cubic(20, 0.8, 3), 0));
    for _frame in 0..5 * 30 {
        let time = player.time() + player.rate(Pace::Auto) / 30.0;
        assert!(player.go_to(time, never(), &Cancel::default()).unwrap());
    }
    let shown = player.snapshot(0, Details { motion: true, ..Details::default() }, &Cancel::default()).unwrap();
    assert!((0.5..0.8).contains(&shown.motion.unwrap().persistence), "at t = {}", shown.time);
}

#[test]
fn a_followed_particle_is_still_followed_after_going_back() {
    let mut player = player(scene(cubic(8, 0.6, 3), 0));
    let details = Details { motion: true, ..Details::default() };
    let first_site = at(&mut player, 0.0, details).classes.iter().position(|&class| class != Class::Hole).unwrap();
    player.follow(Some(first_site));
    let times = [0.0, 50.0, 5000.0, 12_000.0];
    let sites = times.map(|time| *at(&mut player, time, details).trail.last().unwrap());
    assert!(sites[0] == first_site && sites[2..].iter().all(|&site| site != first_site));
    for index in [2, 1, 3, 0] {
        assert_eq!(at(&mut player, times[index], details).trail.last(), Some(&sites[index]));
    }
}

/// Answers with the number of requests that it has had, and panics at request 13.
#[derive(Default)]
struct CountingJob(u32);

impl Job for CountingJob {
    type Request = u32;
    type Answer = u32;
    const PRIORITY: Priority = Priority::Prompt;

    fn begin(&mut self, _: &u32) {
        self.0 += 1;
    }

    fn step(&mut self, request: &u32, _: StepContext) -> StepResult<Step<u32>> {
        assert!(*request != 13, "an unlucky request");
        Ok(Step::answering(self.0, true))
    }
}

#[test]
fn a_panic_is_the_failure_of_its_request_and_the_next_starts_afresh() {
    let mut latest = Latest::default();
    let mut outcome_of = |request: u32| {
        eventually(|| {
            threads().exchange::<CountingJob>(&mut latest, Some(request));
            let outcome = latest.failure().map(ToString::to_string).or(latest.answer().map(ToString::to_string));
            outcome.filter(|_| !latest.is_busy())
        })
    };
    assert_eq!([outcome_of(1), outcome_of(2)], ["1", "2"]);
    assert!(outcome_of(13).contains("an internal fault stopped this work (an unlucky request)"));
    assert_eq!(outcome_of(3), "1");
}
