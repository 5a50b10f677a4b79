//! All that one batch has measured.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::Sums;
use crate::engine::Tick;

/// A batch's sums, kept so that they can be read as of any earlier end. A run with no set end
/// finds its end only when the first batch has relaxed, and by then other batches may be past it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Tally {
    /// From the origin t = 0, at each tick so far.
    pub from_start: Vec<Sums>,
    /// From later origins, in the order of time; empty unless the run averages over time.
    pub periods: Vec<Period>,
}

/// What the origins after t = 0 added while the batch went through some ticks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Period {
    pub ticks: RangeInclusive<Tick>,
    pub by_lag: Vec<Sums>,
}

impl Tally {
    /// The number of ticks measured.
    pub fn ticks(&self) -> usize {
        self.from_start.len()
    }

    /// Adds the next tick, and what later origins have given `by_lag` since the one before it.
    pub fn push(&mut self, from_start: Sums, by_lag: Vec<Sums>) {
        let tick = Tick::at(self.ticks());
        self.from_start.push(from_start);
        if !by_lag.is_empty() {
            self.periods.push(Period { ticks: tick..=tick, by_lag });
        }
    }

    /// Whether it can give the sums of a run that ends at `end`.
    pub fn reaches(&self, end: Tick) -> bool {
        let straddles = |period: &Period| period.ticks.contains(&end) && *period.ticks.end() != end;
        self.ticks() > end.index() && !self.periods.iter().any(straddles)
    }

    /// For each lag, the sums over all origins of a run that ends at `end`, which it reaches.
    pub fn through(&self, end: Tick) -> Cow<'_, [Sums]> {
        let mut pooled = Cow::Borrowed(&self.from_start[..=end.index()]);
        for period in self.periods.iter().take_while(|period| *period.ticks.end() <= end) {
            Sums::add_each(pooled.to_mut(), &period.by_lag);
        }
        pooled
    }

    /// Joins the periods up to `end`, which it reaches. That makes a finished batch some twenty
    /// times smaller, and it then reaches no earlier end.
    pub fn close_at(&mut self, end: Tick) {
        let count = self.periods.partition_point(|period| *period.ticks.end() <= end);
        if count < 2 {
            return;
        }
        let ticks = *self.periods[0].ticks.start()..=end;
        let mut by_lag = Vec::new();
        for period in self.periods.drain(..count) {
            Sums::add_each(&mut by_lag, &period.by_lag);
        }
        self.periods.insert(0, Period { ticks, by_lag });
        self.periods.shrink_to_fit();
    }

    /// Drops whatever came after `end`, which it reaches.
    pub fn cut_at(&mut self, end: Tick) {
        self.from_start.truncate(end.index() + 1);
        self.periods.retain(|period| *period.ticks.end() <= end);
        self.close_at(end);
    }
}
