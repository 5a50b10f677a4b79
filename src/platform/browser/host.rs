//! The functions of the script's `host`, by the same names.

use wasm_bindgen::prelude::wasm_bindgen;

// In the page.
#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// None in a worker.
    pub fn canvas() -> Option<eframe::web_sys::HtmlCanvasElement>;
    /// `wake` asks for a frame, and is called when anything arrives.
    pub fn started(wake: wasm_bindgen::JsValue);
    pub fn cannot_draw(cause: &str);
    pub fn is_apple() -> bool;
    /// Whether the tab is hidden, the frame is scrolled out of view, or the page has stopped.
    pub fn is_hidden() -> bool;
    pub fn is_in_frame() -> bool;
    pub fn copy(text: &str);
    /// Whether the clipboard took the last text, once that is known.
    pub fn take_copy_outcome() -> Option<bool>;
    /// Whether leaving the page is to be asked about.
    pub fn set_unsaved(is_unsaved: bool);
    pub fn set_fullscreen(is_on: bool);
    /// Whether the browser has left the full screen by itself, since this was last asked.
    pub fn has_left_fullscreen() -> bool;

    /// Takes a `Narration` as JSON.
    pub fn narrate(narration: &str);
    /// Takes `Elements` as JSON.
    pub fn show_elements(elements: &str);
    /// The oldest `Request` from those elements, as JSON.
    pub fn take_request() -> Option<String>;
    /// Takes a list of `ScrollRegion` as JSON.
    pub fn set_scroll_regions(regions: &str);
    /// Whether a finger has begun to scroll the page round the frame, since this was last asked.
    pub fn has_lost_touch() -> bool;

    /// Up to the `#`.
    pub fn page_address() -> String;
    pub fn set_page_address(address: &str);
    /// The whole address at which the page was opened.
    pub fn first_address() -> String;
    /// Takes a `Visit` as JSON, and puts its link into the address. If the browser will not keep it, and a
    /// reload would lose the lesson's step, the page says so.
    pub fn keep_visit(visit: &str, has_left_first_step: bool);
    /// The one from before the page was reloaded.
    pub fn kept_visit() -> Option<String>;
    /// One that the user has typed after the `#`, since the page was opened.
    pub fn take_link() -> Option<String>;

    pub fn pick_file();
    /// The name of one that was picked or dropped.
    pub fn take_file_name() -> Option<String>;
    pub fn is_folder(name: &str) -> bool;
    #[wasm_bindgen(catch)]
    pub fn file_bytes(name: &str) -> Result<Vec<u8>, wasm_bindgen::JsValue>;
    pub fn download(name: &str, bytes: &[u8]);
    pub fn recall(key: &str) -> Option<String>;
    pub fn remember(key: &str, text: &str);
}

// In a worker.
#[wasm_bindgen(js_namespace = host)]
extern "C" {
    pub fn report(report: &[u8]);
}

// In both.
#[wasm_bindgen(js_namespace = host)]
extern "C" {
    pub fn fail(message: &str);
}

/// The script throws its failures as plain texts.
pub fn text_of(thrown: wasm_bindgen::JsValue) -> String {
    thrown.as_string().unwrap_or_else(|| format!("{thrown:?}"))
}
