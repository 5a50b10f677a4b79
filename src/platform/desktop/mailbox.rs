//! A channel that holds only the newest message, so that nothing piles up behind a hidden window.

use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, TrySendError, bounded};

pub struct Mailbox<T> {
    sender: Sender<T>,
    unread: Receiver<T>,
}

pub struct Inbox<T>(Receiver<T>);

pub enum Received<T> {
    Message(T),
    Nothing,
    /// The mailbox has been dropped.
    Closed,
}

pub fn mailbox<T>() -> (Mailbox<T>, Inbox<T>) {
    let (sender, receiver) = bounded(1);
    (Mailbox { sender, unread: receiver.clone() }, Inbox(receiver))
}

impl<T> Mailbox<T> {
    pub fn post(&self, mut message: T) {
        while let Err(TrySendError::Full(refused)) = self.sender.try_send(message) {
            drop(self.unread.try_recv());
            message = refused;
        }
    }
}

impl<T> Inbox<T> {
    pub fn take(&self) -> Option<T> {
        self.0.try_recv().ok()
    }

    /// Waits for a message, for ever if there is no `limit`.
    pub fn wait(&self, limit: Option<Duration>) -> Received<T> {
        match limit.map_or_else(|| Ok(self.0.recv()?), |limit| self.0.recv_timeout(limit)) {
            Ok(message) => Received::Message(message),
            Err(RecvTimeoutError::Timeout) => Received::Nothing,
            Err(RecvTimeoutError::Disconnected) => Received::Closed,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_mailbox_that_nobody_reads_keeps_only_the_newest() {
        let (mailbox, inbox) = super::mailbox();
        (0..1000).for_each(|number| mailbox.post(number));
        assert_eq!([inbox.take(), inbox.take()], [Some(999), None]);
    }
}
