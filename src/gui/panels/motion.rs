//! Persistence and displacement against time, and the arrows in the slice.

use eframe::egui::Ui;

use crate::error::Error;
use crate::formatting::{percent, significant};
use crate::gui::paint::arrows::shortening;
use crate::gui::paint::look::Look;
use crate::gui::state::action::Action;
use crate::gui::state::experiment::Experiment;
use crate::gui::state::figures::NamedFigure;
use crate::gui::widgets::controls::{checkbox, fault, remark};
use crate::gui::widgets::plot;
use crate::live::{Averages, Motion};
use crate::observable::Estimates;
use crate::observable::tracers::{DIFFUSION, NO_DISPLACEMENT, T_PERSISTENCE, TRACERS, has_no_displacement};

/// `failure` is why the averages have stopped, if they have.
pub fn show(
    ui: &mut Ui,
    experiment: &Experiment,
    look: &Look,
    mut figures: Vec<NamedFigure>,
    averages: Option<&Averages>,
    failure: Option<&Error>,
) -> Vec<Action> {
    let mut actions = Vec::new();
    if let Some(error) = failure {
        fault(ui, error);
    }
    for (_, figure) in figures.iter_mut().skip(1) {
        plot::hide_legend(figure);
    }
    let lattice = experiment.model().shape().lattice();
    let motion = experiment.snapshot().and_then(|snapshot| snapshot.motion.as_ref());
    let height = (ui.available_height() - 100.0) / 2.0;
    // A random graph has the first figure only.
    for figure in figures.iter().take(if lattice.is_some() { 2 } else { 1 }) {
        actions.extend(plot::with_time_cursor(ui, figure, height, experiment.time(), true));
    }
    ui.spacing_mut().item_spacing.y = 3.0;
    if let Some(estimates) = averages.map(|averages| &averages.curves.estimates) {
        let report = estimates.report(TRACERS.name);
        if !report.is_empty() {
            ui.label(numbers(estimates)).on_hover_text(report.join("\n"));
        }
    }
    if let Some(motion) = motion {
        remark(ui, format!("The ring is this sample, of which {} have never moved.", percent(motion.persistence)));
    }
    match lattice {
        Some(lattice) => actions.extend(arrows(ui, look, motion, lattice.layers > 1 && look.cut.layer.is_none())),
        None => {
            remark(ui, format!("There is no ⟨Δr²⟩: {NO_DISPLACEMENT}."));
        }
    }
    actions
}

fn numbers(estimates: &Estimates) -> String {
    let time = estimates
        .number(T_PERSISTENCE)
        .map_or("τp is not reached".into(), |time| format!("τp = {}", significant(time.value, 3)));
    match estimates.number(DIFFUSION) {
        Some(diffusion) => format!("{time} · D = {}", significant(diffusion.value, 2)),
        None if has_no_displacement(estimates) => time,
        None => format!("{time} · D has not settled"),
    }
}

fn arrows(ui: &mut Ui, look: &Look, motion: Option<&Motion>, shows_stacks: bool) -> Option<Action> {
    let mut action = None;
    ui.horizontal(|ui| {
        let tip = Action::ToggleArrows.tooltip("From where each particle started to where it is, within the slice.");
        action = checkbox(ui, look.arrows, "Arrows", &tip).map(|_| Action::ToggleArrows);
        let note = match motion.map(shortening) {
            _ if !look.arrows => String::new(),
            _ if shows_stacks => "They need One layer.".into(),
            Some(divisor @ 2..) => format!("at 1/{divisor} of their length"),
            _ => "at their true length".into(),
        };
        remark(ui, note);
    });
    action
}
