//! The Compare page: a sweep over densities and layers, with its fits, filling in live.

use eframe::egui::{ProgressBar, ScrollArea, Ui};

use super::actions::Action;
use super::app::App;
use super::choice::Page;
use super::experiment::check_size;
use super::plot::{self, Extras};
use super::widgets::{self, field, named_field, remark, section, slider};
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::formatting::density;
use crate::live::Sweep;
use crate::run::{Key, Plan, Settings};
use crate::study::{Analysis, Family, Time, charts, sweep};

const MOST_POINTS: usize = 200;

pub struct Compare {
    /// The densities, layers and replicas; the rest is the experiment's.
    lists: Settings,
    /// The lists as they were typed.
    texts: [String; 3],
    pub range: [f64; 2],
    pub with_paper: bool,
    /// Whether each batch gets its own graph, where there is anything to vary.
    vary_graph: bool,
    /// The family whose curves are drawn.
    family: usize,
    fault: Option<Error>,
}

const LISTS: [(Key, &str, &str); 3] = [
    (Key::Rho, "Densities", "A list such as 0.70, 0.74, or a range first:last:step."),
    (Key::Layers, "Layer counts", "A list of M, such as 1, 2, 4."),
    (Key::Replicas, "Replicas", "For each point, rounded up to whole batches of 512."),
];

impl Default for Compare {
    fn default() -> Self {
        let lists = Settings {
            densities: vec![0.70, 0.72, 0.74, 0.76, 0.78, 0.79, 0.80],
            layers: vec![1, 2, 3, 4],
            replicas: Some(4096),
            ..Settings::default()
        };
        let texts = ["0.70:0.78:0.02, 0.79, 0.80", "1, 2, 3, 4", "4096"].map(String::from);
        Self {
            lists,
            texts,
            range: Family::EVERY_DENSITY,
            with_paper: false,
            vary_graph: false,
            family: 0,
            fault: None,
        }
    }
}

impl Compare {
    /// Takes over the lists of a sweep.
    pub fn take(&mut self, settings: &Settings) {
        let Settings { densities, layers, replicas, .. } = settings.clone();
        self.vary_graph = settings.vary_graph == Some(true);
        let layers = if layers.is_empty() { self.lists.layers.clone() } else { layers };
        self.lists = Settings { densities, layers, replicas, ..Settings::default() };
        self.texts = LISTS.map(|(key, ..)| self.lists.get(key).join(", "));
        self.range = settings.fit_range.unwrap_or(Family::EVERY_DENSITY);
    }

    /// The sweep round a setting.
    pub fn settings(&self, plan: Plan) -> Settings {
        let layers = if plan.model.shape().lattice().is_some() { self.lists.layers.clone() } else { Vec::new() };
        let vary_graph = (self.vary_graph && self.has_random_graphs(plan)).then_some(true);
        Settings::of(&[plan]).overridden_by(Settings { layers, vary_graph, ..self.lists.clone() })
    }

    /// None while the fits take every density.
    pub fn fit_range(&self) -> Option<[f64; 2]> {
        Some(self.range).filter(|&range| range != Family::EVERY_DENSITY)
    }

    fn has_random_graphs(&self, plan: Plan) -> bool {
        plan.model.shape().lattice().is_none() || self.lists.layers.iter().any(|&layers| layers > 1)
    }

    fn plans(&self, plan: Plan) -> Result<Vec<Plan>> {
        let plans = self.settings(plan).plans()?;
        if plans.len() > MOST_POINTS {
            return Err(Error::input(format!(
                "the lists make {} points; above {MOST_POINTS}, use `kascope sweep`",
                plans.len()
            )));
        }
        plans.iter().try_for_each(|plan| check_size(&plan.model)).map(|()| plans)
    }

    /// A list that cannot be leaves the sweep as it was.
    fn set(&mut self, index: usize, text: String, plan: Plan) {
        let before = self.lists.clone();
        self.fault = self.lists.set(LISTS[index].0, &text).and_then(|()| self.plans(plan)).err();
        if self.fault.is_some() { self.lists = before } else { self.texts[index] = text }
    }
}

