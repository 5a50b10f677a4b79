//! A table of 0 and 1, with spaces, commas, semicolons or nothing between them.

use super::array::{Array, too_many_values};
use crate::error::{Cancel, Error, Result};
use crate::files::lines::{Line, Lines};
use crate::formatting::{counted, quoted};
use crate::model::MAX_SITES;

/// So many lines of a title or a header may stand above the table.
const MOST_TITLE_LINES: usize = 5;

/// So many rows show that the first column numbers them, since the third number is neither 0 nor 1.
const ROWS_TO_SHOW_NUMBERING: usize = 3;

pub fn read(mut lines: Lines, cancel: &Cancel) -> Result<Array> {
    let mut next_line = || loop {
        cancel.check()?;
        match lines.next_nonblank()? {
            Some(line) if is_skipped(&line.text) => {}
            line => return Ok::<_, Error>(line),
        }
    };
    let mut head = Vec::new();
    while head.len() < MOST_TITLE_LINES + ROWS_TO_SHOW_NUMBERING
        && let Some(line) = next_line()?
    {
        head.push(line);
    }
    let numbering = Numbering::of(&Vec::from_iter(head.iter().map(|line| line.text.as_str())));
    let Title { lines: title_lines, fault: title_fault } = match numbering {
        Some(numbering) => Title { lines: numbering.title_lines, fault: None },
        None => Title::of(&head)?,
    };
    let first_line = head[title_lines].number;
    let mut values = Vec::new();
    let mut first_width = None;
    let rows = head.into_iter().skip(title_lines).map(Ok).chain(std::iter::from_fn(|| next_line().transpose()));
    for (index, line) in rows.enumerate() {
        let line = line?;
        let cells = numbering.map_or(Ok(line.text.as_str()), |numbering| numbering.rest_of_row(index, &line.text));
        let row = cells.and_then(row).map_err(|error| line.blame(error))?;
        let width = *first_width.get_or_insert(row.len());
        if row.len() != width {
            return Err(line.blame(other_width(row.len(), first_line, width)));
        }
        values.extend(row);
        if values.len() > MAX_SITES {
            return Err(line.blame(too_many_values()));
        }
    }
    let width = first_width.unwrap_or(1);
    let mut array = Array { shape: vec![values.len() / width, width], values, notes: Vec::new() };
    // If the table is no square or cube without it, that line was a faulty row and no header.
    if let Some(fault) = title_fault.filter(|_| array.squares_and_cubes().is_empty()) {
        return Err(fault);
    }
    if title_lines > 0 {
        array.notes.push(format!("the table is taken to begin at line {first_line}, under a title or a header"));
    }
    if numbering.is_none()
        && let Some(rest) = without_header_of_series(&array)
    {
        array = rest;
        array.notes.push(format!("the 0 in line {first_line} is taken for a header, as pandas writes over a Series"));
    }
    if numbering.is_some() {
        array.notes.push("its first column is taken for the numbers of the rows".into());
    }
    Ok(array)
}

/// The lines above the first row.
struct Title {
    lines: usize,
    /// The fault of the first of them that may be a row.
    fault: Option<Error>,
}

impl Title {
    /// From the first lines of the file. It is an error if they hold no row.
    fn of(head: &[Line]) -> Result<Self> {
        let mut first_fault = None;
        for (index, line) in head.iter().enumerate() {
            let fault = match row(&line.text) {
                Ok(values) => match fault_of_size(&head[index..], values.len()) {
                    Some(fault) => fault,
                    None => return Ok(Self { lines: index, fault: first_fault }),
                },
                Err(fault) => line.blame(fault),
            };
            if index == MOST_TITLE_LINES {
                return Err(first_fault.unwrap_or(fault));
            }
            let may_be_row = is_mostly_numbers(&line.text) || cells(&line.text).any(is_spreadsheet_error);
            first_fault = first_fault.or((may_be_row && !numbers_its_columns(&line.text)).then_some(fault));
        }
        Err(first_fault.unwrap_or_else(|| Error::input("it has no row of 0 and 1")))
    }
}

/// A size such as 10 or 1000 looks like a row of this `width`. The first of the `lines` is taken for a size if the
/// two under it agree on another width. This returns the fault that it would be as a row.
fn fault_of_size(lines: &[Line], width: usize) -> Option<Error> {
    let [size, first, second, ..] = lines else { return None };
    let is_size =
        words(&size.text).count() == 1 && words(&size.text).all(|word| word.starts_with('1') && word.len() == width);
    let below = row(&first.text).ok()?.len();
    let is_title = is_size && width > 1 && below != width && below == row(&second.text).ok()?.len();
    is_title.then(|| first.blame(other_width(below, size.number, width)))
}

fn other_width(found: usize, first_line: usize, width: usize) -> Error {
    let found = counted(found, "value", "values");
    Error::input(format!("it has {found}, and line {first_line} has {width}; give every site a 0 or a 1"))
}

