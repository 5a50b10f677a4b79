//! The plots beside the picture.

use eframe::egui::Ui;

use crate::engine::Tick;
use crate::figure::{Axis, Figure, Mark, Series};
use crate::fit::Estimate;
use crate::gui::actions::Action;
use crate::gui::app::App;
use crate::gui::choice::Side;
use crate::gui::plot::{self, Extras};
use crate::gui::widgets::{self, remark};
use crate::live::Order;
use crate::live::questions::Shares;
use crate::observable::Observable;
use crate::run::{Curves, Key, charts};
use crate::study::charts::distinguishing;

/// The figures of the side panel as it is, each with a name for its file.
pub fn figures(app: &App) -> Vec<(&'static str, Figure)> {
    let (plan, none) = (app.experiment.plan(), Curves::default());
    let live = app.work.averages(plan).map_or(&none, |averages| &averages.curves);
    let figures = match app.explore.side {
        Side::Curves | Side::Clusters => over_time_figures(app, live),
        Side::Freezing => return vec![("freezing", freezing_figure(app))],
        Side::G4 => Observable::G4.definition().figures("measured", &live.estimates),
    };
    figures.into_iter().map(|(name, figure)| (name, figure.captioned(charts::caption(&plan, live)))).collect()
}

/// The live curves first, then pinned and stored ones, then an edited sample's own overlap.
fn over_time_figures(app: &App, live: &Curves) -> Vec<(&'static str, Figure)> {
    let pins = app.work.pins.iter().map(|pin| (pin.plan, &pin.curves, Mark::Dashed, " (pinned)"));
    let stored = app.work.stored().iter();
    let stored =
        stored.map(|run| (run.plan, &run.curves, Mark::Dotted, if run.finished { " (stored)" } else { " (growing)" }));
    let all: Vec<_> = [(app.experiment.plan(), live, Mark::Line, "")].into_iter().chain(pins).chain(stored).collect();
    let labels = distinguishing(&all.iter().map(|(plan, ..)| *plan).collect::<Vec<_>>(), true);
    let family: Vec<charts::Labelled> =
        labels.into_iter().zip(&all).map(|(label, &(_, curves, _, kind))| (label + kind, curves)).collect();
    let last_decade = 10f64.powf(app.experiment.time().log10().ceil().max(3.0));
    let chart = |draw: fn(&[charts::Labelled]) -> Figure| {
        let mut figure = Figure { rules: draw(&family[..1]).rules, ..draw(&family) };
        figure.series.iter_mut().zip(&all).for_each(|(series, &(_, _, mark, _))| series.mark = mark);
        figure.x.includes.push(last_decade);
        figure
    };
    let mut correlation = chart(charts::correlation);
    if let Some(snapshot) = app.experiment.snapshot().filter(|_| app.experiment.replica().is_none()) {
        let overlaps = snapshot
            .overlaps
            .iter()
            .enumerate()
            .map(|(tick, &overlap)| (Tick::at(tick).time(), Estimate::bare(overlap)));
        correlation.series[0].in_legend = true;
        correlation.series.push(Series::new("the edited sample", Mark::Line, all.len(), overlaps));
    }
    vec![("C", correlation), ("chi4", chart(charts::chi4))]
}

/// A plot against time, whose cursor can be dragged.
fn timed(ui: &mut Ui, app: &mut App, (name, figure): &(&str, Figure), height: f32) {
    let extras = Extras { cursor: Some(app.experiment.time()), faint_ahead: *name != "g4", range: None };
    if let Some(time) = plot::show(ui, name, figure, height, extras).pressed_x() {
        app.explore.holds_time = true;
        if time != app.experiment.time() {
            app.experiment.viewer.order(Order::Seek(time));
        }
    }
}

