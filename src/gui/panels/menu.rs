//! The menus above the page, and the choice of page.

use std::sync::Arc;

use eframe::egui::{Align, Button, Layout, MenuBar, Rect, Ui, UiBuilder, vec2};

use crate::gui::paint::palette::Theme;
use crate::gui::state::action::Action;
use crate::gui::state::choice::{Choice, Page};
use crate::gui::state::lesson::Lesson;
use crate::gui::widgets::controls::segments;
use crate::platform::ABILITIES;

pub struct Menu<'a> {
    pub page: Page,
    pub lessons: &'a [Arc<Lesson>],
    pub theme: Theme,
    pub can_undo: bool,
    pub is_averaging: bool,
}

pub fn show(ui: &mut Ui, menu: &Menu) -> Vec<Action> {
    let mut actions = Vec::new();
    let bar = ui.available_rect_before_wrap();
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("File", |ui| {
            actions.extend(item(ui, "Open…", Action::ShowOpen));
            actions.extend(item(ui, "Save…", Action::ShowSave));
            actions.extend(item(ui, "Plan a long run…", Action::ShowLongRun));
            actions.extend(item(ui, "Copy a link to this scene", Action::CopyLink));
            ui.separator();
            let undo = Button::new("Undo the edit").shortcut_text(Action::Undo.key());
            if ui.add_enabled(menu.can_undo, undo).clicked() {
                actions.push(Action::Undo);
            }
            if ABILITIES.can_quit {
                actions.extend(item(ui, "Quit", Action::Quit));
            }
        });
        ui.menu_button("Lessons", |ui| {
            for (index, lesson) in menu.lessons.iter().enumerate() {
                if ui.button(format!("{}. {}", index + 1, lesson.title)).clicked() {
                    actions.push(Action::StartLesson(index));
                }
            }
            ui.separator();
            actions.extend(item(ui, "Open your own…", Action::ShowOpen));
        });
        ui.menu_button("View", |ui| {
            let averaging = if menu.is_averaging { "Stop averaging" } else { "Resume averaging" };
            actions.extend(item(ui, "Present", Action::TogglePresenting));
            actions.extend(item(ui, "Picture only", Action::TogglePictureOnly));
            actions.extend(item(ui, &format!("{} theme", menu.theme.next().named().label), Action::ToggleTheme));
            actions.extend(item(ui, "Zoom to fit", Action::Zoom(0)));
            actions.extend(item(ui, "Follow a particle", Action::ToggleFollowing));
            actions.extend(item(ui, averaging, Action::ToggleAveraging));
        });
        ui.menu_button("Help", |ui| {
            actions.extend(item(ui, "Keys", Action::ToggleKeys));
            if ui.button("The model").clicked() {
                actions.push(Action::ShowAbout);
            }
        });
    });
    let middle = Rect::from_min_size(bar.center_top() - vec2(147.0, 1.0), vec2(294.0, 25.0));
    let mut pages = ui.new_child(UiBuilder::new().max_rect(middle).layout(Layout::left_to_right(Align::Center)));
    actions.extend(segments(&mut pages, menu.page, 94.0, Action::SetPage).map(Action::SetPage));
    actions
}

fn item(ui: &mut Ui, label: &str, action: Action) -> Option<Action> {
    ui.add(Button::new(label).shortcut_text(action.key())).clicked().then_some(action)
}
