//! A value that counts as new each time that it is set.

/// Two are equal if they have the same number. So a request can ask for the same thing again, and
/// a large value is never compared.
#[derive(Debug, Clone, Default)]
pub struct Numbered<T> {
    pub number: u64,
    pub value: T,
}

impl<T> Numbered<T> {
    pub fn first(value: T) -> Self {
        Self { number: 0, value }
    }

    pub fn set(&mut self, value: T) {
        self.number += 1;
        self.value = value;
    }
}

impl<T> PartialEq for Numbered<T> {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl<T: Clone> Numbered<Option<T>> {
    /// The value with its number, if there is one.
    pub fn if_set(&self) -> Option<Numbered<T>> {
        Some(Numbered { number: self.number, value: self.value.clone()? })
    }
}