pub fn over_time(ui: &mut Ui, app: &mut App) {
    let unread = app.work.folder_reader.answer().and_then(|read| read.as_ref().err());
    app.work.curve_failures().chain(unread).for_each(|error| widgets::fault(ui, error));
    let (mut figures, height) = (figures(app), (ui.available_height() - 38.0) / 2.0);
    // The lower plot shares the legend of the upper.
    figures[1].1.series.iter_mut().for_each(|series| series.in_legend = false);
    figures.iter().for_each(|figure| timed(ui, app, figure, height));
    ui.horizontal(|ui| {
        let mut buttons =
            vec![("Pin these curves", Action::Pin, "Keep them on the plots, to compare another setting with.")];
        if !app.work.pins.is_empty() || app.work.folder.is_some() {
            buttons.push(("Unpin all", Action::Unpin, "Take pinned and stored curves off the plots."));
        }
        for (label, action, tip) in buttons {
            if ui.button(label).on_hover_text(action.after(tip)).clicked() {
                app.perform(action);
            }
        }
    });
}

pub fn g4(ui: &mut Ui, app: &mut App) {
    let plan = app.experiment.plan();
    if let Err(error) = plan.with_g4() {
        ui.label(widgets::sentence(&error));
        return;
    }
    if let Some(error) = app.work.averager.failure() {
        widgets::fault(ui, error);
    }
    let (figures, height) = (figures(app), (ui.available_height() - 56.0) / 2.0);
    timed(ui, app, &figures[0], height);
    plot::show(ui, figures[1].0, &figures[1].1, height, Extras::default());
    if let Some(g4) = app.work.averages(plan).and_then(|averages| averages.curves.estimates.g4.as_ref()) {
        remark(ui, format!("A·r^(−λ)·exp(−r/ξ₄): {}", g4.decay_in_words()));
    }
}

fn freezing_figure(app: &App) -> Figure {
    let (plan, all) = (app.experiment.plan(), app.work.freezer.answer().map_or(&[][..], |all| all));
    // Far below the first frozen cluster there is nothing to see.
    let onset = all.iter().find(|shares| shares.of_replicas > 0.0).map_or(1.0, |shares| shares.density);
    let from = (((onset - 0.05).min(plan.model.asked_density()) * 10.0).floor() / 10.0).max(0.0);
    let (x, y) = (Axis::linear("ρ").including([from, 1.0]), Axis::linear("share").including([0.0, 1.0]));
    let mut figure = Figure::new("How much is frozen at each density", x, y);
    let points = |read: fn(&Shares) -> Estimate| {
        let before = all.iter().rfind(|shares| shares.density < from).map(|shares| (from, read(shares)));
        before
            .into_iter()
            .chain(all.iter().filter(|shares| shares.density >= from).map(move |shares| (shares.density, read(shares))))
    };
    let binomial =
        |&Shares { of_replicas: share, .. }: &Shares| Estimate::new(share, (share * (1.0 - share) / 512.0).sqrt());
    figure.series.push(Series::new("replicas with a frozen cluster", Mark::Line, 0, points(binomial)));
    figure.series.push(Series::new(
        "particles that are frozen",
        Mark::Dashed,
        1,
        points(|shares| Estimate::bare(shares.of_particles)),
    ));
    figure.captioned(format!(
        "{}, m = {}; 512 replicas, seed {}",
        plan.model.shape(),
        plan.model.neighbour_limit(),
        plan.seed
    ))
}

pub fn freezing(ui: &mut Ui, app: &mut App) {
    app.work.freezer.failure().inspect(|error| widgets::fault(ui, error));
    let (figure, cursor) = (freezing_figure(app), Some(app.experiment.model().asked_density()));
    let height = (ui.available_height() - 56.0).min(1.1 * ui.available_width());
    let plotted = plot::show(ui, "freezing", &figure, height, Extras { cursor, ..Extras::default() });
    if let Some(density) = plotted.pressed_x().filter(|_| plotted.response.clicked() || plotted.response.drag_stopped())
    {
        app.experiment.set(Key::Rho, &format!("{:.3}", density.clamp(0.001, 0.999)));
    }
    remark(
        ui,
        "From culling 512 replicas at each density, on this graph and with this m. The line is the present ρ; a click sets it.",
    );
}
