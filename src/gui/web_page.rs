//! The window as a web page: starting it, and keeping the browser in step with its state.

use std::process::ExitCode;

use eframe::wasm_bindgen::closure::Closure;
use eframe::{WebOptions, WebRunner, egui};

use super::app::App;
use super::state::action::Action;
use crate::platform::{disk, host};

/// The page and each of its workers start here. It is public only for the binary to call.
pub fn main() -> ExitCode {
    std::panic::set_hook(Box::new(|fault| host::fail(&format!("an internal fault stopped this work ({fault})"))));
    if let Some(canvas) = host::canvas() {
        wasm_bindgen_futures::spawn_local(async {
            let started = WebRunner::new().start(canvas, WebOptions::default(), Box::new(WebPage::create)).await;
            if let Err(thrown) = started {
                host::cannot_draw(&host::text_of(thrown));
            }
        });
    }
    ExitCode::SUCCESS
}

struct WebPage {
    app: App,
    copied_number: u64,
}

impl WebPage {
    fn create(
        creation: &eframe::CreationContext,
    ) -> Result<Box<dyn eframe::App>, Box<dyn std::error::Error + Send + Sync>> {
        let context = creation.egui_ctx.clone();
        let app = App::new(&context, disk::preferences_path(), Vec::new())?;
        host::started(Closure::<dyn Fn()>::new(move || context.request_repaint()).into_js_value());
        Ok(Box::new(Self { app, copied_number: 0 }))
    }

    fn take_arrivals(&mut self) {
        let controller = &mut self.app.controller;
        if let Some(link) = host::take_link() {
            controller.apply(Action::FollowLink(link));
        }
        while let Some(name) = host::take_file_name() {
            controller.apply(Action::Drop(name.into()));
        }
        // The browser keeps for itself the Escape that leaves the full screen.
        if host::has_left_fullscreen() && controller.state().presentation.is_on {
            controller.apply(Action::TogglePresenting);
        }
    }

    fn update_browser(&mut self) {
        let state = self.app.controller.state();
        host::show_link(&state.link());
        host::set_fullscreen(state.presentation.is_on);
        host::set_unsaved(state.experiment.is_unsaved);
        // egui's own copying does nothing on a plain http server.
        if self.copied_number != state.copied.number {
            self.copied_number = state.copied.number;
            host::copy(&state.copied.value);
        }
    }
}

impl eframe::App for WebPage {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        // With no frames there are no steps and no orders, so a hidden page rests.
        if host::is_hidden() {
            return;
        }
        self.take_arrivals();
        self.app.show(ui);
        self.update_browser();
    }
}
