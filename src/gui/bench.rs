//! How quickly the window answers, and what it costs at rest. Frames are built with no display.

use std::time::{Duration, Instant};

use eframe::egui::{self, Rect, vec2};

use super::app::App;
use super::choice::View;
use crate::bench::{Reading, process};
use crate::error::{Error, Result};
use crate::live::{Order, Snapshot};
use crate::run::{Key, Settings};

const FRAME: Duration = Duration::from_micros(16_667);

struct Window {
    context: egui::Context,
    app: App,
    began: Instant,
}

impl Window {
    fn new() -> Result<Self> {
        let context = egui::Context::default();
        Ok(Self { app: App::new(&context, None, Vec::new())?, context, began: Instant::now() })
    }

    /// Builds one frame down to its triangles, and waits for the next as a screen would. Returns
    /// the milliseconds of the building.
    fn frame(&mut self) -> f64 {
        let (began, screen_rect) = (Instant::now(), Some(Rect::from_min_size(egui::Pos2::ZERO, vec2(1400.0, 880.0))));
        let input =
            egui::RawInput { screen_rect, time: Some(self.began.elapsed().as_secs_f64()), ..egui::RawInput::default() };
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        output.textures_delta.clear();
        std::hint::black_box(self.context.tessellate(output.shapes, output.pixels_per_point));
        let building = began.elapsed();
        std::thread::sleep(FRAME.saturating_sub(building));
        1e3 * building.as_secs_f64()
    }

    /// Sets a parameter, and returns the milliseconds until a frame has shown its sample.
    fn set(&mut self, key: Key, value: &str) -> Result<f64> {
        self.app.experiment.set(key, value);
        self.wait_for(|_| true)
    }

    /// The same, until the sample is back at the time that the picture had.
    fn set_and_catch_up(&mut self, key: Key, value: &str) -> Result<f64> {
        self.app.experiment.set(key, value);
        self.wait_for(|snapshot| snapshot.heading_for.is_none())
    }

    /// The milliseconds until a frame has shown such a snapshot of the present scene.
    fn wait_for(&mut self, is_wanted: impl Fn(&Snapshot) -> bool) -> Result<f64> {
        let began = Instant::now();
        while !self.app.experiment.snapshot().is_some_and(|snapshot| is_wanted(snapshot)) {
            self.frame();
            if let Some(error) = self.app.experiment.viewer.failure() {
                return Err(error.clone());
            }
        }
        Ok(1e3 * began.elapsed().as_secs_f64())
    }

    fn frames(&mut self, count: usize) -> Vec<f64> {
        (0..count).map(|_| self.frame()).collect()
    }

    /// One frame for each value, there and back.
    fn drag(&mut self, key: Key, values: &[String]) -> Vec<f64> {
        let step = |value: &String| {
            self.app.experiment.set(key, value);
            self.frame()
        };
        values.iter().chain(values.iter().rev()).map(step).collect()
    }
}

fn counting(range: std::ops::RangeInclusive<u32>) -> Vec<String> {
    range.map(|value| value.to_string()).collect()
}

/// Sets a parameter, and returns the milliseconds of the wait for it.
type Change = fn(&mut Window, Key, &str) -> Result<f64>;

/// How long the picture takes to follow a slider at t = 1000, with the averages at work.
fn sliders(case: &str) -> Result<Vec<Reading>> {
    let mut window = Window::new()?;
    window.app.experiment.step(Order::Seek(1000.0));
    window.wait_for(|snapshot| snapshot.time == 1000.0)?;
    let densities = |percents: std::ops::RangeInclusive<u32>| percents.map(|rho| format!("0.{rho}")).collect();
    let mut readings = Vec::new();
    let trials: [(&str, Key, Vec<String>, Change); 5] = [
        ("from a change of ρ to its sample at t = 1000", Key::Rho, densities(30..=95), Window::set_and_catch_up),
        (
            "the same for m",
            Key::NeighbourLimit,
            ["0", "1", "2", "4", "5"].map(String::from).into(),
            Window::set_and_catch_up,
        ),
        ("the same for M, up to 4", Key::Layers, counting(2..=4), Window::set_and_catch_up),
        ("from a change of L to the first picture, near L = 100", Key::Side, counting(91..=100), Window::set),
        ("the same for ρ, at L = 100", Key::Rho, densities(70..=92), Window::set),
    ];
    for (what, key, values, change) in trials {
        let usual = Settings::of(&[window.app.experiment.plan()]).get(key).concat();
        let mut waits = Vec::new();
        for value in values {
            // By then the averages of the last setting are under way.
            window.frames(10);
            waits.push(change(&mut window, key, &value)?);
        }
        readings.push(Reading::new(case, what, "ms", waits));
        if key != Key::Side {
            window.set(key, &usual)?;
        }
    }
    Ok(readings)
}

pub fn bench(announce: impl Fn(&str)) -> Result<Vec<Reading>> {
    let case = "the window, 1400 × 880";
    announce(case);
    let mut readings = sliders(case)?;
    let mut window = Window::new()?;
    window.frames(30);
    readings.extend([
        Reading::new(case, "building a frame at the defaults", "ms", window.frames(300)),
        Reading::new(
            case,
            "a frame while L is dragged to 100 and back",
            "ms",
            window.drag(Key::Side, &counting(20..=100)),
        ),
        Reading::new(
            case,
            "a frame while M is dragged to 32 and back",
            "ms",
            window.drag(Key::Layers, &counting(1..=32)),
        ),
    ]);
    window.set(Key::Side, "100")?;
    readings.push(Reading::new(case, "building a frame at L = 100", "ms", window.frames(300)));
    window.set(Key::Side, "40")?;
    window.app.explore.view = View::Solid;
    window.frames(30);
    readings.push(Reading::new(case, "building a frame in 3D at L = 40", "ms", window.frames(100)));
    let (solid, _) = window.app.work.renderer.newest().ok_or_else(|| Error::failed("the 3D view was never drawn"))?;
    let drawing = (0..30).map(|_| (Instant::now(), solid.render()).0.elapsed().as_secs_f64() * 1e3);
    readings.push(Reading::new(case, "drawing that box, on its own thread", "ms", drawing));
    Ok(readings)
}

/// Ten minutes of running and dragging, with the memory held at the end of each minute.
pub fn soak(announce: impl Fn(&str)) -> Result<Vec<Reading>> {
    let (case, mut window) = ("the window, over ten minutes", Window::new()?);
    announce(case);
    let densities: Vec<String> = (800..=890).map(|rho| format!("0.{rho}")).collect();
    let mut readings = Vec::new();
    for minute in 1..=10 {
        let mut held = Vec::new();
        while window.began.elapsed() < Duration::from_secs(60 * minute) {
            window.drag(Key::Rho, &densities);
            window.drag(Key::Side, &counting(20..=50));
            window.drag(Key::Layers, &counting(1..=8));
            window.frames(800);
            held.extend(process::bytes("VmRSS").map(|bytes| bytes / 1e6));
        }
        readings.push(Reading::new(case, format!("memory in minute {minute}"), "MB", held));
    }
    Ok(readings)
}
