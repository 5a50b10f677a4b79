//! Both ends of a browser's worker.

use std::cell::RefCell;
use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

use super::assignment::Assignment;
use super::crew::Worker;
use crate::error::{Error, Result};
use crate::platform::host;

/// Between legs a worker looks for a new order.
const LEG: Duration = Duration::from_millis(40);

pub struct WebWorker {
    number: usize,
}

impl Worker for WebWorker {
    fn hire(task: &str) -> Self {
        Self { number: host::hire(task) }
    }

    fn order(&mut self, order: &[u8]) {
        host::order(self.number, order);
    }

    fn take_report(&mut self) -> Result<Option<Vec<u8>>> {
        host::take_report(self.number).map_err(|thrown| Error::failed(host::text_of(thrown)))
    }
}

impl Drop for WebWorker {
    fn drop(&mut self) {
        host::dismiss(self.number);
    }
}

/// The worker's script calls this for one leg. Returns whether the order has more to do.
#[wasm_bindgen]
pub fn work_on(order: &[u8]) -> bool {
    thread_local! {
        static ASSIGNMENT: RefCell<Assignment> = RefCell::default();
    }
    match ASSIGNMENT.with_borrow_mut(|assignment| assignment.work(order, LEG)) {
        Ok(progress) => {
            if let Some(report) = progress.report {
                host::report(&report);
            }
            !progress.is_finished
        }
        Err(error) => {
            host::fail(&error.to_string());
            false
        }
    }
}
