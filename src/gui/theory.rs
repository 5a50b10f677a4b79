//! The Theory page: the Bethe map for the present degree and m, against a culled random graph.

use eframe::egui::Ui;

use super::app::App;
use super::choice::Page;
use super::plot::{self, Extras};
use super::widgets::{self, remark};
use crate::figure::Figure;
use crate::formatting::{density, grouped, percent};
use crate::live::questions::Theory;
use crate::model::{Model, Shape};
use crate::run::{Key, Plan};

const CULLED_SITES: u32 = 20_000;

pub fn ask(app: &mut App) {
    let model = app.experiment.model();
    let shape = Shape::RandomRegular { sites: CULLED_SITES, degree: model.degree() as u32 };
    let plan = Model::new(shape, 0.5, model.neighbour_limit())
        .map(|model| Plan::new(model).with_seed(app.experiment.plan().seed));
    app.work.theorist.ask(plan.ok().filter(|_| app.page == Page::Theory));
}

pub fn figures(app: &App) -> Vec<(&'static str, Figure)> {
    let Some(Theory { bifurcation, frozen_share, .. }) = app.work.theorist.answer().cloned() else { return Vec::new() };
    let caption = format!("z = {}, m = {}", app.experiment.model().degree(), app.experiment.model().neighbour_limit());
    let culled = format!("{caption}; 512 samples on a random graph of {} sites", grouped(CULLED_SITES));
    vec![("bifurcation", bifurcation.captioned(caption)), ("frozen_share", frozen_share.captioned(culled))]
}

pub fn show(ui: &mut Ui, app: &mut App) {
    let model = app.experiment.model();
    ui.heading(format!("On a tree of degree {} with m = {}", model.degree(), model.neighbour_limit()));
    app.work.theorist.failure().inspect(|error| widgets::fault(ui, error));
    let Some(Theory { bethe, .. }) = app.work.theorist.answer() else { return };
    let (rho, figures) = (model.asked_density(), figures(app));
    let here = percent(bethe.stable(rho).map_or(0.0, |point| point.frozen_fraction));
    ui.label(format!("{} At ρ = {}, {here} of the particles are frozen.", bethe.verdict(), density(rho)));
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
    widgets::columns(ui, 2, 18.0, |columns| {
        for ((ui, (name, figure)), text) in columns.iter_mut().zip(&figures).zip(remarks) {
            if let Some(x) =
                plot::show(ui, name, figure, height, Extras { cursor: Some(rho), ..Extras::default() }).pressed_x()
            {
                app.experiment.set(Key::Rho, &format!("{:.3}", x.clamp(0.001, 0.999)));
            }
            remark(ui, text);
        }
    });
}
