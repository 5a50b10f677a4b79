//! Parameters by name, for programs that get them as text.

use std::path::Path;

use crate::error::{Error, Result};
use crate::files::run_file;
use crate::files::sample::{Hints, parse_from_time};
use crate::formatting::{quoted, suggestion};
use crate::run::{Key, Plan, RunOptions};

/// Parameters by the keys of a run file, with its defaults and its messages. Lists make a [`Sweep`](crate::Sweep).
///
/// ```
/// let options = kascope::Options::default().with("side", "10")?.with("rho", "0.70:0.78:0.02")?;
/// assert_eq!(options.plans()?.len(), 5);
/// # Ok::<(), kascope::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options(pub(super) Hints);

impl Options {
    /// Those of a run file.
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self(Hints { flags: run_file::read(path)?, ..Hints::default() }))
    }

    /// Sets a key, in place of any value that it had. The value is written as it is after a flag of the
    /// command line. Besides the keys of a run file there are `frame`, `species` and `from_time`, for
    /// [`Sample::read`](crate::Sample::read).
    pub fn with(mut self, key: &str, value: &str) -> Result<Self> {
        const SAMPLE_KEYS: [&str; 3] = ["frame", "species", "from_time"];
        let hints = &mut self.0;
        match (key, Key::named(key)) {
            ("frame", _) => hints.frame = Hints::parse(RunOptions::default(), Some(value), None)?.frame,
            ("species", _) => hints.species = Hints::parse(RunOptions::default(), None, Some(value))?.species,
            ("from_time", _) => hints.time = Some(parse_from_time(value)?),
            // As a flag does over a run file, a kind of graph drops the sizes that were set for another kind.
            (_, Some(Key::Graph)) => {
                let mut newer = RunOptions::default();
                newer.set(Key::Graph, value)?;
                hints.flags = std::mem::take(&mut hints.flags).overridden_by(newer);
            }
            (_, Some(known)) => hints.flags.set(known, value)?,
            (_, None) => {
                let known = Vec::from_iter(Key::all().map(Key::name).chain(SAMPLE_KEYS));
                return Err(Error::input(format!("unknown key {}; {}", quoted(key), suggestion(key, &known))));
            }
        }
        Ok(self)
    }

    /// The one plan that they describe. A list is refused.
    pub fn plan(&self) -> Result<Plan> {
        self.0.clone().into_flags()?.plan()
    }

    /// A plan for every combination of the lists.
    pub fn plans(&self) -> Result<Vec<Plan>> {
        self.0.clone().into_flags()?.plans()
    }
}
