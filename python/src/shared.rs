//! A sample or a batch that several Python threads can reach.

use std::sync::{RwLock, RwLockReadGuard, RwLockWriteGuard, TryLockError, TryLockResult};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// Many threads may read it, or one may change it. No thread waits, since another's call can take hours.
pub struct Shared<T> {
    /// What it is called in messages.
    name: &'static str,
    value: RwLock<T>,
}

impl<T> Shared<T> {
    pub fn new(name: &'static str, value: T) -> Self {
        Self { name, value: RwLock::new(value) }
    }

    pub fn read(&self) -> PyResult<RwLockReadGuard<'_, T>> {
        self.unless_busy(self.value.try_read(), "advancing or changing")
    }

    pub fn write(&self) -> PyResult<RwLockWriteGuard<'_, T>> {
        self.unless_busy(self.value.try_write(), "using")
    }

    fn unless_busy<Guard>(&self, attempt: TryLockResult<Guard>, activity: &str) -> PyResult<Guard> {
        let name = self.name;
        match attempt {
            Ok(guard) => Ok(guard),
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(format!(
                "another thread is {activity} this {name}; wait until its call has returned, or give each thread a \
                 {name} of its own"
            ))),
        }
    }
}
