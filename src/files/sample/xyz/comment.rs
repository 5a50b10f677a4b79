//! The second line of a frame: `key=value` pairs, as the extended XYZ specification has them.

use crate::error::{Error, Result};
use crate::formatting::quoted;

/// Parsing never fails. An error is reported only when the faulty key is looked up.
#[derive(Debug, Default)]
pub struct Comment {
    /// Without their quotes and escapes.
    pairs: Vec<(String, String)>,
}

impl Comment {
    pub fn parse(line: &str) -> Self {
        let line = line.replace(['“', '”'], "\"");
        let mut rest = line.trim_start();
        let mut pairs = Vec::new();
        while !rest.is_empty() {
            let (key, after_key) = split_key(rest);
            rest = after_key.trim_start();
            if let Some(after_sign) = rest.strip_prefix('=') {
                let (value, after_value) = split_value(after_sign);
                pairs.push((key, value));
                rest = after_value.trim_start();
            }
        }
        Self { pairs }
    }

    /// The value of a key that is given in lower case, however the line spells it.
    pub fn get(&self, key: &str) -> Result<Option<&str>> {
        let is_it = |found: &str| found.to_lowercase().replace('-', "_").replace("neighbor", "neighbour") == key;
        let mut values = self.pairs.iter().filter(|(found, _)| is_it(found)).map(|(_, value)| value.as_str());
        let first = values.next();
        if values.any(|other| first.is_some_and(|first| !first.eq_ignore_ascii_case(other))) {
            return Err(Error::input(format!("{} is given twice; keep one of them", quoted(key))));
        }
        Ok(first)
    }

    /// The first value of a key that is spelled just so.
    pub fn get_exactly(&self, key: &str) -> Option<&str> {
        self.pairs.iter().find(|(found, _)| found == key).map(|(_, value)| value.as_str())
    }
}

/// The items of an array, nested or not, row after row. Commas separate them if that makes `count`
/// of them; otherwise they are decimal commas.
pub fn items(value: &str, count: usize) -> Vec<&str> {
    let split = |at_commas: bool| -> Vec<&str> {
        let separates = |c: char| c.is_whitespace() || "[]{}\"".contains(c) || (at_commas && c == ',');
        let words = value.split(separates).map(|word| word.trim_matches(','));
        words.filter(|word| !word.is_empty()).take(count + 1).collect()
    };
    Some(split(true)).filter(|items| items.len() == count).unwrap_or_else(|| split(false))
}

/// Each of these gives what the text begins with, and the text after it.
fn split_key(text: &str) -> (String, &str) {
    // An apostrophe in free text must not swallow the pairs that follow it.
    let in_quotes = split_quoted(text).filter(|(_, rest)| text.starts_with('"') || rest.trim_start().starts_with('='));
    in_quotes.unwrap_or_else(|| split_bare(text, |c| c == '=' || c.is_whitespace()))
}

fn split_value(after_sign: &str) -> (String, &str) {
    let text = after_sign.trim_start();
    let is_the_next_pair = text.len() < after_sign.len() && split_key(text).1.trim_start().starts_with('=');
    if is_the_next_pair {
        return (String::new(), text);
    }
    if let Some(closed) = split_quoted(text).or_else(|| split_array(text)) {
        return closed;
    }
    if text.starts_with(['"', '\'']) && !text.contains('=') {
        return (text[1..].into(), "");
    }
    split_bare(text, char::is_whitespace)
}

fn split_bare(text: &str, ends_it: impl Fn(char) -> bool) -> (String, &str) {
    let (word, rest) = text.split_at(text.find(ends_it).unwrap_or(text.len()));
    (word.into(), rest)
}

/// None unless the text begins with a quote that is closed. A quote that comes straight after `=`
/// or a space and before a letter or digit opens another key or value, and closes nothing.
fn split_quoted(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let mut value = String::new();
    let mut characters = text[1..].chars();
    loop {
        match characters.next()? {
            '\\' => value.push(characters.next()?),
            c if c == quote
                && value.ends_with(['=', ' '])
                && characters.as_str().starts_with(char::is_alphanumeric) =>
            {
                return None;
            }
            c if c == quote => return Some((value, characters.as_str())),
            c => value.push(c),
        }
    }
}

/// None unless the text begins with a bracket or a brace that is closed. No `=` stands in an array,
/// except in quotes.
fn split_array(text: &str) -> Option<(String, &str)> {
    let mut rest = text.strip_prefix(['[', '{'])?;
    let mut depth = 1;
    while depth > 0 {
        let next = rest.chars().next().filter(|&c| c != '=')?;
        match next {
            '[' | '{' => depth += 1,
            ']' | '}' => depth -= 1,
            _ => {}
        }
        rest = if next == '"' { split_quoted(rest)?.1 } else { &rest[next.len_utf8()..] };
    }
    Some((text[..text.len() - rest.len()].into(), rest))
}
