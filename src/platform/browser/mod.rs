//! A web page. The browser's side of all this is in the scripts in dist.

pub mod disk;
pub mod host;

pub const ABILITIES: super::Abilities = super::Abilities {
    has_disk: false,
    has_threads: false,
    can_quit: false,
    may_refuse_copying: true,
    // Each worker needs 500 bytes a site, and a tablet must have room for them all.
    most_sites: 1 << 18,
    size_limit_in_words: "a web page has memory for",
    takes_more_sites: "the desktop program",
    most_sites_with_futures: 1 << 15,
};

/// The browser's picker does not wait for the user. Their file arrives later, as a dropped one does.
pub mod dialogs {
    use std::path::PathBuf;

    pub fn choose_file() -> Option<PathBuf> {
        super::host::pick_file();
        None
    }

    pub fn choose_folder() -> Option<PathBuf> {
        None
    }

    pub fn choose_place_to_save(_file_name: &str) -> Option<PathBuf> {
        None
    }
}

/// What the user's system calls things.
pub mod names {
    pub use super::host::{is_apple, page_address};

    pub fn program() -> &'static str {
        "kascope"
    }
}
