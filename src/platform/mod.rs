//! All that the window needs of the system: threads, the clock, files and dialogs.
//!
//! `gui` and `live` reach these through here only, so another platform needs another version of
//! this module, and of [`crate::live::Runner`] if it has no threads.

pub mod dialogs;
pub mod disk;
mod mailbox;
mod threads;

pub use std::thread::sleep;
pub use std::time::Instant;

pub use mailbox::{Inbox, Mailbox, Received, mailbox};
pub use threads::{Priority, Thread, catch_panic, panic_message};

/// The variable that names the display, as `NAME=value`.
pub fn display() -> Option<String> {
    let if_set = |name: &str| Some(format!("{name}={}", std::env::var(name).ok().filter(|value| !value.is_empty())?));
    ["WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY"].into_iter().find_map(if_set)
}

pub fn has_display() -> bool {
    cfg!(any(target_os = "macos", windows)) || display().is_some()
}
