//! Closing the window without losing a save in progress or an edited sample.

use eframe::egui::{Frame, Id, Modal, Ui, ViewportCommand};

use super::Dialog;
use crate::gui::app::App;
use crate::gui::widgets::remark;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quitting {
    /// The window closes once the save is done.
    AfterSaving,
    /// The user is asked about their edited sample.
    Asking,
    /// Nothing holds it back any more.
    Now,
}

impl App {
    /// Puts off a request to close the window, if that would lose anything.
    pub fn hold_back_closing(&mut self) {
        let is_asked = self.context.input(|input| input.viewport().close_requested());
        if !is_asked || self.quitting == Some(Quitting::Now) || self.way_to_quit() == Quitting::Now {
            return;
        }
        self.quitting = Some(self.way_to_quit());
        for command in [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus] {
            self.context.send_viewport_cmd(command);
        }
    }

    fn way_to_quit(&self) -> Quitting {
        if self.dialog.as_ref().is_some_and(Dialog::is_saving) {
            Quitting::AfterSaving
        } else if self.experiment.has_unsaved_edit() {
            Quitting::Asking
        } else {
            Quitting::Now
        }
    }
}

/// Stands in for any other dialog, which is kept as it is.
pub fn show(ui: &mut Ui, app: &mut App, quitting: Quitting) {
    let is_saving = app.dialog.as_ref().is_some_and(Dialog::is_saving);
    app.quitting = match quitting {
        // A save that is over and has left its dialog open has something to say.
        Quitting::AfterSaving if !is_saving => app.dialog.is_none().then(|| app.way_to_quit()),
        Quitting::AfterSaving | Quitting::Asking => {
            let frame = Frame::popup(ui.style()).inner_margin(18);
            let modal = Modal::new(Id::unique("quit")).frame(frame).show(ui.ctx(), |ui| {
                ui.set_width(420.0);
                if quitting == Quitting::Asking { ask_about_the_edit(ui, app) } else { wait_for_the_save(ui) }
            });
            modal.inner.filter(|_| !modal.should_close())
        }
        Quitting::Now => return,
    };
    if app.quitting == Some(Quitting::Now) {
        ui.ctx().send_viewport_cmd(ViewportCommand::Close);
    }
    if app.quitting != Some(quitting) {
        ui.ctx().request_repaint();
    }
}

/// Each of these returns how quitting goes on; none if the user stays.
fn wait_for_the_save(ui: &mut Ui) -> Option<Quitting> {
    ui.heading("A file is still being saved");
    remark(ui, "The window closes when it is written.");
    ui.horizontal(|ui| {
        let stays = ui.button("Stay").clicked();
        let gives_up = ui.button("Quit without it").clicked();
        (!stays).then_some(if gives_up { Quitting::Now } else { Quitting::AfterSaving })
    })
    .inner
}

fn ask_about_the_edit(ui: &mut Ui, app: &mut App) -> Option<Quitting> {
    ui.heading("The edited sample is not saved");
    remark(ui, "Saved as .xyz, it can be opened again.");
    ui.horizontal(|ui| {
        let saves = ui.button("Save the sample…").clicked();
        let stays = ui.button("Stay").clicked();
        let gives_up = ui.button("Quit without it").clicked();
        if saves {
            app.dialog = Some(Dialog::save_edited_sample(app));
        }
        (!saves && !stays).then_some(if gives_up { Quitting::Now } else { Quitting::Asking })
    })
    .inner
}
