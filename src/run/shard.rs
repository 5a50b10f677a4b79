//! The parts into which work is divided for several computers.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::integer;
use crate::error::{Error, Result};
use crate::formatting::{grouped, quoted};

/// One of `count` fixed shares of some numbered work.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
    const MAX_COUNT: u32 = 100_000;

    pub fn new(index: u32, count: u32) -> Result<Self> {
        if !(1..=Self::MAX_COUNT).contains(&count) {
            return Err(Error::input(format!("{count} shards is not between 1 and {}", grouped(Self::MAX_COUNT))));
        }
        if index >= count {
            return Err(Error::input(format!(
                "shard {index}/{count} does not exist; they run from 0 to {}",
                count - 1
            )));
        }
        Ok(Self { index, count })
    }

    pub fn index(self) -> u32 {
        self.index
    }

    pub fn count(self) -> u32 {
        self.count
    }

    pub fn holds(self, item: usize) -> bool {
        self == self.holder_of(item)
    }

    /// Which of this split's shards has the item.
    pub fn holder_of(self, item: usize) -> Self {
        Self { index: (item % self.count as usize) as u32, ..self }
    }

    pub fn folder_name(self) -> String {
        format!("shard-{}-of-{}", self.index, self.count)
    }

    /// The shard that a folder is named after.
    pub fn of_folder(path: &Path) -> Option<Self> {
        path.file_name()?.to_str()?.strip_prefix("shard-")?.replace("-of-", "/").parse().ok()
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = text.split_once('/');
        let (index, count) =
            parts.ok_or_else(|| Error::input(format!("shard {} is not I/N, such as 0/4", quoted(text))))?;
        Self::new(integer("shard", index)?, integer("shard count", count)?)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// The batches of a plan that one run holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Share {
    EveryNth(Shard),
    /// The batches from `first` to `last`. A plan with no fixed end needs batch 0 too, since that decides the end.
    Range {
        first: u32,
        last: u32,
        with_batch_0: bool,
    },
}

impl Share {
    pub const WHOLE: Self = Self::EveryNth(Shard::WHOLE);

    pub fn holds(self, batch: usize) -> bool {
        match self {
            Self::EveryNth(shard) => shard.holds(batch),
            Self::Range { first, last, with_batch_0 } => {
                (first as usize..=last as usize).contains(&batch) || (with_batch_0 && batch == 0)
            }
        }
    }
}

impl From<Shard> for Share {
    fn from(shard: Shard) -> Self {
        Self::EveryNth(shard)
    }
}

impl PartialEq<Shard> for Share {
    fn eq(&self, shard: &Shard) -> bool {
        *self == Self::EveryNth(*shard)
    }
}

/// `I/N`, a range such as `3-5`, or that range with batch 0, `0+3-5`.
impl FromStr for Share {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let range = text.strip_prefix("0+").unwrap_or(text);
        let Some((first, last)) = range.split_once('-') else { return text.parse().map(Self::EveryNth) };
        Ok(Self::Range { first: integer("batch", first)?, last: integer("batch", last)?, with_batch_0: range != text })
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EveryNth(shard) => shard.fmt(f),
            Self::Range { first, last, with_batch_0 } => {
                write!(f, "{}{first}-{last}", if *with_batch_0 { "0+" } else { "" })
            }
        }
    }
}
