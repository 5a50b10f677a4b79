//! Linux, Windows and macOS.

pub mod dialogs;
pub mod disk;
mod display;
mod mailbox;
pub mod names;
mod threads;

pub use std::thread::sleep;

pub use display::{display, has_display, missing_graphics_advice, missing_library_advice, prepare_event_loop};
pub use mailbox::{Inbox, Mailbox, Received, mailbox};
pub use threads::{Thread, catch_panic, panic_message};

pub const ABILITIES: super::Abilities = super::Abilities {
    has_disk: true,
    has_threads: true,
    can_quit: true,
    may_refuse_copying: false,
    // The window holds a watched replica and its snapshots on top of the runs.
    most_sites: 1 << 22,
    size_limit_in_words: "the window shows",
    takes_more_sites: "`kascope run`",
    most_sites_with_futures: 1 << 18,
};
