//! The sheet of keys, and the model in a few lines.

use eframe::egui::{Align, Layout, RichText, Ui};

use crate::gui::actions::{SHEET, key_name};
use crate::gui::widgets;

pub fn keys(ui: &mut Ui) -> bool {
    widgets::columns(ui, 2, 40.0, |columns| {
        for (ui, groups) in columns.iter_mut().zip(SHEET.chunks(2)) {
            (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (16.0, 3.0);

            for (title, lines) in groups {
                ui.heading(*title);
                for (meaning, keys) in *lines {
                    let names: Vec<String> = keys.iter().map(|&(modifiers, key, _)| key_name(modifiers, key)).collect();
                    ui.horizontal(|ui| {
                        ui.label(RichText::new(*meaning).weak());
                        ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(names.join("   ")));
                    });
                }
                ui.add_space(8.0);
            }
        }
    });
    ui.horizontal(|ui| {
        let closes = ui.button("Close").clicked();
        ui.weak("Tab reaches every control; Space and the arrows then work it.");
        closes
    })
    .inner
}

pub fn about(ui: &mut Ui) -> bool {
    ui.heading(format!("kascope {}", env!("CARGO_PKG_VERSION")));
    for paragraph in [
        "In the Kob-Andersen model each site holds at most one particle. A particle hops to an empty neighbour only if \
         it has at most m occupied neighbours both before and after the hop. There are no forces, yet as the density ρ \
         rises the particles slow down by decades, as in a glass.",
        "A particle with no allowed hop is blocked. One that stays blocked even after every particle that could ever \
         move is taken away is frozen, and never moves.",
        "C(t) is how much of the start is remembered, and t* is when it has fallen to 1/e. χ₄(t) is how much that \
         varies between samples, which counts the particles that move together; it peaks at t₄.",
        "The Lessons menu goes through all of this, one scene at a time.",
    ] {
        ui.label(paragraph);
    }
    ui.button("Close").clicked()
}
