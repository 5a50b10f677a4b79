//! The desktop's own file dialogs. Each waits for the user, and gives nothing if they cancel it or
//! the desktop has none.

use std::path::PathBuf;

use rfd::FileDialog;

pub fn choose_file() -> Option<PathBuf> {
    FileDialog::new().pick_file()
}

pub fn choose_folder() -> Option<PathBuf> {
    FileDialog::new().pick_folder()
}

pub fn choose_place_to_save(file_name: &str) -> Option<PathBuf> {
    FileDialog::new().set_file_name(file_name).save_file()
}

/// For a program with no console to print it on.
#[cfg(windows)]
pub fn show_error(error: &crate::error::Error) {
    let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("kascope");
    dialog.set_description(error.to_string()).show();
}
