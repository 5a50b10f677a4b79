//! Writes the script that joins a WebAssembly module to a browser. Usage: bindings MODULE FOLDER
//!
//! The `wasm-bindgen` program does the same, and takes several times as long to build.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let [module, folder] = &arguments[..] else { return Err("usage: bindings MODULE FOLDER".into()) };
    // A page that is opened from a file may not load JavaScript modules.
    Ok(Bindgen::new().input_path(module).no_modules(true)?.remove_name_section(true).generate(folder)?)
}
