//! What the user says about a file, where the file itself does not.

use std::path::Path;

use crate::error::{Error, Result};
use crate::formatting::quoted;
use crate::run::{Key, Settings, whole};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Hints {
    /// The model flags that were given with the file.
    pub flags: Settings,
    /// Counted from 1.
    pub frame: Option<usize>,
    /// The species that are particles; all of them, if it is empty.
    pub species: Vec<String>,
}

impl Hints {
    /// The flags that can tell something about an XYZ file.
    pub const KEYS: [Key; 4] = [Key::Side, Key::Layers, Key::NeighbourLimit, Key::Seed];

    pub fn parse(flags: Settings, frame: Option<&str>, species: Option<&str>) -> Result<Self> {
        let frame = frame.map(|text| whole("frame", text)).transpose()?;
        if frame == Some(0) {
            return Err(Error::input("there is no frame 0; frames are counted from 1"));
        }
        let names: Vec<String> =
            species.iter().flat_map(|list| list.split(',')).map(|name| name.trim().into()).collect();
        if names.iter().any(String::is_empty) {
            let list = quoted(species.unwrap_or_default());
            return Err(Error::input(format!("species {list} has an empty name; write Ar, or Ar,Kr")));
        }
        Ok(Self { flags, frame, species: names })
    }

    /// The flags alone, for where there is no XYZ file.
    pub fn into_flags(self) -> Result<Settings> {
        if self.frame.is_none() && self.species.is_empty() {
            return Ok(self.flags);
        }
        let flag = if self.frame.is_some() { "--frame" } else { "--species" };
        Err(Error::input(format!("{flag} applies only to an XYZ file")))
    }

    /// Refuses the flags that can mean nothing for the XYZ file at `path`.
    pub(super) fn check_for(&self, path: &Path) -> Result<()> {
        for key in Key::all() {
            let fault = match self.flags.get(key).len() {
                0 => continue,
                1 if Self::KEYS.contains(&key) => continue,
                _ if Self::KEYS.contains(&key) => {
                    format!("takes one value for {}, which is one sample", path.display())
                }
                _ => format!("does not apply to {}, which fixes the graph and the particles", path.display()),
            };
            return Err(Error::input(format!("{} {fault}", key.flag())));
        }
        Ok(())
    }
}
