//! From the window's setting to a command for the night.

use eframe::egui::Ui;

use super::Dialog;
use crate::engine::Tick;
use crate::error::{Error, Result};
use crate::formatting::{bytes, duration, grouped, significant};
use crate::gui::actions::Action;
use crate::gui::app::App;
use crate::gui::choice::Page;
use crate::gui::widgets::{self, named_field, remark};
use crate::live::questions::Trial;
use crate::run::{Key, Machine, Plan, Settings};

/// What a long run has that the window's own runs do not.
#[derive(Debug, Clone, Default)]
pub struct LongRun {
    pub replicas: Option<u64>,
    pub until: Option<f64>,
    /// Whether each batch gets its own graph, where there is anything to vary. Compare has its own choice.
    pub vary_graph: bool,
    fault: Option<Error>,
}

impl App {
    /// On the Compare page that of its sweep, and else that of one run.
    pub fn long_run_settings(&self) -> Result<Settings> {
        let plan = self.experiment.plan();
        let base = if self.page == Page::Compare {
            self.compare.settings(plan)
        } else {
            let averaged = self.work.averaged(plan);
            let varied = averaged.with_varied_graph().ok().filter(|_| self.long_run.vary_graph);
            Settings::of(&[varied.unwrap_or(averaged)])
        };
        let LongRun { replicas, until, .. } = self.long_run;
        let plans = base.overridden_by(Settings { replicas, until, ..Settings::default() }).plans()?;
        let fit_range = self.compare.fit_range().filter(|_| self.page == Page::Compare);
        Ok(Settings { fit_range, ..Settings::of(&plans) })
    }

    pub fn long_run_command(&self) -> Result<String> {
        let verb = if self.page == Page::Compare { "sweep" } else { "run" };
        Ok(format!("kascope {verb} {} --out results", self.long_run_settings()?.flags().join(" ")))
    }

    pub fn long_run_cost(&self) -> String {
        let Ok(plan) = self.long_run_settings().and_then(|settings| settings.plan()) else {
            return "For the cost of a sweep, add --dry-run to its command.".into();
        };
        let Some(&Trial::Done { mut forecast, threads }) = self.work.forecaster.answer() else {
            return self
                .work
                .forecaster
                .failure()
                .map_or("Timing a run on this machine, once the sliders rest…".into(), widgets::sentence);
        };
        // Until the window's own run has shown where it ends, the cost is that of a round time.
        let averages = self.work.averages(self.experiment.plan());
        let decades = averages.map_or(0, |averages| averages.curves.points.len().div_ceil(10));
        let round = Tick::at(10 * decades).clamp(Tick::decade(4), Plan::TIME_LIMIT);
        forecast.end = plan.until.or(averages.and_then(|averages| averages.end)).unwrap_or(round);
        format!(
            "{} replicas to t = {} take about {} and {}.",
            grouped(plan.replicas()),
            significant(forecast.end.time(), 3),
            duration(forecast.seconds(&plan, plan.batches as usize, threads).max(0.1)),
            bytes(Machine::memory_for(&plan, threads, 1))
        )
    }

    /// An empty text goes back to the default.
    fn set_long_run(&mut self, key: Key, text: &str) -> Result<()> {
        let mut typed = Settings::default();
        if !text.trim().is_empty() && text.trim() != "relaxed" {
            typed.set(key, text)?;
            typed.plan()?;
        }
        if key == Key::Replicas {
            self.long_run.replicas = typed.replicas
        } else {
            self.long_run.until = typed.until
        }
        Ok(())
    }
}

pub fn show(ui: &mut Ui, app: &mut App) -> bool {
    ui.heading("A long run");
    let settings = app.long_run_settings().unwrap_or_default();
    let fields = [
        (Key::Replicas, "Replicas", "Rounded up to whole batches of 512."),
        (Key::Until, "Until t", "Left empty, the run ends when C has fallen below 0.05, or at t = 10⁶."),
    ];
    for (key, name, tip) in fields {
        if let Some(text) = named_field(ui, name, tip, &settings.get(key).pop().unwrap_or("relaxed".into())) {
            app.long_run.fault = app.set_long_run(key, &text).err();
        }
    }
    if app.page != Page::Compare && app.experiment.plan().with_g4().is_ok() {
        ui.checkbox(&mut app.work.g4, "Measure g₄ too");
    }
    if app.page != Page::Compare && app.experiment.plan().with_varied_graph().is_ok() {
        widgets::vary_graph(ui, &mut app.long_run.vary_graph);
    }
    let command = app.long_run_command();
    app.long_run.fault.iter().chain(command.as_ref().err()).for_each(|error| widgets::fault(ui, error));
    ui.separator();
    ui.label(app.long_run_cost());
    remark(ui, command.unwrap_or_default());
    ui.horizontal(|ui| {
        let copies = ui.button("Copy this command").clicked();
        if copies {
            app.perform(Action::CopyCommand);
        }
        if ui.button("Save as a run file…").clicked() {
            app.dialog = Some(Dialog::save(app, true));
        }
        ui.button("Close").clicked() || copies
    })
    .inner
}
