//! The Theory page: the Bethe map for the present degree and m, against a culled random graph.

use eframe::egui::Ui;

use crate::formatting::{density, grouped, percent};
use crate::gui::state::action::Action;
use crate::gui::state::figures::NamedFigure;
use crate::gui::state::jobs::CULLED_SITES;
use crate::gui::state::parameter::ParameterValue;
use crate::gui::widgets::controls::{columns, fault, remark};
use crate::gui::widgets::plot::{self, Extras};
use crate::live::{Latest, Theory};
use crate::model::Model;
use crate::run::Plan;

pub fn show(ui: &mut Ui, model: Model, theory: &Latest<Plan, Theory>, figures: &[NamedFigure]) -> Vec<Action> {
    let mut actions = Vec::new();
    ui.heading(format!("On a tree of degree {} with m = {}", model.degree(), model.neighbour_limit()));
    if let Some(error) = theory.failure() {
        fault(ui, error);
    }
    let Some(Theory { bethe, .. }) = theory.answer() else { return actions };
    let rho = model.asked_density();
    let frozen = percent(bethe.stable(rho).map_or(0.0, |point| point.frozen_fraction));
    ui.label(format!("{} At ρ = {}, {frozen} of the particles are frozen.", bethe.verdict(), density(rho)));
    ui.add_space(6.0);
    let height = (ui.available_height() - 64.0).min(0.6 * ui.available_width());
    let remarks = [
        "F: a particle is frozen whatever its parent site holds. Y: it is frozen if its parent is occupied. B: frozen \
         particles keep a hole shut. Random samples follow the solid branches."
            .into(),
        format!(
            "Rings are 512 samples on one random graph of {} sites, culled until nothing more can move. A click sets ρ.",
            grouped(CULLED_SITES)
        ),
    ];
    columns(ui, 2, 18.0, |columns| {
        for ((ui, (name, figure)), text) in columns.iter_mut().zip(figures).zip(remarks) {
            let plotted = plot::show(ui, name, figure, height, Extras { cursor: Some(rho), ..Extras::default() });
            actions.extend(plotted.pressed_x().map(|place| Action::Set(ParameterValue::density_near(place))));
            remark(ui, text);
        }
    });
    actions
}
