//! How quickly the window answers, and what it costs at rest. Frames are built with no display.

use std::time::{Duration, Instant};

use eframe::egui::{self, Rect, vec2};

use super::app::App;
use super::choice::View;
use crate::bench::{Reading, process};
use crate::error::{Error, Result};
use crate::run::Key;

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
    fn set(&mut self, key: Key, value: impl ToString) -> Result<f64> {
        let began = Instant::now();
        self.app.experiment.set(key, &value.to_string());
        while self.app.experiment.snapshot().is_none() {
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

pub fn bench(announce: impl Fn(&str)) -> Result<Vec<Reading>> {
    let (case, mut window) = ("the window, 1400 × 880", Window::new()?);
    announce(case);
    window.frames(30);
    let waits = (0..40).map(|step| window.set(Key::Rho, format!("0.{}", 761 + step))).collect::<Result<Vec<f64>>>()?;
    let mut readings = vec![
        Reading::new(case, "from a slider change to its sample", "ms", waits),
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
    ];
    window.set(Key::Side, 100)?;
    readings.push(Reading::new(case, "building a frame at L = 100", "ms", window.frames(300)));
    window.set(Key::Side, 40)?;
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
