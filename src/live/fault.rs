//! A panic in a background thread, as an error that the window can show.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::error::{Error, Result};

/// Does the work. After a panic, the caller must drop whatever the work may have left half changed.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let message = panic_message(&*payload).unwrap_or("no reason given");
        Error::failed(format!("an internal fault stopped this work ({message}); the rest of the window goes on"))
    })
}

pub fn panic_message(payload: &(dyn Any + Send)) -> Option<&str> {
    payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied())
}
