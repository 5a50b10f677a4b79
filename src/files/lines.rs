//! Text, one line at a time, in the memory of one line.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use super::text::decode;
use crate::error::{Error, Result};
use crate::formatting;

const MOST_LINE_BYTES: usize = 16_000_000;

#[derive(Debug)]
pub struct Line {
    /// Counted from 1.
    pub number: usize,
    pub text: String,
}

impl Line {
    pub fn blame(&self, error: Error) -> Error {
        at_line(self.number, error)
    }
}

pub fn at_line(number: usize, error: Error) -> Error {
    error.at(format!("line {number}"))
}

/// Lines may end in `\n`, `\r\n` or `\r`.
pub struct Lines {
    source: BufReader<Box<dyn Read>>,
    count: usize,
    ended_in_return: bool,
    put_back: Option<Line>,
}

impl Lines {
    pub fn new(source: impl Read + 'static) -> Self {
        Self { source: BufReader::new(Box::new(source)), count: 0, ended_in_return: false, put_back: None }
    }

    /// The next line that is not blank.
    pub fn next_nonblank(&mut self) -> Result<Option<Line>> {
        if let Some(line) = self.put_back.take() {
            return Ok(Some(line));
        }
        loop {
            let number = self.count + 1;
            let Some(bytes) = self.next_bytes().map_err(|error| at_line(number, error))? else { return Ok(None) };
            self.count = number;
            if bytes.contains(&0) {
                return Err(at_line(number, Error::input("this is not text")));
            }
            let text = match String::from_utf8(bytes) {
                Ok(text) if text.is_ascii() && !text.ends_with('\u{1a}') => text,
                Ok(text) => decode(text.as_bytes()),
                Err(refused) => decode(refused.as_bytes()),
            };
            if !text.trim().is_empty() {
                return Ok(Some(Line { number, text }));
            }
        }
    }

    /// Makes this line the next one again.
    pub fn put_back(&mut self, line: Line) {
        self.put_back = Some(line);
    }

    fn next_bytes(&mut self) -> Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        while line.len() <= MOST_LINE_BYTES {
            let buffer = match self.source.fill_buf() {
                Ok([]) => return Ok((!line.is_empty()).then_some(line)),
                Ok(buffer) => buffer,
                Err(cause) if cause.kind() == ErrorKind::Interrupted => continue,
                Err(cause) => return Err(Error::input(format!("it cannot be read: {cause}"))),
            };
            if std::mem::take(&mut self.ended_in_return) && buffer[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = end.unwrap_or(buffer.len());
            line.extend_from_slice(&buffer[..length]);
            self.ended_in_return = buffer.get(length) == Some(&b'\r');
            self.source.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(line));
            }
        }
        Err(Error::input(format!(
            "it is longer than {}, the most for a line",
            formatting::bytes(MOST_LINE_BYTES as u64)
        )))
    }
}