/// pandas heads a column that has no name with 0. No lattice has one site more than another.
fn without_header_of_series(array: &Array) -> Option<Array> {
    let ([_, 1], [false, values @ ..]) = (&array.shape[..], &array.values[..]) else { return None };
    let rest = Array { shape: vec![values.len(), 1], values: values.into(), notes: Vec::new() };
    (!rest.squares_and_cubes().is_empty()).then_some(rest)
}

/// A first column that counts the rows, from 0 as pandas writes it or from 1 as R does.
#[derive(Clone, Copy)]
pub struct Numbering {
    title_lines: usize,
    first: usize,
}

impl Numbering {
    /// From the first lines of a file, without those that are skipped.
    pub fn of(lines: &[&str]) -> Option<Self> {
        let mut starts = lines.windows(ROWS_TO_SHOW_NUMBERING).take(MOST_TITLE_LINES + 1).enumerate();
        starts.find_map(|(title_lines, rows)| {
            let first = Self::split(rows[0]).map(|(number, _)| number).filter(|&number| number <= 1)?;
            let numbering = Self { title_lines, first };
            // No lattice has rows of two, but a list of coordinates may begin so.
            let is_row = |(index, line): (usize, &&str)| {
                numbering.rest_of_row(index, line).and_then(row).is_ok_and(|values| !matches!(values.len(), 0 | 2))
            };
            rows.iter().enumerate().all(is_row).then_some(numbering)
        })
    }

    /// Whether most of these first lines of the file are rows with their numbers.
    pub fn holds_for_most(self, lines: &[&str]) -> bool {
        let rows = lines[self.title_lines..].iter().enumerate();
        2 * rows.filter(|&(index, line)| self.rest_of_row(index, line).and_then(row).is_ok()).count() > lines.len()
    }

    /// The row with this index, less its number.
    fn rest_of_row(self, index: usize, line: &str) -> Result<&str> {
        let expected = self.first + index;
        let rest = Self::split(line).filter(|&(number, _)| number == expected).map(|(_, rest)| rest);
        rest.ok_or_else(|| Error::input(format!("the rows above it are numbered, so it should begin with {expected}")))
    }

    fn split(line: &str) -> Option<(usize, &str)> {
        let line = line.trim_start_matches(|c: char| c == ',' || is_separator(c));
        let (label, rest) = line.split_once(|c: char| c == ',' || is_separator(c))?;
        let label = label.parse::<f64>().ok().filter(|label| *label >= 0.0 && label.fract() == 0.0)?;
        Some((label as usize, rest))
    }
}

/// Whether the line is 0, 1, 2, …, as pandas heads the columns of an array.
fn numbers_its_columns(line: &str) -> bool {
    cells(line).count() > 2 && cells(line).zip(0u32..).all(|(cell, column)| number(cell) == Some(column.into()))
}

fn is_mostly_numbers(line: &str) -> bool {
    2 * cells(line).filter(|cell| number(cell).is_some()).count() > cells(line).count()
}

/// A comment, or a line with nothing but separators.
pub fn is_skipped(line: &str) -> bool {
    let line = line.trim_start();
    let begins_with_error = || {
        let mut cells = words(line).flat_map(|word| word.split(',')).filter(|cell| !cell.is_empty());
        cells.next().is_some_and(is_spreadsheet_error)
            && cells.all(|cell| is_spreadsheet_error(cell) || number(cell).is_some())
    };
    (line.starts_with('#') && !begins_with_error()) || words(line).next().is_none()
}

/// Such as `#DIV/0!`, `#NAME?` or `#N/A`, in the spreadsheet's own language.
fn is_spreadsheet_error(cell: &str) -> bool {
    let Some(name) = cell.strip_prefix('#') else { return false };
    let is_in_capitals = name.contains(char::is_uppercase) && !name.contains(char::is_lowercase);
    is_in_capitals && (name.ends_with(['!', '?']) || name.starts_with("N/") || name == "NV")
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || ";|[]`\"".contains(c)
}

/// What stands between spaces, semicolons, brackets and quotes. A word may have commas inside.
pub fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_separator).map(|word| word.trim_matches(',')).filter(|word| !word.is_empty())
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
    let value = |(column, cell): (usize, &str)| match number(cell) {
        Some(0.0) => Ok(false),
        Some(1.0) => Ok(true),
        _ if is_spreadsheet_error(cell) => Err(Error::input(format!(
            "value {} is {}, which is the error of a formula; correct that cell in the spreadsheet, and save it again",
            column + 1,
            quoted(cell)
        ))),
        _ => Err(Error::input(format!(
            "{} is neither 0 nor 1; a table has 1 for a particle and 0 for a hole, and no coordinates",
            quoted(cell)
        ))),
    };
    cells(line).enumerate().map(value).collect()
}
