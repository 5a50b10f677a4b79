//! A file that is read once from its start, so that it may be a pipe, gzipped, or very long.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::lines::Lines;
use super::text::{decode, encoding_of, read_to_text};
use crate::error::{Error, Result};
use crate::run::whole;

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];
const HEAD_BYTES: u64 = 256;

pub struct Input {
    /// What messages call it.
    name: PathBuf,
    /// The first bytes, which tell what it is, and those that follow them.
    head: Vec<u8>,
    rest: Box<dyn Read>,
}

impl Input {
    /// The path `-` is standard input.
    pub fn open(path: &Path) -> Result<Self> {
        if path != Path::new("-") || path.exists() {
            let file = File::open(path).map_err(|cause| Error::io("read", path, cause).into_input())?;
            return Self::new(path, file);
        }
        if io::stdin().is_terminal() {
            return Err(Error::input("- stands for standard input, and nothing is piped into it"));
        }
        Self::new(Path::new("standard input"), io::stdin())
    }

    pub fn new(name: &Path, source: impl Read + 'static) -> Result<Self> {
        let plain = Self::begin(name, Box::new(source))?;
        if !plain.head.starts_with(&GZIP_MARK) {
            return Ok(plain);
        }
        Self::begin(name, Box::new(MultiGzDecoder::new(plain.into_bytes())))
    }

    fn begin(name: &Path, mut rest: Box<dyn Read>) -> Result<Self> {
        let mut head = Vec::new();
        let read = rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head);
        read.map_err(|cause| Error::io("read", name, cause).into_input())?;
        Ok(Self { name: name.into(), head, rest })
    }

    pub fn name(&self) -> &Path {
        &self.name
    }

    /// An XYZ file begins with a count, alone on its line. A file with an XYZ ending counts too,
    /// so that a damaged one gets the XYZ reader's message.
    pub fn is_xyz(&self) -> bool {
        let head = decode(&self.head);
        let first_line = head.trim_start().lines().next().unwrap_or_default();
        let name = self.name.to_string_lossy().to_lowercase();
        let is_named_so = [".xyz", ".extxyz", ".xyz.gz", ".extxyz.gz"].iter().any(|ending| name.ends_with(ending));
        whole::<u64>("the count", first_line).is_ok() || is_named_so
    }

    /// All of it, with `\n` line ends, unless it is longer than `most_bytes`.
    pub fn into_text(self, most_bytes: u64) -> Result<String> {
        let name = self.name.clone();
        read_to_text(&name, self.into_bytes(), most_bytes)
    }

    pub(super) fn into_lines(mut self) -> Lines {
        let (encoding, mark_bytes) = encoding_of(&self.head);
        self.head.drain(..mark_bytes);
        let wide = Some(encoding).filter(|encoding| !encoding.is_ascii_compatible());
        Lines::new(DecodeReaderBytesBuilder::new().encoding(wide).bom_sniffing(false).build(self.into_bytes()))
    }

    fn into_bytes(self) -> impl Read + 'static {
        Cursor::new(self.head).chain(self.rest)
    }
}
