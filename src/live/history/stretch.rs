//! The stretch of time that a history covers.

/// A stretch of time that is not empty, divided into equal columns.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stretch {
    pub from: f64,
    pub to: f64,
}

impl Stretch {
    pub const COLUMNS: usize = 400;

    /// The column that holds this time, if any does.
    pub(super) fn column_of(self, time: f64) -> Option<usize> {
        let share = (time - self.from) / (self.to - self.from);
        (0.0..=1.0).contains(&share).then(|| ((share * Self::COLUMNS as f64) as usize).min(Self::COLUMNS - 1))
    }

    pub fn start_of_column(self, column: usize) -> f64 {
        self.from + (self.to - self.from) * column as f64 / Self::COLUMNS as f64
    }
}