pub fn ask(app: &mut App) {
    let plans = (app.page == Page::Compare).then(|| app.compare.plans(app.experiment.plan()).ok()).flatten();
    app.work.comparer.ask(plans.map(|plans| Sweep { plans, range: app.compare.range, running: app.work.averaging }));
}

/// The newest analysis of the present lists, if perhaps over the last fit range.
fn analysis(app: &App) -> Option<&Analysis> {
    let plans = app.compare.plans(app.experiment.plan()).ok()?;
    app.work.comparer.newest().filter(|(asked, _)| asked.plans == plans).map(|(_, analysis)| analysis)
}

fn shown_family(app: &App) -> Option<&Family> {
    let families = &analysis(app)?.families;
    families.get(app.compare.family).or(families.first())
}

pub fn controls(ui: &mut Ui, app: &mut App) {
    let plan = app.experiment.plan();
    section(ui, "Sweep");
    for (index, (key, name, tip)) in LISTS.into_iter().enumerate() {
        let shown = app.compare.texts[index].clone();
        let typed = match key {
            Key::Layers if plan.model.shape().lattice().is_none() => None,
            Key::Replicas => named_field(ui, name, tip, &shown),
            _ => {
                ui.label(name).on_hover_text(tip);
                field(ui, &format!("{name} value"), &shown, ui.available_width())
            }
        };
        typed.into_iter().for_each(|text| app.compare.set(index, text, plan));
    }
    if app.compare.has_random_graphs(plan) {
        widgets::vary_graph(ui, &mut app.compare.vary_graph);
    }
    let faults = [app.compare.fault.clone(), app.compare.plans(plan).err(), app.work.comparer.failure().cloned()];
    faults.iter().flatten().take(1).for_each(|error| widgets::fault(ui, error));
    if let Some(analysis) = analysis(app) {
        let (done, all) = (analysis.outcomes().filter(|outcome| outcome.finished).count(), analysis.outcomes().count());
        ui.add(ProgressBar::new(done as f32 / all as f32).desired_height(4.0));
        remark(ui, format!("{done} of {all} points are finished"));
    }
    section(ui, "Fits");
    let densities = app.compare.lists.densities.iter().copied();
    let [low, high] = [densities.clone().fold(1.0, f64::min), densities.fold(0.0, f64::max)];
    for (end, name) in ["Fit from", "Fit to"].into_iter().enumerate() {
        let mut value = app.compare.range[end].max(low).min(high);
        ui.label(format!("{name} ρ = {value:.3}"));
        if slider(ui, name, &mut value, low..=high, 0.001, ui.available_width()).changed() {
            move_end(&mut app.compare.range, end, value);
        }
    }
    let tip = Action::Paper.after("Its fits are for m = 3: the cubic lattice at L = 20, its layers, and degree 6.");
    ui.checkbox(&mut app.compare.with_paper, "The paper's curves").on_hover_text(tip);
    if widgets::button(ui, "Copy the command", ui.available_width(), false)
        .on_hover_text(Action::CopyCommand.after("For `kascope sweep`."))
        .clicked()
    {
        app.perform(Action::CopyCommand);
    }
}

fn move_end(range: &mut [f64; 2], end: usize, to: f64) {
    let to = (to * 1000.0).round() / 1000.0;
    range[end] = if end == 0 { to.min(range[1] - 0.001).max(0.0) } else { to.max(range[0] + 0.001).min(1.0) };
}

