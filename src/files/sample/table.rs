//! A table of 0 and 1, with spaces, commas, semicolons or nothing between them.

use super::array::{Array, too_many_values};
use crate::error::{Cancel, Error, Result};
use crate::files::lines::Lines;
use crate::formatting::{counted, quoted};
use crate::model::MAX_SITES;

/// So many lines of a title or a header may stand above the table.
const MOST_TITLE_LINES: usize = 5;

pub fn read(mut lines: Lines, cancel: &Cancel) -> Result<Array> {
    let mut values = Vec::new();
    let mut title_lines = 0;
    // The fault of the first of those lines that may be a row.
    let mut title_fault = None;
    // The number of the first row's line, and its count of values.
    let mut first_row = None;
    while let Some(line) = lines.next_nonblank()? {
        cancel.check()?;
        if is_skipped(&line.text) {
            continue;
        }
        let row = match row(&line.text).map_err(|error| line.blame(error)) {
            Ok(row) => row,
            Err(fault) if first_row.is_none() && title_lines < MOST_TITLE_LINES => {
                title_lines += 1;
                title_fault = title_fault.or(is_mostly_numbers(&line.text).then_some(fault));
                continue;
            }
            Err(fault) => return Err(title_fault.filter(|_| first_row.is_none()).unwrap_or(fault)),
        };
        let (first_line, width) = *first_row.get_or_insert((line.number, row.len()));
        if row.len() != width {
            let found = counted(row.len(), "value", "values");
            let fault = format!("it has {found}, and line {first_line} has {width}; give every site a 0 or a 1");
            return Err(line.blame(Error::input(fault)));
        }
        values.extend(row);
        if values.len() > MAX_SITES {
            return Err(line.blame(too_many_values()));
        }
    }
    let Some((first_line, width)) = first_row else {
        return Err(title_fault.unwrap_or_else(|| Error::input("it has no row of 0 and 1")));
    };
    let mut array = Array { shape: vec![values.len() / width, width], values, notes: Vec::new() };
    // If the table is no lattice without it, that line was a faulty row and no header.
    if let Some(fault) = title_fault.filter(|_| array.lattices().is_empty()) {
        return Err(fault);
    }
    if title_lines > 0 {
        array.notes.push(format!("the table is taken to begin at line {first_line}, under a title or a header"));
    }
    Ok(array)
}

fn is_mostly_numbers(line: &str) -> bool {
    2 * cells(line).filter(|cell| number(cell).is_some()).count() > cells(line).count()
}

/// A comment, or a line with nothing but separators.
pub fn is_skipped(line: &str) -> bool {
    line.trim_start().starts_with('#') || words(line).next().is_none()
}

/// What stands between spaces, semicolons, brackets and quotes. A word may have commas inside.
pub fn words(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c: char| c.is_whitespace() || ";|[]`\"".contains(c));
    words.map(|word| word.trim_matches(',')).filter(|word| !word.is_empty())
}

/// No lattice has rows of two, so a single comma in a word is a decimal one.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    words(line).flat_map(|word| {
        let is_list = word.matches(',').count() > 1;
        word.split(move |c| is_list && c == ',').filter(|cell| !cell.is_empty())
    })
}

fn number(cell: &str) -> Option<f64> {
    match cell {
        "0" => Some(0.0),
        "1" => Some(1.0),
        _ if cell.eq_ignore_ascii_case("false") => Some(0.0),
        _ if cell.eq_ignore_ascii_case("true") => Some(1.0),
        _ => cell.replace(',', ".").parse().ok(),
    }
}

pub fn is_row_of_numbers(line: &str) -> bool {
    cells(line).all(|cell| number(cell).is_some())
}

/// Whether each site of the row holds a particle.
pub fn row(line: &str) -> Result<Vec<bool>> {
    let mut words = words(line);
    if let (Some(digits), None) = (words.next(), words.next())
        && digits.bytes().all(|digit| matches!(digit, b'0' | b'1'))
    {
        return Ok(digits.bytes().map(|digit| digit == b'1').collect());
    }
    let value = |cell: &str| match number(cell) {
        Some(0.0) => Ok(false),
        Some(1.0) => Ok(true),
        _ => Err(Error::input(format!(
            "{} is neither 0 nor 1; a table has 1 for a particle and 0 for a hole, and no row numbers or coordinates",
            quoted(cell)
        ))),
    };
    cells(line).map(value).collect()
}
