//! "Before a long run": what is frozen, how slow it is, and what it would cost.

use eframe::egui::{Frame, RichText, Ui};

use super::actions::Action;
use super::app::App;
use super::theme::{Theme, bold};
use super::widgets::{self, button, remark};
use crate::formatting::{density, grouped, percent, significant};
use crate::run::{Frozen, Relaxation};

const NONE_FOUND: &str = "A frozen particle provably never moves. That none was found does not prove that every \
                          particle can move, that no other sample freezes, or that a run will relax in your time.";

pub fn show(ui: &mut Ui, app: &mut App) {
    ui.add_space(6.0);
    Frame::NONE.fill(Theme::of(ui.ctx()).card()).corner_radius(6).inner_margin(10).show(ui, |ui| {
        ui.set_width(ui.available_width());
        // An answer that the slider has left behind keeps its own density, and anything older is not shown.
        let plan = app.experiment.plan();
        let differs_in_density =
            |asked: &crate::Plan| plan.model.at_density(asked.model.asked_density()) == Ok(asked.model);
        let newest =
            app.work.surveyor.newest().filter(|(asked, _)| asked.seed == plan.seed && differs_in_density(asked));
        let at = newest.map_or(plan, |(asked, _)| *asked).model.asked_density();
        remark(ui, format!("Before a long run, ρ = {}", density(at)));
        let wants_most_frozen = match (newest, app.work.surveyor.failure()) {
            (_, Some(error)) => {
                widgets::fault(ui, error);
                false
            }
            (Some((_, survey)), None) => findings(ui, &survey.frozen),
            (None, None) => {
                ui.label(RichText::new("Culling…").font(bold(13.5)));
                false
            }
        };
        if wants_most_frozen {
            app.perform(Action::MostFrozen);
        }
        let averages = app.work.averages(plan).filter(|_| at == plan.model.asked_density());
        let relaxation = averages.map_or(Relaxation::Unmeasured, |averages| averages.curves.relaxation());
        // An error from a few batches is itself too rough to quote.
        let text = match relaxation {
            Relaxation::At(time) if averages.is_some_and(|averages| !averages.finished) => {
                format!("t* ≈ {}", significant(time.value, 3))
            }
            _ => relaxation.to_string(),
        };
        ui.label(text).on_hover_text("The relaxation time t*, at which C has fallen to 1/e.");
        remark(ui, app.long_run_cost());
        ui.horizontal(|ui| {
            let tip = "Copy the command line that makes this run.";
            if button(ui, "Copy the command", ui.available_width() - 36.0, false)
                .on_hover_text(Action::CopyCommand.after(tip))
                .clicked()
            {
                app.perform(Action::CopyCommand);
            }
            let tip =
                Action::LongRun.after("Choose the replicas and the end of a long run, and save it as a run file.");
            if button(ui, "…", 30.0, false).accessible_name("Plan a long run").on_hover_text(tip).clicked() {
                app.perform(Action::LongRun);
            }
        });
    });
}

/// Returns whether the most frozen replica is asked for.
fn findings(ui: &mut Ui, frozen: &Frozen) -> bool {
    let (found, replicas) = (frozen.replicas_with_frozen(), grouped(frozen.per_replica().len()));
    if found == 0 {
        ui.label(RichText::new("No frozen cluster found").font(bold(13.5))).on_hover_text(NONE_FOUND);
        remark(ui, format!("in {replicas} replicas. That is no proof that all particles can move."))
            .on_hover_text(NONE_FOUND);
        return false;
    }
    ui.label(RichText::new(format!("{} of replicas freeze", percent(frozen.share_with_frozen()))).font(bold(13.5)));
    remark(
        ui,
        format!(
            "{} of {replicas} hold a cluster; {} of all particles never move.",
            grouped(found),
            percent(frozen.frozen_fraction())
        ),
    );
    let tip = Action::MostFrozen.after("Go to the most frozen replica, and the slice through its largest cluster.");
    button(ui, "Show the most frozen", ui.available_width(), false).on_hover_text(tip).clicked()
}
