//! A channel that holds only the newest message, so that nothing piles up behind a hidden window.

use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, TrySendError, bounded};

/// Tells the window that there is something new to draw.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

pub struct Mailbox<T> {
    sender: Sender<T>,
    unread: Receiver<T>,
}

pub fn mailbox<T>() -> (Mailbox<T>, Receiver<T>) {
    let (sender, receiver) = bounded(1);
    (Mailbox { sender, unread: receiver.clone() }, receiver)
}

impl<T> Mailbox<T> {
    pub fn post(&self, mut message: T) {
        while let Err(TrySendError::Full(refused)) = self.sender.try_send(message) {
            drop(self.unread.try_recv());
            message = refused;
        }
    }
}
