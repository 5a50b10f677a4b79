//! What the user says about a file, where the file itself does not.

use std::path::Path;

use crate::engine::Tick;
use crate::error::{Error, Result};
use crate::formatting::quoted;
use crate::run::{Key, RunOptions, integer, number};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Hints {
    /// The model flags that were given with the file.
    pub flags: RunOptions,
    /// Counted from 1.
    pub frame: Option<usize>,
    /// The species that are particles; all of them, if it is empty.
    pub species: Vec<String>,
    /// The time of the sample in its run, in place of any that the file gives.
    pub time: Option<f64>,
}

pub fn parse_from_time(text: &str) -> Result<f64> {
    match number("from-time", text)? {
        time if (0.0..=Tick::LAST.time()).contains(&time) => Ok(time.abs()),
        time => Err(Error::input(format!("from-time {time} is not between 0 and 1e9"))),
    }
}

impl Hints {
    /// The flags that can tell something about any sample.
    pub const KEYS: [Key; 4] = [Key::Side, Key::Layers, Key::NeighbourLimit, Key::Seed];

    pub fn parse(flags: RunOptions, frame: Option<&str>, species: Option<&str>) -> Result<Self> {
        let frame = frame.map(|text| integer("frame", text)).transpose()?;
        if frame == Some(0) {
            return Err(Error::input("there is no frame 0; frames are counted from 1"));
        }
        let names: Vec<String> =
            species.iter().flat_map(|list| list.split(',')).map(|name| name.trim().into()).collect();
        if names.iter().any(String::is_empty) {
            let list = quoted(species.unwrap_or_default());
            return Err(Error::input(format!("species {list} has an empty name; write Ar, or Ar,Kr")));
        }
        Ok(Self { flags, frame, species: names, time: None })
    }

    /// The flags alone, for where there is no sample.
    pub fn into_flags(self) -> Result<RunOptions> {
        if self.time.is_some() {
            return Err(Error::input("--from-time applies only to a sample that is read from a file"));
        }
        if self.frame.is_none() && self.species.is_empty() {
            return Ok(self.flags);
        }
        let flag = if self.frame.is_some() { "--frame" } else { "--species" };
        Err(Error::input(format!("{flag} applies only to an XYZ file")))
    }

    /// Refuses the flags that can mean nothing for the sample at `path`.
    pub(super) fn check_for(&self, path: &Path, is_array: bool) -> Result<()> {
        let path = path.display();
        for key in Key::all() {
            let applies = Self::KEYS.contains(&key) || key == Key::Reservoir || (is_array && key == Key::Graph);
            let fault = match self.flags.get(key).len() {
                0 => continue,
                1 if applies => continue,
                _ if applies => format!("takes one value for {path}, which is one sample"),
                _ => format!("does not apply to {path}, which fixes the graph, the particles and the pins"),
            };
            return Err(Error::input(format!("{} {fault}", key.flag())));
        }
        let only_for_xyz = [
            ("-M", self.flags.layers.iter().any(|&layers| layers != 1)),
            ("--frame", self.frame > Some(1)),
            ("--species", !self.species.is_empty()),
        ];
        match only_for_xyz.into_iter().find(|&(_, is_given)| is_array && is_given) {
            Some((flag, _)) => Err(Error::input(format!(
                "{flag} does not apply to {path}: an array is one frame of one species, in one layer"
            ))),
            None => Ok(()),
        }
    }
}
