//! Numbers and lists as people type them, in flags, files and fields alike.

use crate::engine::Tick;
use crate::error::{Error, Result};
use crate::formatting::{grouped, quoted};
use crate::model::Sides;

const MAX_LIST: usize = 1000;

/// A number, with a decimal point or, unless it might separate thousands, a decimal comma.
pub fn number(name: &str, text: &str) -> Result<f64> {
    let text = text.trim();
    if let Some((before, after)) = split_at_thousands(text, ',') {
        return Err(Error::input(format!("{name} {text} is ambiguous; write {before}{after} or {before}.{after}")));
    }
    let parsed = text.replacen(',', ".", 1).parse();
    parsed.map_err(|_| Error::input(format!("{name} {} is not a number", quoted(text))))
}

/// The digits on either side of a `mark` that might not be a decimal mark, as in `1,000` or the list `100,1000`.
fn split_at_thousands(text: &str, mark: char) -> Option<(&str, &str)> {
    text.split_once(mark).filter(|(before, after)| {
        before.parse::<u32>().is_ok_and(|thousands| thousands > 0)
            && (3..10).contains(&after.len())
            && after.bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// A whole number from 0 up, which may be written like `1e5`.
pub fn integer<T: TryFrom<u64>>(name: &str, text: &str) -> Result<T> {
    let text = text.trim();
    let too_large = || Error::input(format!("{name} {} is too large", quoted(text)));
    if let Ok(exact) = text.parse::<u64>() {
        return T::try_from(exact).map_err(|_| too_large());
    }
    if let Some((before, "000")) = split_at_thousands(text, '.') {
        return Err(Error::input(format!("{name} {text} is ambiguous; write {before}000 or {before}")));
    }
    let value = number(name, text)?;
    if value > 2f64.powi(53) {
        return Err(too_large());
    }
    if value < 0.0 || value.fract() != 0.0 || text.contains(',') {
        return Err(Error::input(format!("{name} {} is not a whole number from 0 up", quoted(text))));
    }
    T::try_from(value as u64).map_err(|_| too_large())
}

/// Whole numbers and `first:last:step` ranges, separated by commas.
pub fn integer_list<T: TryFrom<u64>>(name: &str, text: &str) -> Result<Vec<T>> {
    if text.split(',').skip(1).any(|item| item.len() == 3 && item.starts_with('0')) {
        integer::<T>(name, text)?;
    }
    let mut values = Vec::new();
    for item in text.split(',') {
        let parts = item.splitn(4, ':').map(|part| integer::<u64>(name, part)).collect::<Result<Vec<u64>>>()?;
        let (first, last, step) = match parts[..] {
            [value] => (value, value, 1),
            [first, last] => (first, last, 1),
            [first, last, step] => (first, last, step),
            _ => return Err(bad_range(name, item, "is not first:last:step, such as 2:16:2")),
        };
        if step == 0 || last < first {
            return Err(bad_range(name, item, MUST_RISE));
        }
        let steps = (last - first) / step;
        if steps >= (MAX_LIST - values.len()) as u64 {
            return Err(too_many(name));
        }
        for value in (0..=steps).map(|index| first + index * step) {
            values.push(integer(name, &value.to_string())?);
        }
    }
    Ok(values)
}

/// Sides such as `20`, boxes such as `12x12x24` and ranges of sides, separated by commas.
pub fn side_list(name: &str, text: &str) -> Result<Vec<Sides>> {
    const TIMES: [char; 3] = ['x', 'X', '×'];
    let cubes = |text: &str| Ok(Vec::from_iter(integer_list(name, text)?.into_iter().map(Sides::Equal)));
    let boxes = |item: &str| {
        let lengths = item.splitn(4, TIMES).map(|length| integer(name, length)).collect::<Result<Vec<u32>>>();
        let no_box = || Error::input(format!("{name} {} is no box such as 32x6 or 12x12x24", quoted(item.trim())));
        Ok(vec![lengths.ok().and_then(|lengths| Sides::of(&lengths)).ok_or_else(no_box)?])
    };
    if !text.contains(TIMES) {
        return cubes(text);
    }
    let sides = each(name, text, |item| if item.contains(TIMES) { boxes(item) } else { cubes(item) })?.concat();
    if sides.len() > MAX_LIST { Err(too_many(name)) } else { Ok(sides) }
}

/// Shares and ranges of them. No share is 1 or more, so `0,25` cannot be a list and is one number.
pub fn share_list(name: &str, text: &str) -> Result<Vec<f64>> {
    if has_decimal_commas(text) {
        return list(name, [text].into_iter(), |item| number(name, item));
    }
    list(name, text.split(','), |item| number(name, item))
}

/// Whether the text is one number or one range, written like `0,85`.
fn has_decimal_commas(text: &str) -> bool {
    let is_decimal =
        |part: &str| part.trim().strip_prefix("0,").is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
    text.split(':').all(is_decimal)
}

/// One number of replicas, or a list of them. `16,384` could be either, and is refused.
pub fn replica_list(name: &str, text: &str) -> Result<Vec<u64>> {
    let is_grouped = text.split(',').skip(1).all(|item| item.len() == 3 && item != "512");
    if is_grouped { Ok(vec![integer(name, text)?]) } else { each(name, text, |item| integer(name, item)) }
}

/// One end time, or a list of them. `2,5` and `2,5e3` have a decimal comma, and `2,500` is refused as ambiguous.
pub fn end_list(name: &str, text: &str) -> Result<Vec<f64>> {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let is_one_number = text.trim().split_once(',').is_none_or(|(before, after)| {
        let is_decimal = is_digits(before) && number(name, text).is_ok();
        let has_short_part = if is_digits(after) { after.len() < 3 || before.len() < 2 } else { before.len() < 3 };
        let is_grouped = after.starts_with("00") || (before.len() == 1 && after.len() == 3 && is_digits(after));
        (is_decimal && has_short_part) || is_grouped
    });
    if is_one_number { Ok(vec![number(name, text)?]) } else { each(name, text, |item| number(name, item)) }
}

/// The items between commas.
fn each<T>(name: &str, text: &str, parse: impl Fn(&str) -> Result<T>) -> Result<Vec<T>> {
    if text.split(',').count() > MAX_LIST { Err(too_many(name)) } else { text.split(',').map(parse).collect() }
}

/// `LOW:HIGH`, two rising densities.
pub fn density_range(name: &str, text: &str) -> Result<[f64; 2]> {
    let (low, high) = text
        .split_once(':')
        .ok_or_else(|| Error::input(format!("{name} {} is not LOW:HIGH, such as 0.74:0.84", quoted(text))))?;
    let low = number(name, low)?;
    let high = number(name, high)?;
    if (0.0..high).contains(&low) && high <= 1.0 {
        return Ok([low, high]);
    }
    Err(Error::input(format!("{name} {low}:{high} must rise, between 0 and 1")))
}

/// Densities and ranges of them. No density is 0, so `0,85` cannot be a list and is one number.
pub fn density_list(name: &str, text: &str) -> Result<Vec<f64>> {
    if !has_decimal_commas(text) && text.contains(',') && text.split([',', ':']).any(|item| item.trim() == "0") {
        return Err(Error::input(format!(
            "{name} {} is ambiguous, as commas separate the items of a list; write decimal points, such as 0.70,0.74",
            quoted(text)
        )));
    }
    share_list(name, text)
}

/// Times and ranges of them, in which every comma separates two items.
pub fn plain_list(name: &str, text: &str) -> Result<Vec<f64>> {
    if text.split(',').skip(1).any(|item| item.starts_with("00")) {
        return Err(Error::input(format!("{name} {} is ambiguous; write 10000 for 10,000", quoted(text))));
    }
    list(name, text.split(','), |item| number(name, item))
}

/// Times from 0 up, in rising order, and ranges of them.
pub fn time_list(text: &str) -> Result<Vec<f64>> {
    let times = list("times", text.split(','), |item| number("time", item))?;
    if times.is_sorted_by(|a, b| a < b) && times.iter().all(|time| (0.0..=Tick::LAST.time()).contains(time)) {
        return Ok(times);
    }
    Err(Error::input(format!("times {} must rise, between 0 and 1e9", quoted(text))))
}

const MUST_RISE: &str = "must rise from first to last by a positive step";

fn bad_range(name: &str, item: &str, fault: &str) -> Error {
    Error::input(format!("{name} range {} {fault}", quoted(item.trim())))
}

fn too_many(name: &str) -> Error {
    Error::input(format!("{name} lists more than {} values, the most there can be", grouped(MAX_LIST)))
}

fn list<'a>(name: &str, items: impl Iterator<Item = &'a str>, parse: impl Fn(&str) -> Result<f64>) -> Result<Vec<f64>> {
    let mut values = Vec::new();
    for item in items {
        let parts = item.splitn(4, ':').map(&parse).collect::<Result<Vec<f64>>>()?;
        let (first, last, step) = match parts[..] {
            [value] => (value, None, 1.0),
            [first, last, step] => (first, Some(last), step),
            _ => return Err(bad_range(name, item, "is not first:last:step, such as 0.70:0.84:0.02")),
        };
        let steps = last.map_or(0.0, |last| ((last - first) / step + 1e-9).floor());
        if !(step > 0.0 && steps >= 0.0) {
            return Err(bad_range(name, item, MUST_RISE));
        }
        if values.len() as f64 + steps >= MAX_LIST as f64 {
            return Err(too_many(name));
        }
        values.push(first);
        // Rounded, so that 0.70:0.84:0.02 holds the very 0.78 that one would type.
        values.extend((1..=steps as u32).map(|index| ((first + f64::from(index) * step) * 1e12).round() / 1e12));
    }
    Ok(values)
}

pub fn truth(name: &str, text: &str) -> Result<bool> {
    let word = text.trim().to_lowercase();
    word.parse().map_err(|_| Error::input(format!("{name} {} is neither true nor false", quoted(text))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_hold_the_numbers_that_one_would_type() {
        assert_eq!(density_list("rho", "0.70:0.78:0.02, 0.85").unwrap(), [0.70, 0.72, 0.74, 0.76, 0.78, 0.85]);
        assert_eq!(integer_list::<u32>("m", "1:3,8").unwrap(), [1, 2, 3, 8]);
        let last_seeds = integer_list::<u64>("seed", "18446744073709551613:18446744073709551615:2");
        assert_eq!(last_seeds.unwrap(), [u64::MAX - 2, u64::MAX]);
    }

    #[test]
    fn a_decimal_comma_counts_only_where_it_can_be_nothing_else() {
        assert_eq!(density_list("rho", " 0,825 ").unwrap(), [0.825]);
        assert_eq!(density_list("rho", "0,7:0,8:0,1").unwrap(), [0.7, 0.8]);
        assert_eq!(number("until", "2,5").unwrap(), 2.5);
        let refusals = [
            density_list("rho", "0,7,0,8").err(),
            number("until", "1,000").err(),
            number("until", "100,1000").err(),
            integer_list::<u32>("M", "1,024").err(),
            integer::<u32>("sites", "10.000").err(),
        ];
        assert!(refusals.iter().all(|error| error.as_ref().unwrap().to_string().contains("ambiguous")));
    }

    #[test]
    fn a_comma_in_an_end_or_in_replicas_makes_a_list_unless_it_can_belong_to_one_number() {
        let ends: [(&str, &[f64]); 8] = [
            ("31,6", &[31.6]),
            ("0,125", &[0.125]),
            ("2,5e3", &[2500.0]),
            ("100,1000", &[100.0, 1000.0]),
            ("1000,1e4", &[1000.0, 1e4]),
            ("1e1,3e1", &[10.0, 30.0]),
            ("10, 30", &[10.0, 30.0]),
            ("1,2,3", &[1.0, 2.0, 3.0]),
        ];
        for (text, expected) in ends {
            assert_eq!(end_list("until", text).unwrap(), expected, "{text}");
        }
        assert!(["1,500", "10,000", "1,000,000", "10,20,", ""].iter().all(|text| end_list("until", text).is_err()));
        assert_eq!(replica_list("replicas", "4096,512").unwrap(), [4096, 512]);
        assert!(["16,384", "4,096", "1,048,576"].iter().all(|text| replica_list("replicas", text).is_err()));
    }

    #[test]
    fn boxes_and_pinned_shares_come_in_lists() {
        let expected = [Sides::Three([12, 12, 24]), Sides::Equal(8), Sides::Equal(10), Sides::Two([32, 6])];
        assert_eq!(side_list("L", "12x12x24, 8:10:2,32 × 6").unwrap(), expected);
        assert!(["12x", "x", "3x3x3x3", "3.5x4", "-3x4", "3x4,"].iter().all(|text| side_list("L", text).is_err()));
        assert_eq!(share_list("pinned", "0,0.1,0.2").unwrap(), [0.0, 0.1, 0.2]);
        assert_eq!(share_list("pinned", "0:0.2:0.1").unwrap(), [0.0, 0.1, 0.2]);
        assert_eq!(share_list("pinned", "0,25").unwrap(), [0.25]);
    }

    #[test]
    fn endless_and_backward_ranges_are_refused() {
        for text in ["0.1:0.9:1e-12", "0.9:0.1:0.1", "0.1:0.9:0", "0.1:inf:0.1", "0.1:nan:0.1", "0.1:0.9", ""] {
            assert!(density_list("rho", text).is_err(), "{text}");
        }
    }
}
