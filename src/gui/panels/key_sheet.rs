//! The sheet of keys.

use eframe::egui::{Align, Layout, RichText, Ui};

use crate::gui::keys::{Keys, SHEET, key_name};
use crate::gui::state::action::Action;
use crate::gui::widgets::controls::columns;

pub fn show(ui: &mut Ui) -> Vec<Action> {
    columns(ui, 2, 40.0, |columns| {
        for (ui, groups) in columns.iter_mut().zip(SHEET.chunks(2)) {
            ui.spacing_mut().interact_size.y = 16.0;
            ui.spacing_mut().item_spacing.y = 3.0;
            for &(title, lines) in groups {
                ui.heading(title);
                for &(meaning, keys) in lines {
                    line(ui, meaning, keys);
                }
                ui.add_space(8.0);
            }
        }
    });
    let mut actions = Vec::new();
    ui.horizontal(|ui| {
        if ui.button("Close").clicked() {
            actions.push(Action::CloseDialog);
        }
        ui.weak("Tab reaches every control; Space and the arrows then work it.");
    });
    actions
}

fn line(ui: &mut Ui, meaning: &str, keys: Keys) {
    let names: Vec<String> = keys.iter().map(|&(modifiers, key, _)| key_name(modifiers, key)).collect();
    ui.horizontal(|ui| {
        ui.label(RichText::new(meaning).weak());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(names.join("   ")));
    });
}
