//! All that the window needs of the system: threads, the clock, files and dialogs.
//!
//! `gui` and `live` reach these through here only. A desktop and a browser have a version each.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;

#[cfg(target_family = "wasm")]
pub use browser::*;
#[cfg(not(target_family = "wasm"))]
pub use desktop::*;
pub use web_time::Instant;

/// Whether the window is a web page, which has no disk and cannot be closed from within.
pub const IS_PAGE: bool = cfg!(target_family = "wasm");

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    /// Someone is waiting for the answer with a slider in hand.
    Prompt,
    /// It takes what the picture and the window leave over.
    Spare,
}
