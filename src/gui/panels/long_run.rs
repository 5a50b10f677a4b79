//! The dialog that plans a long run.

use eframe::egui::Ui;

use crate::error::{Error, Result};
use crate::gui::state::action::Action;
use crate::gui::widgets::controls::{checkbox, fault, named_field, remark, text_or_sentence, vary_graph};
use crate::observable::Observable;
use crate::run::{Key, RunOptions};

pub struct LongRunDialog<'a> {
    pub options: RunOptions,
    /// Those that can be measured, each with whether it is.
    pub observables: Vec<(Observable, bool)>,
    /// None where there is nothing to vary.
    pub vary_graph: Option<bool>,
    /// Why the last value was refused.
    pub fault: Option<&'a Error>,
    pub command: Result<String>,
    pub cost: Result<String>,
}

pub fn show(ui: &mut Ui, dialog: &LongRunDialog) -> Vec<Action> {
    let mut actions = Vec::new();
    ui.heading("A long run");
    let fields = [
        (Key::Replicas, "Replicas", "Rounded up to whole batches of 512."),
        (
            Key::Until,
            "Until t",
            "If you leave this empty, the run ends at C = 0.05 or t = 10⁶. A frozen setting ends sooner.",
        ),
    ];
    for (key, name, tip) in fields {
        let shown = dialog.options.get(key).pop().unwrap_or("relaxed".into());
        if let Some(text) = named_field(ui, name, tip, &shown) {
            actions.push(Action::EnterLongRun(key, text));
        }
    }
    for &(observable, is_on) in &dialog.observables {
        let label = observable.definition().label;
        let tip = "It makes the run slower, and adds its own tables and figures to the results.";
        actions.extend(checkbox(ui, is_on, label, tip).map(|is_on| Action::MeasureInLongRun(observable, is_on)));
    }
    if let Some(is_on) = dialog.vary_graph {
        actions.extend(vary_graph(ui, is_on).map(Action::VaryGraphInLongRun));
    }
    for error in dialog.fault.into_iter().chain(dialog.command.as_ref().err()) {
        fault(ui, error);
    }
    ui.separator();
    ui.label(text_or_sentence(&dialog.cost));
    remark(ui, dialog.command.as_deref().unwrap_or_default());
    ui.horizontal_wrapped(|ui| {
        if ui.button("Copy this command").clicked() {
            actions.extend([Action::CloseDialog, Action::CopyCommand]);
        }
        if ui.button("Save as a run file…").clicked() {
            actions.push(Action::ShowSaveRunFile);
        }
        if ui.button("Close").clicked() {
            actions.push(Action::CloseDialog);
        }
    });
    actions
}
