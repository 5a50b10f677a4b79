//! The dialogs that open over the page.

mod help;
mod long_run;
mod open;
mod path;
mod quit;
mod save;

use eframe::egui::{Frame, Id, Modal, ScrollArea, Ui};

pub use long_run::LongRun;
pub use open::Open;
pub use quit::Quitting;

use super::app::App;
use super::choice::Page;
use super::errands::Done;
use crate::error::Result;
use save::Save;

pub enum Dialog {
    Open(Open),
    Save(Save),
    LongRun,
    Keys,
    About,
}

impl Dialog {
    pub fn open() -> Self {
        Self::Open(Open::new())
    }

    pub fn save(app: &App, run_file: bool) -> Self {
        Self::Save(Save::new(app, run_file))
    }

    fn save_edited_sample(app: &mut App) -> Self {
        app.page = Page::Explore;
        Self::Save(Save::of_edited_sample(app))
    }

    pub fn is_saving(&self) -> bool {
        matches!(self, Self::Save(save) if save.field.is_waiting)
    }

    /// Lets the open dialog take the end of its errand. What it leaves is for the window, and a
    /// success closes it.
    pub fn offer(dialog: &mut Option<Self>, report: Result<Done>) -> Option<Result<Done>> {
        let (Some(Self::Open(Open { field, .. })) | Some(Self::Save(Save { field, .. }))) = dialog else {
            return Some(report);
        };
        let report = field.take(report);
        if let Some(Ok(Done::Saved { .. } | Done::Opened(_))) = report {
            *dialog = None;
        }
        report
    }
}

pub fn show(ui: &mut Ui, app: &mut App) {
    if let Some(quitting) = app.quitting {
        return quit::show(ui, app, quitting);
    }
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
                    Dialog::Open(open) => open.show(ui, &mut app.errands),
                    Dialog::Save(save) => save.show(ui, app),
                    Dialog::LongRun => long_run::show(ui, app),
                    Dialog::Keys => help::keys(ui),
                    Dialog::About => help::about(ui),
                })
                .inner
        });
    // Each dialog returns whether it is to close. A stray click beside one must not end a save.
    if modal.inner || (!dialog.is_saving() && modal.should_close()) {
        app.errands.cancel();
    } else {
        // A dialog may have made way for another.
        app.dialog.get_or_insert(dialog);
    }
}
