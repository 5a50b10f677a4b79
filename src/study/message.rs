//! What work has to tell the user while it goes on.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Message {
    Note(String),
    Warning(String),
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Note(text) => f.write_str(text),
            Self::Warning(text) => write!(f, "warning: {text}"),
        }
    }
}

/// The messages that the user has not seen yet. Its clones share them, on any thread.
#[derive(Debug, Clone, Default)]
pub(super) struct Messages(Arc<Mutex<Vec<Message>>>);

impl Messages {
    pub fn add(&self, messages: impl IntoIterator<Item = Message>) {
        self.lock().extend(messages);
    }

    pub fn warn(&self, text: String) {
        self.add([Message::Warning(text)]);
    }

    pub fn take(&self) -> Vec<Message> {
        std::mem::take(&mut self.lock())
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Message>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
