//! Numbers as people read them, the same in the terminal, the window and the figures.

/// `49152` as `49,152`.
pub fn grouped(number: impl TryInto<u128>) -> String {
    let digits = number.try_into().unwrap_or(u128::MAX).to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

fn decade(value: f64) -> i32 {
    if value == 0.0 { 0 } else { value.abs().log10().floor() as i32 }
}

/// `value` rounded to a multiple of 10^`place`.
fn rounded_at(value: f64, place: i32) -> String {
    if place < 0 {
        return format!("{value:.*}", place.unsigned_abs() as usize);
    }
    let unit = 10f64.powi(place);
    let whole = (value / unit).round() * unit;
    let sign = if whole < 0.0 { "-" } else { "" };
    format!("{sign}{}", grouped(whole.abs() as u128))
}

/// `value` to so many significant digits, with no trailing zeros after the point.
pub fn significant(value: f64, digits: i32) -> String {
    if !value.is_finite() || !(-5..10).contains(&decade(value)) {
        return format!("{value:.*e}", (digits - 1).max(0) as usize);
    }
    let text = rounded_at(value, decade(value) + 1 - digits);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// A change to two digits, with its sign: `+0.0037`, `−0.31`.
pub fn signed(change: f64) -> String {
    format!("{}{}", if change < 0.0 { '−' } else { '+' }, significant(change.abs(), 2))
}

/// `549.3 ± 2.1`: the error to two digits, and the value to the same place.
pub fn with_error(value: f64, error: Option<f64>) -> String {
    match error {
        Some(error) if (-9..10).contains(&decade(error)) && error > 0.0 && error.is_finite() => {
            let place = decade(error) - 1;
            format!("{} ± {}", rounded_at(value, place), rounded_at(error, place))
        }
        Some(error) => format!("{} ± {}", significant(value, 4), significant(error, 2)),
        None => significant(value, 4),
    }
}

/// `550` for 549.3: a value whose error cannot be trusted. It gets two digits, or one if the error reaches the first.
/// Such an error may be far too small by chance, so it never earns the value a third digit.
pub fn roughly(value: f64, error: Option<f64>) -> String {
    let digits = if error.is_some_and(|error| error > 0.0 && decade(error) >= decade(value)) { 1 } else { 2 };
    if value == 0.0 || !value.is_finite() || !(-5..10).contains(&decade(value)) {
        return significant(value, digits);
    }
    rounded_at(value, decade(value) + 1 - digits)
}

/// A share as a percentage that reads 0% or 100% only when it is exactly that.
pub fn percent(share: f64) -> String {
    let value = 100.0 * share;
    if value > 99.0 && value < 100.0 {
        return format!("{:.1}%", value.min(99.9));
    }
    if value >= 1.0 { format!("{value:.0}%") } else { format!("{}%", significant(value, 1)) }
}

/// A density with two decimals, or as many more as it has, up to six.
pub fn density(value: f64) -> String {
    let text = format!("{value:.6}");
    text[..text.trim_end_matches('0').len().max(4)].into()
}

pub fn duration(seconds: f64) -> String {
    let (amount, unit) = match seconds {
        s if s < 100.0 => (s, "s"),
        s if s < 6_000.0 => (s / 60.0, "min"),
        s if s < 172_800.0 => (s / 3_600.0, "h"),
        s if s < 63_000_000.0 => (s / 86_400.0, "days"),
        s => (s / 31_557_600.0, "years"),
    };
    format!("{} {unit}", significant(amount, 2))
}

pub fn bytes(count: u64) -> String {
    let (amount, unit) = match count as f64 {
        b if b < 1e6 => (b / 1e3, "kB"),
        b if b < 1e9 => (b / 1e6, "MB"),
        b => (b / 1e9, "GB"),
    };
    format!("{} {unit}", significant(amount, 3))
}

/// `1 batch`, `8 batches`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

/// Rows of cells, with each column as wide as its widest.
pub fn columns(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line =
        |row: &Vec<String>| row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>();
    rows.iter().map(|row| line(row).trim_end().to_owned() + "\n").collect()
}

/// `10⁻²` for −2.
pub fn power_of_ten(exponent: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    "10".chars().chain(exponent.to_string().chars().map(raise)).collect()
}

/// A user's text in quotes for a message: cut short, and with control characters made visible.
pub fn quoted(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars().take(40) {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    format!("\"{shown}{}\"", if text.chars().count() > 40 { "…" } else { "" })
}

/// "did you mean …?" if one of `known` is close to `word`, and else the whole list.
pub fn suggestion(word: &str, known: &[&str]) -> String {
    let word: String = word.chars().take(40).collect();
    // Jaro similarity misses a single typo in a very short word.
    let is_one_slip = |candidate: &str| word.len() > 2 && strsim::damerau_levenshtein(&word, candidate) <= 1;
    let likeness = |candidate: &str| strsim::jaro_winkler(&word, candidate) + f64::from(is_one_slip(candidate));
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(best) if likeness(best) > 0.75 => format!("did you mean {best}?"),
        _ => format!("use one of {}", known.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_rounded_where_its_error_is() {
        assert_eq!(with_error(549.347, Some(2.13)), "549.3 ± 2.1");
        assert_eq!(with_error(509_712.0, Some(4_321.0)), "509,700 ± 4,300");
        assert_eq!(with_error(0.87951, Some(0.00042)), "0.87951 ± 0.00042");
        assert_eq!(with_error(16.5634, None), "16.56");
    }

    #[test]
    fn a_rough_value_has_two_digits_however_small_its_error() {
        assert_eq!(roughly(3.47463, Some(0.00084)), "3.5");
        assert_eq!(roughly(549.3, None), "550");
        assert_eq!(roughly(0.05012, Some(0.0)), "0.050");
        assert_eq!(roughly(1433.0, Some(1200.0)), "1,000");
        assert_eq!(roughly(-0.00031, Some(0.002)), "-0.0003");
        assert_eq!(roughly(3.14e-7, Some(1e-9)), "3.1e-7");
        assert_eq!(roughly(0.0, Some(0.0)), "0");
    }

    #[test]
    fn a_small_share_never_reads_as_none_nor_a_large_one_as_all() {
        let shown = [0.0, 0.00007, 0.4534, 0.9998, 1.0].map(percent);
        assert_eq!(shown, ["0%", "0.007%", "45%", "99.9%", "100%"]);
    }

    #[test]
    fn densities_keep_their_digits() {
        assert_eq!([0.8, 0.825, 0.1 + 0.2].map(density), ["0.80", "0.825", "0.30"]);
    }
}
