//! Linux, Windows and macOS.

pub mod dialogs;
pub mod disk;
mod display;
mod mailbox;
pub mod names;
mod threads;

pub use std::thread::sleep;

pub use display::{choose_display, display, has_display, missing_graphics_advice, missing_library_advice};
pub use mailbox::{Inbox, Mailbox, Received, mailbox};
pub use threads::{Thread, catch_panic, panic_message};
