//! What a screen reader is told beyond what egui tells it. The web page's elements come from the same tree.

use std::ops::RangeInclusive;

use eframe::egui::accesskit::{Action, ActionData};
use eframe::egui::{Align2, Id, Key, Rect, Response, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use crate::gui::widgets::style::{FINGER, strong_font};

/// Describes the widget of this `id`. The `words` are made only if there is such a widget, and a reader.
pub fn describe(ui: &Ui, id: Id, words: impl FnOnce() -> String) {
    if ui.ctx().has_accesskit_node(id) {
        let words = words();
        ui.ctx().accesskit_node_builder(id, |node| node.set_description(words));
    }
}

/// For a slider whose number is not the quantity that it sets.
pub fn value_in_words(slider: &Response, words: String) {
    slider.ctx.accesskit_node_builder(slider.id, |node| node.set_value(words));
}

/// For a button that is no switch, though it may have the colour of one.
pub fn as_plain_button(button: Response) -> Response {
    button.ctx.accesskit_node_builder(button.id, |node| node.clear_toggled());
    button
}

/// Lets a screen reader set the number that a handle stands for. Returns the number that it has asked for.
pub fn number(handle: &Response, value: f64, range: RangeInclusive<f64>, step: f64) -> Option<f64> {
    handle.ctx.accesskit_node_builder(handle.id, |node| {
        node.set_numeric_value(value);
        node.set_min_numeric_value(*range.start());
        node.set_max_numeric_value(*range.end());
        node.set_numeric_value_step(step);
        node.add_action(Action::SetValue);
    });
    handle.ctx.input(|input| match input.accesskit_action_requests(handle.id, Action::SetValue).last()?.data {
        Some(ActionData::NumericValue(asked)) => Some(asked),
        _ => None,
    })
}

/// The class of a node that is not drawn. The web page shows its element while that has the keyboard.
pub const UNSEEN: &str = "unseen";

/// A button in place of a click on a `picture`, seen only while it has the keyboard. Returns whether it was pressed.
pub fn unseen_button(ui: &Ui, picture: Rect, name: &str) -> bool {
    let place = Rect::from_min_size(picture.min, vec2(300.0, FINGER));
    let button = ui.interact(place, ui.scope_id().with(name), Sense::focusable_noninteractive());
    button.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    ui.ctx().accesskit_node_builder(button.id, |node| {
        node.add_action(Action::Click);
        node.set_class_name(UNSEEN);
    });
    let has_focus = button.has_focus();
    if has_focus {
        let visuals = ui.visuals();
        ui.painter().rect(place, 4, visuals.window_fill, visuals.selection.stroke, StrokeKind::Inside);
        ui.painter().text(place.center(), Align2::CENTER_CENTER, name, strong_font(ui), visuals.text_color());
    }
    ui.input(|input| {
        let is_key_pressed = input.key_pressed(Key::Enter) || input.key_pressed(Key::Space);
        (has_focus && is_key_pressed) || input.has_accesskit_action_request(button.id, Action::Click)
    })
}
