//! The dialogs that open over the page.

mod help;
mod long_run;
mod path;
mod save;

use eframe::egui::{Frame, Id, Modal, ScrollArea, Ui};

pub use long_run::LongRun;

use super::Opened;
use super::app::App;
use super::errands::Done;
use super::widgets::remark;
use crate::error::Result;
use path::PathField;
use save::Save;

pub enum Dialog {
    Open(PathField),
    Save(Save),
    LongRun,
    Keys,
    About,
}

impl Dialog {
    pub fn open() -> Self {
        Self::Open(PathField::new(String::new()))
    }

    pub fn save(app: &App, run_file: bool) -> Self {
        Self::Save(Save::new(app, run_file))
    }

    /// Lets the open dialog take the end of its errand. What it leaves is for the window, and a
    /// success closes it.
    pub fn offer(dialog: &mut Option<Self>, report: Result<Done>) -> Option<Result<Done>> {
        let (Some(Self::Open(field)) | Some(Self::Save(Save { field, .. }))) = dialog else { return Some(report) };
        let report = field.take(report);
        if let Some(Ok(Done::Saved(_) | Done::Opened(_))) = report {
            *dialog = None;
        }
        report
    }
}

pub fn show(ui: &mut Ui, app: &mut App) {
    let Some(mut dialog) = app.dialog.take() else { return };
    let (screen, frame) = (ui.ctx().content_rect(), Frame::popup(ui.style()).inner_margin(18));
    let modal =
        Modal::new(Id::unique(format!("{:?}", std::mem::discriminant(&dialog)))).frame(frame).show(ui.ctx(), |ui| {
            ui.set_width(if matches!(dialog, Dialog::Keys) { 740.0 } else { 520.0 });
            let height = screen.height() - 60.0;
            ScrollArea::vertical()
                .max_height(height)
                .min_scrolled_height(height)
                .show(ui, |ui| match &mut dialog {
                    Dialog::Open(field) => open(ui, app, field),
                    Dialog::Save(save) => save.show(ui, app),
                    Dialog::LongRun => long_run::show(ui, app),
                    Dialog::Keys => help::keys(ui),
                    Dialog::About => help::about(ui),
                })
                .inner
        });
    if modal.inner || modal.should_close() {
        app.errands.cancel();
    } else {
        // A dialog may have made way for another.
        app.dialog.get_or_insert(dialog);
    }
}

/// Each dialog returns whether it is to close.
fn open(ui: &mut Ui, app: &mut App, field: &mut PathField) -> bool {
    ui.heading("Open");
    remark(
        ui,
        "A run file, a lesson, an extended XYZ file or a results folder. Dropping one on the window opens it too.",
    );
    let is_entered = field.show(ui);
    ui.horizontal(|ui| {
        if (ui.button("Open").clicked() || is_entered)
            && let Some(path) = field.submit()
        {
            app.errands.send(move |_| Opened::read(&path).map(Done::Opened));
        }
        if ui.button("Choose a file…").clicked() {
            app.errands.pick(|| rfd::FileDialog::new().pick_file());
        }
        if ui.button("Choose a folder…").clicked() {
            app.errands.pick(|| rfd::FileDialog::new().pick_folder());
        }
        ui.button("Cancel").clicked()
    })
    .inner
}
