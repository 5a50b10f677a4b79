//! Lists of any length inside values that are `Copy`.
//!
//! Models and plans are copied freely, and released programs rely on that. So a list is stored once for the whole
//! process and never freed. Lists that begin alike share that beginning, so a list that grows while a slider moves
//! costs only its new numbers.

use std::collections::HashMap;
use std::fmt;
use std::ptr;
use std::sync::{LazyLock, Mutex, PoisonError};

#[derive(Clone, Copy, Default)]
pub struct NumberList(Option<&'static LastNumber>);

struct LastNumber {
    value: f64,
    before: NumberList,
}

/// Every list, by the address of its beginning and the bits of its last number.
static STORED: LazyLock<Mutex<HashMap<(usize, u64), NumberList>>> = LazyLock::new(Mutex::default);

impl NumberList {
    pub fn of(numbers: impl IntoIterator<Item = f64>) -> Self {
        let numbers = Vec::from_iter(numbers);
        let mut stored = STORED.lock().unwrap_or_else(PoisonError::into_inner);
        numbers.into_iter().fold(Self::default(), |before, value| {
            let new = || Self(Some(Box::leak(Box::new(LastNumber { value, before }))));
            *stored.entry((before.address(), value.to_bits())).or_insert_with(new)
        })
    }

    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    pub fn backwards(self) -> impl Iterator<Item = f64> {
        std::iter::successors(self.0, |last| last.before.0).map(|last| last.value)
    }

    pub fn to_vec(self) -> Vec<f64> {
        let mut numbers = Vec::from_iter(self.backwards());
        numbers.reverse();
        numbers
    }

    fn address(self) -> usize {
        self.0.map_or(0, |last| ptr::from_ref(last).addr())
    }
}

impl PartialEq for NumberList {
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
    }
}

impl fmt::Debug for NumberList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_vec().fmt(f)
    }
}