pub fn figures(app: &App) -> Vec<(&'static str, Figure)> {
    let (Some(analysis), Some(family)) = (analysis(app), shown_family(app)) else { return Vec::new() };
    let (members, families): (Vec<_>, Vec<_>) = (family.members.iter().collect(), analysis.families.iter().collect());
    let (curves, with_paper) = (charts::labelled(&members), app.compare.with_paper);
    let settings = app.compare.settings(app.experiment.plan());
    let caption =
        format!("{}; errors are one standard error", Settings { densities: Vec::new(), ..settings }.flags().join(" "));
    let own = format!("{}, m = {}", family.model().shape(), family.model().neighbour_limit());
    let figures = [
        ("C", crate::run::charts::correlation(&curves).captioned(&own)),
        ("t_star", charts::times(&families, Time::Star, with_paper)),
        ("rho_c", charts::trends(&analysis.trends.iter().take(2).collect::<Vec<_>>(), with_paper)),
        ("chi4", crate::run::charts::chi4(&curves).captioned(&own)),
        ("t4", charts::times(&families, Time::Four, with_paper)),
    ];
    figures.map(|(name, figure)| (name, figure.captioned(&caption))).to_vec()
}

pub fn show(ui: &mut Ui, app: &mut App) {
    let mut figures = figures(app);
    let plans: Vec<_> = analysis(app).iter().flat_map(|analysis| &analysis.families).map(Family::plan).collect();
    ui.horizontal_wrapped(|ui| {
        ui.weak("Curves and fits of");
        for (index, label) in charts::distinguishing(&plans, false).into_iter().enumerate() {
            if ui.selectable_label(index == app.compare.family, label).clicked() {
                app.compare.family = index;
            }
        }
        ui.weak("· a click on a point opens it in Explore");
    });
    let height = ui.available_height() / 2.0 - 6.0;
    // The lower plots share the legends of those above them.
    figures.iter_mut().skip(3).flat_map(|(_, figure)| &mut figure.series).for_each(|series| series.in_legend = false);
    widgets::columns(ui, 3, 8.0, |columns| {
        for (index, (name, figure)) in figures.iter().enumerate() {
            let ui = &mut columns[index % 3];
            match index % 3 {
                0 => drop(plot::show(ui, name, figure, height, Extras::default())),
                1 => times(ui, app, name, figure, height),
                _ if plans.len() > 1 => drop(plot::show(ui, name, figure, height, Extras::default())),
                _ => drop(remark(ui, "ρc against 1/M needs a lattice and several layer counts.")),
            }
        }
        fits(&mut columns[2], app);
    });
}

/// A plot of times against ρ. A drag moves the nearer end of the fit range.
fn times(ui: &mut Ui, app: &mut App, name: &str, figure: &Figure, height: f32) {
    let plotted = plot::show(ui, name, figure, height, Extras { range: Some(app.compare.range), ..Extras::default() });
    if let Some(x) = plotted.pressed_x().filter(|_| plotted.response.dragged()) {
        let [left, right] = figure.bounds()[0];
        let [low, high] = app.compare.range.map(|end| end.clamp(left, right));
        move_end(&mut app.compare.range, usize::from(x > (low + high) / 2.0), x);
    }
    let member = |(family, rho): (usize, f64)| {
        analysis(app)?.families.get(family)?.members.iter().find(|member| member.density() == rho)
    };
    if let Some(plan) = plotted.clicked_marker().and_then(member).map(|member| member.plan) {
        app.experiment.take(plan);
        app.page = Page::Explore;
    }
}

fn fits(ui: &mut Ui, app: &App) {
    let (Some(analysis), Some(family)) = (analysis(app), shown_family(app)) else { return };
    ScrollArea::vertical().show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        let mut line = |name: String, text: String| {
            ui.small(name);
            remark(ui, text);
            ui.add_space(3.0);
        };
        for (time, fits) in Time::BOTH.map(|time| (time, family.fits(time))) {
            line(format!("{}, power law", time.symbol()), sweep::describe(&fits.power_law, time));
            line(format!("{}, double exponential", time.symbol()), sweep::describe(&fits.double_exponential, time));
            if !fits.left_out.is_empty() {
                let densities: Vec<String> = fits.left_out.iter().map(|&rho| density(rho)).collect();
                line(format!("No {} yet, and so left out", time.symbol()), format!("ρ = {}", densities.join(", ")));
            }
        }
        for trend in &analysis.trends {
            line(format!("{}, as limit + a·M^(−p)", trend.symbol()), sweep::describe(&trend.fit, trend.time));
        }
    });
}
