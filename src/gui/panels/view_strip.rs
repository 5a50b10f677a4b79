//! The row above the picture: the view, editing and the colouring.

use eframe::egui::{Align, ComboBox, Layout, Ui};

use crate::gui::state::action::Action;
use crate::gui::state::choice::Choice;
use crate::gui::state::explore::Explore;
use crate::gui::widgets::controls::{button, on_click, segments};
use crate::live::Colouring;

pub fn show(ui: &mut Ui, explore: &Explore) -> Vec<Action> {
    let mut actions = Vec::new();
    ui.horizontal(|ui| {
        let is_wide = ui.available_width() > 520.0;
        let width = if is_wide { 78.0 } else { 64.0 };
        actions.extend(segments(ui, explore.view, width, |_| Action::NextView).map(Action::SetView));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            actions.extend(colouring(ui, explore.colouring));
            if is_wide {
                ui.weak("Colour by");
                ui.add_space(8.0);
            }
            let tip = "Add and remove particles by clicking or drawing on the picture.";
            actions.extend(on_click(button(ui, "Edit", 46.0, explore.editing), Action::ToggleEditing, tip));
        });
    });
    actions
}

fn colouring(ui: &mut Ui, present: Colouring) -> Option<Action> {
    let mut chosen = present;
    let list =
        ComboBox::from_id_salt("colouring").width(112.0).selected_text(present.named().label).show_ui(ui, |ui| {
            for named in Colouring::ALL {
                ui.selectable_value(&mut chosen, named.value, named.label).on_hover_text(named.tip);
            }
        });
    list.response.accessible_name("Colour by").on_hover_text(Action::NextColouring.tooltip(present.named().tip));
    (chosen != present).then_some(Action::SetColouring(chosen))
}
