//! Culling for a job: in its own step or, in a browser, in a worker if it may.

use super::culling::{Culled, Culling};
#[cfg(target_family = "wasm")]
use super::{
    crew::{Worker, ask_to_cull},
    web_worker::WebWorker,
};
use crate::error::{Cancel, Result};
use crate::run::Plan;

#[derive(Default)]
pub struct Culler {
    here: Culling,
    #[cfg(target_family = "wasm")]
    worker: Option<WebWorker>,
}

impl Culler {
    /// None while a worker is at it; the job then asks again.
    pub fn cull(&mut self, plan: &Plan, batch: u32, cancel: &Cancel) -> Result<Option<Culled>> {
        #[cfg(target_family = "wasm")]
        if crate::platform::host::workers() > 0 {
            return ask_to_cull(self.worker.get_or_insert_with(|| WebWorker::hire("culling")), plan, batch);
        }
        self.here.cull(plan, batch, cancel).map(Some)
    }
}
