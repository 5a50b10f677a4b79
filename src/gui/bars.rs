//! The menus above the page, and the status line under it.

use std::sync::Arc;

use eframe::egui::{Align, Button, Label, Layout, MenuBar, Rect, RichText, Ui, UiBuilder, vec2};

use super::actions::Action;
use super::app::App;
use super::choice::{Choice, Page};
use super::dialogs::Dialog;
use super::drawing::sheet::sample_name;
use super::widgets::{self, segments};
use crate::engine::Kernel;
use crate::formatting::{counted, grouped};

fn item(ui: &mut Ui, app: &mut App, label: &str, action: Action) {
    if ui.add(Button::new(label).shortcut_text(action.key())).clicked() {
        app.perform(action);
    }
}

pub fn menu(ui: &mut Ui, app: &mut App) {
    let bar = ui.available_rect_before_wrap();
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("File", |ui| {
            item(ui, app, "Open…", Action::Open);
            item(ui, app, "Save…", Action::Save);
            item(ui, app, "Plan a long run…", Action::LongRun);
            ui.separator();
            if ui
                .add_enabled(app.experiment.can_undo(), Button::new("Undo the edit").shortcut_text(Action::Undo.key()))
                .clicked()
            {
                app.perform(Action::Undo);
            }
            item(ui, app, "Quit", Action::Quit);
        });
        ui.menu_button("Lessons", |ui| {
            for (number, lesson) in (1..).zip(app.lessons.clone()) {
                if ui.button(format!("{number}. {}", lesson.title)).clicked() {
                    app.teach(Arc::clone(&lesson), 0);
                }
            }
            ui.separator();
            item(ui, app, "Open your own…", Action::Open);
        });
        ui.menu_button("View", |ui| {
            item(ui, app, "Present", Action::Present);
            item(ui, app, &format!("{} theme", app.explore.look.theme.next().named().label), Action::Theme);
            item(ui, app, "Zoom to fit", Action::Zoom(0));
            item(ui, app, "Follow a particle", Action::Follow);
            item(ui, app, if app.work.averaging { "Stop averaging" } else { "Resume averaging" }, Action::Averaging);
        });
        ui.menu_button("Help", |ui| {
            item(ui, app, "Keys", Action::Keys);
            if ui.button("The model").clicked() {
                app.dialog = Some(Dialog::About);
            }
        });
    });
    let tabs = Rect::from_min_size(bar.center_top() - vec2(147.0, 1.0), vec2(294.0, 25.0));
    let mut tabs = ui.new_child(UiBuilder::new().max_rect(tabs).layout(Layout::left_to_right(Align::Center)));
    segments(&mut tabs, &mut app.page, 94.0, Action::Page);
}

pub fn status(ui: &mut Ui, app: &mut App) {
    let small = |text: String| Label::new(RichText::new(text).small().weak()).truncate();
    if let Some(notice) = app.notice.clone() {
        ui.horizontal(|ui| {
            if ui.small_button("×").accessible_name("Dismiss").clicked() {
                app.notice = None;
            }
            match notice {
                Ok(text) => drop(ui.add(Label::new(RichText::new(text).small()).wrap())),
                Err(error) => widgets::fault(ui, &error),
            }
        });
        return;
    }
    ui.horizontal(|ui| {
        ui.add(small(doing(app)));
        if let Some(snapshot) = app.experiment.viewer.snapshot().filter(|_| app.page == Page::Explore) {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add(small(format!("Showing {}", sample_name(snapshot))))
            });
        }
    });
}

fn doing(app: &App) -> String {
    let (work, kernel) = (&app.work, Kernel::best().name());
    let averages = work.averages(app.experiment.plan()).filter(|_| app.page == Page::Explore);
    match averages {
        _ if app.errands.is_busy() => "Reading or writing a file…".into(),
        _ if !work.averaging => format!("Averaging is stopped; {} resumes it", Action::Averaging.key()),
        None => format!("kascope {} · {kernel}", env!("CARGO_PKG_VERSION")),
        Some(averages) => {
            let verb = if averages.finished && !work.averager.is_busy() { "Averaged" } else { "Averaging" };
            let threads = counted(averages.threads, "thread", "threads");
            format!("{verb} {} replicas · {kernel} · {threads}", grouped(averages.curves.replicas()))
        }
    }
}
