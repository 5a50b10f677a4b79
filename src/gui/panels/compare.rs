//! The Compare page: the curves, times and fits of a sweep, filling in live.

use eframe::egui::{ScrollArea, Ui};

use crate::error::{Error, Result};
use crate::fit::Fit;
use crate::gui::state::action::Action;
use crate::gui::state::choice::Plot;
use crate::gui::state::compare::{Compare, End};
use crate::gui::state::figures::{CompareFigures, NamedFigure};
use crate::gui::widgets::controls::{columns, remark, sentence};
use crate::gui::widgets::plot::{self, Extras};
use crate::gui::widgets::plot_layout;
use crate::observable::tracers::NO_DISPLACEMENT;
use crate::study::{Analysis, Family, Quantity, Time, charts, sweep};

/// The figures fill two rows of three: curves on the left, times in the middle, and ρc or D·t* on the right.
pub fn show(ui: &mut Ui, compare: &Compare, analysis: &Analysis, figures: Option<CompareFigures>) -> Vec<Action> {
    let families = &analysis.families;
    let mut actions = Vec::from_iter(choice_of_family(ui, families, compare.family));
    let height = ui.available_height() / 2.0 - 6.0;
    let Some(mut figures) = figures else { return actions };
    // The lower plots share the legends of those above them.
    plot::hide_legend(&mut figures.lower_curves.1);
    plot::hide_legend(&mut figures.lower_times.1);
    let plain = |ui: &mut Ui, (name, figure): &NamedFigure| _ = plot::show(ui, name, figure, height, Extras::default());
    columns(ui, 3, 8.0, |columns| {
        let [left, middle, right] = columns else { return };
        plain(left, &figures.curves);
        actions.extend(times(middle, &figures.times, height, compare.fit_range, families));
        if families.len() < 2 && !compare.shows_diffusion {
            remark(right, "ρc against 1/M needs a lattice and several layer counts.");
        } else {
            plain(right, &figures.trend);
        }
        plain(left, &figures.lower_curves);
        actions.extend(times(middle, &figures.lower_times, height, compare.fit_range, families));
        if let Some(family) = compare.shown_family(analysis) {
            ScrollArea::vertical().show(right, |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                if compare.shows_diffusion { diffusion_fit(ui, family) } else { fits(ui, analysis, family) }
            });
        }
    });
    actions
}

/// Only these `plots`, with the fits that belong to them.
pub fn show_large(
    ui: &mut Ui,
    compare: &Compare,
    analysis: &Analysis,
    plots: &[Plot],
    figures: &[NamedFigure],
) -> Vec<Action> {
    let mut actions = Vec::new();
    let Some(family) = compare.shown_family(analysis) else { return actions };
    let height =
        if plot_layout::is_narrow(ui) { plot_layout::height_in_column(ui) } else { plot_layout::row_height(ui, 1) };
    plot_layout::side_by_side(ui, plots.len(), |ui, index| {
        let Some(named) = figures.iter().find(|(name, _)| *name == plots[index].file_name()) else { return };
        if matches!(
            plots[index],
            Plot::TStar | Plot::T4 | Plot::Diffusion | Plot::StokesEinstein | Plot::PersistenceTime
        ) {
            actions.extend(times(ui, named, height, compare.fit_range, &analysis.families));
        } else {
            plot::show(ui, named.0, &named.1, height, Extras::default());
        }
    });
    plot_layout::notes(ui, |ui| {
        let in_words = |fit: &Result<Fit>| sweep::describe_in_parts(fit, Time::Star).swap_remove(0);
        if plots.contains(&Plot::TStar) {
            ui.label(format!("Power law: {}", in_words(&family.fits(Time::Star).power_law)));
            ui.label(format!("Double exponential: {}", in_words(&family.fits(Time::Star).double_exponential)));
        }
        if let Some(fit) = family.diffusion.as_ref().filter(|_| plots.contains(&Plot::Diffusion)) {
            ui.label(format!("Power law of D: {}", sweep::describe_diffusion(&fit.power_law)));
        }
        Vec::new()
    });
    actions
}

fn choice_of_family(ui: &mut Ui, families: &[Family], chosen: usize) -> Option<Action> {
    let plans: Vec<_> = families.iter().map(Family::plan).collect();
    let mut action = None;
    ui.horizontal_wrapped(|ui| {
        ui.weak("Curves and fits of");
        for (index, label) in charts::distinguishing(&plans, false).into_iter().enumerate() {
            if ui.selectable_label(index == chosen, label).clicked() {
                action = Some(Action::ChooseFamily(index));
            }
        }
        ui.weak("· a click on a point opens it in Explore");
    });
    action
}

/// A plot of times against ρ. A drag moves the nearer end of the fit range, and a click opens a point.
fn times(
    ui: &mut Ui,
    (name, figure): &NamedFigure,
    height: f32,
    range: [f64; 2],
    families: &[Family],
) -> Option<Action> {
    let plotted = plot::show(ui, name, figure, height, Extras { range: Some(range), ..Extras::default() });
    if let Some(density) = plotted.pressed_x().filter(|_| plotted.response.dragged()) {
        let [left, right] = figure.bounds()[0];
        let [low, high] = range.map(|end| end.clamp(left, right));
        let end = if density > (low + high) / 2.0 { End::High } else { End::Low };
        return Some(Action::MoveFitEnd(end, density));
    }
    let (family, density) = plotted.clicked_marker()?;
    let member = families.get(family)?.members.iter().find(|member| member.density() == density)?;
    Some(Action::Explore(member.plan))
}

fn line(ui: &mut Ui, name: impl Into<String>, text: String) {
    ui.small(name.into());
    remark(ui, text);
    ui.add_space(3.0);
}

fn diffusion_fit(ui: &mut Ui, family: &Family) {
    let Some(fit) = &family.diffusion else {
        let is_lattice = family.model().shape().lattice().is_some();
        let reason = if is_lattice { "this sweep was run without --tracers" } else { NO_DISPLACEMENT };
        return line(ui, "No D", sentence(&Error::failed(reason)));
    };
    line(ui, "D, as A·(ρc − ρ)^φ", sweep::describe_diffusion(&fit.power_law));
    for [reason, densities] in fit.left_out.in_words(Quantity::Diffusion) {
        line(ui, format!("D: {reason}"), densities);
    }
    let meaning =
        "If one time ruled all motion, D·t* would be level. It rises, since fast patches carry D and slow ones t*.";
    line(ui, "The Stokes-Einstein relation", meaning.into());
}

fn fits(ui: &mut Ui, analysis: &Analysis, family: &Family) {
    for time in Time::BOTH {
        let fits = family.fits(time);
        line(ui, format!("{}, power law", time.symbol()), sweep::describe(&fits.power_law, time));
        line(ui, format!("{}, double exponential", time.symbol()), sweep::describe(&fits.double_exponential, time));
        for [reason, densities] in fits.left_out.in_words(time.quantity()) {
            line(ui, format!("{}: {reason}", time.symbol()), densities);
        }
    }
    for trend in &analysis.trends {
        line(ui, format!("{}, as limit + a·M^(−p)", trend.symbol()), sweep::describe(&trend.fit, trend.time));
    }
}
