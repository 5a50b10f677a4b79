//! Reading one frame of a file. Only one line beyond the frame is read.

use std::collections::BTreeMap;

use super::Hints;
use super::header::{Columns, Header, real};
use crate::error::{Cancel, Error, Result};
use crate::files::lines::{Line, Lines, at_line};
use crate::formatting::{counted, grouped, quoted};
use crate::model::MAX_SITES;
use crate::run::whole;

/// Further species are not listed in messages.
const MOST_SPECIES: usize = 12;

#[derive(Debug)]
pub struct Particle {
    pub line: usize,
    pub position: [f64; 3],
    /// Its entry in the `layer` column, if that is a whole number.
    pub layer: Option<u32>,
}

#[derive(Debug)]
pub struct Frame {
    pub header: Header,
    /// The number of the comment line.
    pub header_line: usize,
    /// Those of the chosen species.
    pub particles: Vec<Particle>,
    /// How many lines each species has, chosen or not.
    pub species: BTreeMap<String, usize>,
    pub is_last: bool,
}

/// The first two lines of a frame.
struct Start {
    count: usize,
    count_line: usize,
    comment: Line,
}

impl Frame {
    pub fn read(lines: &mut Lines, hints: &Hints, cancel: &Cancel) -> Result<Self> {
        let wanted = hints.frame.unwrap_or(1);
        let next_start = |lines: &mut Lines, passed: usize| Start::read(lines)?.ok_or_else(|| too_few(wanted, passed));
        for passed in 0..wanted - 1 {
            next_start(lines, passed)?.each_particle(lines, cancel, |_| Ok(()))?;
        }
        let start = next_start(lines, wanted - 1)?;
        let header = Header::parse(&start.comment.text).map_err(|error| start.comment.blame(error))?;
        if !hints.species.is_empty() && header.columns.species.is_none() {
            return Err(start.comment.blame(Error::input("Properties has no species for --species to choose among")));
        }
        let header_line = start.comment.number;
        let mut frame = Self { header, header_line, particles: Vec::new(), species: BTreeMap::new(), is_last: true };
        start.each_particle(lines, cancel, |line| frame.take(line, &hints.species))?;
        // An error in reading past this frame is ignored, as the frame itself is whole.
        if let Ok(Some(next)) = lines.next_nonblank() {
            if next.text.split_whitespace().count() > 3 && !next.text.trim_start().starts_with('#') {
                let Start { count, count_line, .. } = start;
                let fault = format!("there are more particles than the {count} that line {count_line} counts");
                return Err(next.blame(Error::input(format!("{fault}; correct that line"))));
            }
            frame.is_last = whole::<u64>("the count", &next.text).is_err();
        }
        Ok(frame)
    }

    fn take(&mut self, line: &Line, chosen: &[String]) -> Result<()> {
        let Columns { count, position, species, layer } = self.header.columns;
        let cells: Vec<&str> = line.text.split_whitespace().take(count).collect();
        if cells.len() < count {
            return Err(Error::input(format!("it has {} columns, and Properties promises {count}", cells.len())));
        }
        let name = species.map_or("", |column| cells[column].trim_matches('"'));
        if let Some(lines) = self.species.get_mut(name) {
            *lines += 1;
        } else if self.species.len() < MOST_SPECIES {
            self.species.insert(name.into(), 1);
        }
        if !chosen.is_empty() && !chosen.iter().any(|one| one.eq_ignore_ascii_case(name)) {
            return Ok(());
        }
        if self.particles.len() == MAX_SITES {
            return Err(Error::input(format!("no lattice has more than {} sites", grouped(MAX_SITES))));
        }
        let along = |axis: usize| real("position", cells[position + axis]);
        let layer = layer.and_then(|column| whole("layer", cells[column]).ok());
        self.particles.push(Particle { line: line.number, position: [along(0)?, along(1)?, along(2)?], layer });
        Ok(())
    }

    pub fn blame_header(&self, error: Error) -> Error {
        at_line(self.header_line, error)
    }

    /// Such as `190 of "Ar", 10 of "X"`.
    pub fn species_in_words(&self) -> String {
        let each = self.species.iter().map(|(name, &lines)| format!("{} of {}", grouped(lines), quoted(name)));
        each.collect::<Vec<_>>().join(", ")
    }
}

impl Start {
    fn read(lines: &mut Lines) -> Result<Option<Self>> {
        let Some(first) = lines.next_nonblank()? else { return Ok(None) };
        let count = whole("the number of particles", &first.text).map_err(|error| first.blame(error))?;
        let mut comment = Line { number: first.number + 1, text: String::new() };
        // After a blank line comes either the first particle, or a comment with stray lines before it.
        match lines.next_nonblank()? {
            Some(line) if line.number > comment.number && is_numbers_after_a_name(&line.text) => lines.put_back(line),
            Some(line) => comment = line,
            None => {}
        }
        Ok(Some(Self { count, count_line: first.number, comment }))
    }

    fn each_particle(
        &self,
        lines: &mut Lines,
        cancel: &Cancel,
        mut take: impl FnMut(&Line) -> Result<()>,
    ) -> Result<()> {
        for found in 0..self.count {
            cancel.check_at(found)?;
            let Some(line) = lines.next_nonblank()? else {
                let promise =
                    format!("line {} promises {}", self.count_line, counted(self.count, "particle", "particles"));
                return Err(Error::input(format!("{promise}, and the file ends after {}", grouped(found))));
            };
            take(&line).map_err(|error| line.blame(error))?;
        }
        Ok(())
    }
}

fn is_numbers_after_a_name(line: &str) -> bool {
    !line.contains('=') && line.split_whitespace().skip(1).take(3).all(|word| real("position", word).is_ok())
}

fn too_few(wanted: usize, found: usize) -> Error {
    match found {
        0 => Error::input("it has no frame: line 1 counts the particles, and line 2 gives the Lattice"),
        _ => Error::input(format!("there is no frame {wanted}: it has {}", counted(found, "frame", "frames"))),
    }
}
