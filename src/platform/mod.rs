//! All that the window needs of the system: threads, the clock, files and dialogs.
//!
//! `gui` and `live` reach these through here only, so another platform needs another version of
//! this module, and of [`crate::live::Runner`] if it has no threads.

pub mod dialogs;
pub mod disk;
mod display;
mod mailbox;
mod threads;

pub use std::thread::sleep;
pub use std::time::Instant;

pub use display::{choose_display, display, has_display};
pub use mailbox::{Inbox, Mailbox, Received, mailbox};
pub use threads::{Priority, Thread, catch_panic, panic_message};
