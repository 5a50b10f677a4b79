//! Superscripts and subscripts.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Plain,
    Raised,
    Lowered,
}

/// Splits a text into runs of plain characters, each with its level.
///
/// An exponent that Unicode has no characters for is written `^{−η}`. The second letters of ρc and τp are lowered.
pub fn script_runs(text: &str) -> Vec<(String, Level)> {
    let mut runs: Vec<(String, Level)> = Vec::new();
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let exponent = rest.strip_prefix("^{").and_then(|after| after.split_once('}'));
        let before = &text[..text.len() - rest.len()];
        let (found, level) = match exponent {
            Some((exponent, after)) => {
                rest = after;
                (exponent.to_owned(), Level::Raised)
            }
            None => {
                rest = &rest[character.len_utf8()..];
                let (plain, level) = level_of(character, before.chars().next_back());
                (plain.to_string(), level)
            }
        };
        match runs.last_mut() {
            Some((run, run_level)) if *run_level == level => *run += &found,
            _ => runs.push((found, level)),
        }
    }
    runs
}

fn level_of(character: char, previous: Option<char>) -> (char, Level) {
    const PLAIN: &str = "0123456789−";
    if matches!((previous, character), (Some('ρ'), 'c') | (Some('τ'), 'p')) {
        return (character, Level::Lowered);
    }
    for (script, level) in [("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", Level::Raised), ("₀₁₂₃₄₅₆₇₈₉₋", Level::Lowered)]
    {
        if let Some((_, plain)) = script.chars().zip(PLAIN.chars()).find(|&(found, _)| found == character) {
            return (plain, level);
        }
    }
    (character, Level::Plain)
}
