//! What frozen particles mean for work that is about to begin, in words.

use crate::error::{Cancel, Result};
use crate::formatting::{counted, significant};
use crate::run::{FrozenShares, Machine, Plan, Remedies, Verdict};

/// Nearby settings at which freezing does not matter; none unless it matters here.
pub fn remedies(plan: &Plan, frozen: &FrozenShares, machine: &Machine, cancel: &Cancel) -> Result<Option<String>> {
    let remedies = frozen.verdict().matters().then(|| Remedies::find(plan, machine, cancel)).transpose()?;
    Ok(remedies.map(|remedies| remedies.in_words()))
}

/// A warning, if the run has no set end and would not find one.
fn about_the_end(plan: &Plan, frozen: &FrozenShares) -> Option<String> {
    let end = frozen.useful_end(None).filter(|_| plan.until.is_none() && plan.stop_below.is_none())?;
    let advice = match frozen.verdict() {
        Verdict::NeverRelaxes => format!("--until {end:e} is enough to see C level off"),
        _ => "use --until to set another end".into(),
    };
    Some(format!(
        "The run will go on to t = {} unless C falls below {}; {advice}.",
        significant(Plan::TIME_LIMIT.time(), 3),
        Plan::RELAXED_BELOW
    ))
}

/// Gives `say` the verdict on the most frozen of some points, a line at a time, with what can be done about it.
pub fn on_points(
    points: &[(Plan, FrozenShares)],
    machine: &Machine,
    cancel: &Cancel,
    mut say: impl FnMut(&str),
) -> Result<()> {
    let severity = |frozen: &FrozenShares| (frozen.verdict().matters(), frozen.floor);
    let worst =
        points.iter().reduce(|worst, point| if severity(&point.1) > severity(&worst.1) { point } else { worst });
    let Some((plan, frozen)) = worst else { return Ok(()) };
    let place = if points.len() > 1 { format!("at {}: ", plan.model) } else { String::new() };
    match frozen.verdict() {
        Verdict::NothingFrozen => say(&frozen.verdict_in_words()),
        Verdict::Trace => say(&format!("{place}{}", frozen.verdict_in_words())),
        Verdict::LevelsOff | Verdict::NeverRelaxes => say(&format!("warning: {place}{}", frozen.verdict_in_words())),
    }
    let affected = points.iter().filter(|(_, frozen)| frozen.verdict().matters()).count();
    if affected > 1 {
        say(&format!("Freezing matters at {} too.", counted(affected - 1, "other point", "other points")));
    }
    about_the_end(plan, frozen).inspect(|line| say(line));
    remedies(plan, frozen, machine, cancel)?.inspect(|line| say(line));
    Ok(())
}
