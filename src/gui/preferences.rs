//! What is remembered from one start to the next.

use std::path::{Path, PathBuf};

use super::choice::{Choice, Side, View};
use super::theme::Theme;
use crate::error::{Error, Result};
use crate::files::{FORMAT, check_format, parse_toml, read_text, replace};
use crate::live::Colouring;
use crate::run::whole;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Preferences {
    pub theme: Theme,
    pub view: View,
    pub colouring: Colouring,
    pub side: Side,
    /// The share of the page that the side panel takes, in percent.
    pub side_percent: u16,
    /// Width and height, in points.
    pub window: [u16; 2],
}

impl Default for Preferences {
    fn default() -> Self {
        let (theme, view, colouring, side) = Default::default();
        Self { theme, view, colouring, side, side_percent: 43, window: [1400, 880] }
    }
}

impl Preferences {
    const KEYS: [&str; 8] = ["format", "theme", "view", "colour", "side_panel", "side_percent", "width", "height"];

    pub fn path() -> Option<PathBuf> {
        Some(dirs::config_dir()?.join("kascope").join("window.toml"))
    }

    /// No file means the defaults.
    pub fn read(path: &Path) -> Result<Self> {
        let mut read = Self::default();
        if !path.exists() {
            return Ok(read);
        }
        let table = parse_toml(&read_text(path, 100_000)?).map_err(|error| error.at(path.display()))?;
        for entry in &table.0 {
            let name = entry.name();
            let outcome = if Self::KEYS.contains(&name.as_str()) {
                entry.read(|text| read.set(&name, text))
            } else {
                Err(entry.unknown(&Self::KEYS))
            };
            outcome.map_err(|error| error.at(path.display()))?;
        }
        Ok(read)
    }

    fn set(&mut self, key: &str, text: &str) -> Result<()> {
        match key {
            "format" => check_format(whole(key, text)?)?,
            "theme" => self.theme = Choice::parse(text)?,
            "view" => self.view = Choice::parse(text)?,
            "colour" => self.colouring = Choice::parse(text)?,
            "side_panel" => self.side = Choice::parse(text)?,
            "side_percent" => self.side_percent = whole::<u16>(key, text)?.clamp(20, 70),
            _ => self.window[usize::from(key == "height")] = whole::<u16>(key, text)?.clamp(600, 8000),
        }
        Ok(())
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let words =
            [self.theme.named().word, self.view.named().word, self.colouring.named().word, self.side.named().word];
        let numbers = [self.side_percent, self.window[0], self.window[1]].map(|number| number.to_string());
        let values = [FORMAT.to_string()].into_iter().chain(words.map(|word| format!("\"{word}\""))).chain(numbers);
        let folder = path.parent().unwrap_or(path);
        std::fs::create_dir_all(folder).map_err(|cause| Error::io("make the folder", folder, cause))?;
        replace(
            path,
            Self::KEYS.iter().zip(values).map(|(key, value)| format!("{key} = {value}\n")).collect::<String>(),
        )
    }
}
