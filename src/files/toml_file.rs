//! TOML written by hand: read forgivingly, with every fault traced to its line.

use std::fmt::Display;

use toml::de::{DeTable, DeValue};

use crate::error::{Error, Result};
use crate::formatting::{quoted, suggestion};

/// Entries in the order of the file.
#[derive(Debug, Clone, PartialEq)]
pub struct Table(pub Vec<Entry>);

#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    /// As written.
    pub key: String,
    pub line: usize,
    pub value: Value,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// A string, number or truth value; or a list of them, with a comma and a space between.
    Text(String),
    Tables(Vec<Table>),
}

impl Entry {
    /// The key in lower case, with underscores.
    pub fn name(&self) -> String {
        self.key.trim().to_lowercase().replace(['-', ' '], "_")
    }

    pub fn fault(&self, message: impl Display) -> Error {
        Error::input(format!("line {}: {message}", self.line))
    }

    pub fn unknown(&self, known: &[&str]) -> Error {
        self.fault(format!("unknown key {}; {}", quoted(&self.key), suggestion(&self.name(), known)))
    }

    /// Reads the value's text, and lays any fault at this line.
    pub fn read<T>(&self, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        match &self.value {
            Value::Text(text) => read(text).map_err(|error| self.fault(error)),
            Value::Tables(_) => Err(self.fault(format!("{} takes a value, as in {0} = …, not a section", self.name()))),
        }
    }
}

pub fn parse_toml(text: &str) -> Result<Table> {
    let mended = with_loose_values_quoted(text);
    let lines = Lines(mended.match_indices('\n').map(|(offset, _)| offset).collect());
    let document = DeTable::parse(&mended).map_err(|error| {
        let line = lines.at(error.span().map_or(0, |span| span.start));
        let cure = "write each setting once, as key = value, and a list as [0.70, 0.74]";
        let (written, cause) = (text.lines().nth(line - 1).unwrap_or_default(), error.message().trim());
        Error::input(format!(
            "line {line}: cannot read {} ({}); {cure}",
            quoted(written.trim()),
            cause.replace('\n', ", ")
        ))
    })?;
    convert(document.get_ref(), &lines)
}

/// Puts quotes round plain values that TOML would refuse and whose meaning is clear: `0,85`, `.85`,
/// `TRUE`, `cubic`, `“cubic”`, `0.70:0.84:0.02`. Lines keep their numbers.
fn with_loose_values_quoted(text: &str) -> String {
    let mut open_string: Option<&str> = None;
    let mut mend = |line: &str| {
        if let Some(fence) = open_string {
            open_string = (!line.contains(fence)).then_some(fence);
            return line.to_owned();
        }
        let Some((key, rest)) = line.split_once('=').filter(|(key, _)| !key.contains('#')) else {
            return line.to_owned();
        };
        open_string = ["\"\"\"", "'''"]
            .into_iter()
            .find(|fence| rest.trim_start().starts_with(fence) && rest.matches(fence).count() == 1);
        let value = rest.split('#').next().unwrap_or_default().trim().trim_matches(['“', '”', '„', '‘', '’']);
        let is_plain = !value.is_empty() && value.chars().all(|c| c.is_ascii_alphanumeric() || " \t.,:+-".contains(c));
        if is_plain { format!("{key}= \"{value}\"") } else { line.to_owned() }
    };
    text.lines().map(|line| mend(line) + "\n").collect()
}

/// The offsets of the line ends.
struct Lines(Vec<usize>);

impl Lines {
    fn at(&self, offset: usize) -> usize {
        self.0.partition_point(|&end| end < offset) + 1
    }
}

fn convert(table: &DeTable, lines: &Lines) -> Result<Table> {
    let mut entries = Vec::new();
    for (key, value) in table {
        let line = lines.at(key.span().start);
        let tables = |items: &[toml::Spanned<DeValue>]| -> Option<Vec<Result<Table>>> {
            items.iter().map(|item| Some(convert(item.get_ref().as_table()?, lines))).collect()
        };
        let items = value.get_ref().as_array().map_or(std::slice::from_ref(value), |items| &items[..]);
        let value =
            match (items.iter().map(|item| scalar(item.get_ref())).collect::<Option<Vec<String>>>(), tables(items)) {
                // The space keeps [1, 5] from being read as one number with a decimal comma.
                (Some(texts), _) => Value::Text(texts.join(", ")),
                (_, Some(tables)) => Value::Tables(tables.into_iter().collect::<Result<_>>()?),
                _ => {
                    return Err(Error::input(format!(
                        "line {line}: {} takes a number, a word or a list of them",
                        quoted(key.get_ref())
                    )));
                }
            };
        entries.push(Entry { key: key.get_ref().to_string(), line, value });
    }
    entries.sort_by_key(|entry| entry.line);
    let mut seen = std::collections::HashMap::new();
    for entry in &entries {
        if let Some(first) = seen.insert(entry.name(), entry.line) {
            return Err(entry.fault(format!("{} is set on line {first} already; keep one of them", entry.name())));
        }
    }
    Ok(Table(entries))
}

fn scalar(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Integer(integer) => Some(i128::from_str_radix(integer.as_str(), integer.radix()).ok()?.to_string()),
        DeValue::Float(float) => Some(float.as_str().into()),
        DeValue::Boolean(truth) => Some(truth.to_string()),
        _ => None,
    }
}
