//! What calls the browser, and what it calls: starting the page, keeping it in step with the state, and its workers.

use std::cell::RefCell;
use std::process::ExitCode;
use std::thread::LocalKey;
use std::time::Duration;

use eframe::{WebOptions, WebRunner, egui};
use wasm_bindgen::prelude::{Closure, JsValue, wasm_bindgen};

use super::backend::{WebWorkers, Worker};
use super::messages::Task;
use super::runner::FrameScheduler;
use super::worker::WorkerState;
use crate::error::Error;
use crate::gui::app::App;
use crate::gui::state::action::Action;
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
        let app =
            App::new(&context, FrameScheduler::<WebWorkers<WorkerHandle>>::new, disk::preferences_path(), Vec::new())?;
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
        // With no frames there are no steps and no tasks, so a hidden page rests.
        if host::is_hidden() {
            return;
        }
        self.take_arrivals();
        self.app.show(ui);
        self.update_browser();
    }
}

// The class in dist/workers.js.
#[wasm_bindgen]
extern "C" {
    type WorkerHandle;
    #[wasm_bindgen(constructor)]
    fn new() -> WorkerHandle;
    #[wasm_bindgen(static_method_of = WorkerHandle)]
    fn most() -> usize;
    #[wasm_bindgen(method)]
    fn send(this: &WorkerHandle, task: &[u8]);
    #[wasm_bindgen(method)]
    fn rest(this: &WorkerHandle);
    #[wasm_bindgen(method, catch)]
    fn take_report(this: &WorkerHandle) -> Result<Option<Vec<u8>>, JsValue>;
}

thread_local! {
    /// The first is used in the page, and the second in a worker.
    static IDLE_WORKERS: RefCell<Vec<(Task, WorkerHandle)>> = RefCell::default();
    static WORKER_STATE: RefCell<WorkerState> = RefCell::default();
}

impl Worker for WorkerHandle {
    const IDLE: &'static LocalKey<RefCell<Vec<(Task, Self)>>> = &IDLE_WORKERS;

    fn most() -> usize {
        WorkerHandle::most()
    }

    fn start() -> Self {
        WorkerHandle::new()
    }

    fn send(&mut self, task: &[u8]) {
        WorkerHandle::send(self, task);
    }

    fn rest(&mut self) {
        WorkerHandle::rest(self);
    }

    fn take_report(&mut self) -> Result<Option<Vec<u8>>, Error> {
        WorkerHandle::take_report(self).map_err(|thrown| Error::failed(host::text_of(thrown)))
    }
}

/// dist/worker.js calls this again and again, and looks for a new task in between. Returns whether the task has more to do.
#[wasm_bindgen]
pub fn work_on(task: &[u8]) -> bool {
    const DURATION: Duration = Duration::from_millis(40);
    let outcome = WORKER_STATE.with_borrow_mut(|state| state.work(task, DURATION, host::report));
    outcome.inspect_err(|error| host::fail(&error.to_string())).unwrap_or(false)
}
