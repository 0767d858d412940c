//! Messages in and out.

use super::Device;
use super::syncing::Batch;
use crate::protocol::book::outbox::Attempt;
use crate::protocol::flows::sending::Taker;
use crate::protocol::flows::timers::MailboxAccess;
use crate::protocol::flows::{opening, sending, timers};
use crate::protocol::holder::carriers::UNNAMED;
use crate::{
    CarrierFault, ChannelPolicy, Error, Event, Outgoing, OutgoingId, Receipt, Result, Timestamp,
};

/// # Messages and events
///
/// A [`SyncMachine`](crate::host::SyncMachine) makes these calls in the right order. A host that
/// makes them itself counts as one carrier. It must read its whole mailbox before each
/// [`outgoing`](Self::outgoing), which would otherwise end a wait with an objection unseen.
impl Device {
    /// Handles one message from this device's mailbox. For more than a few,
    /// [`receive_many`](Self::receive_many) is much faster.
    ///
    /// After [`Error::Rejected`], drop the message. After any other error, keep it and try again.
    pub fn receive(&mut self, message: &[u8], now: Timestamp) -> Result<()> {
        let opened = [self.identity.open_sender(message)];
        let receipt = match opened {
            [Err(cause)] => Receipt::Rejected(cause),
            [Ok(_)] => self.transact(now, |roles, identity, searches| {
                let handled = opening::receive_all(roles, identity, &opened)?.pop();
                let (receipt, pool) = handled.ok_or(Error::Internal("a message got no receipt"))?;
                if let Some(pool) = pool.filter(|_| receipt == Receipt::Accepted) {
                    roles.recoverer.search_pool(searches, pool)?;
                }
                Ok(receipt)
            })?,
        };
        let Receipt::Rejected(cause) = receipt else { return Ok(()) };
        log::debug!("a message was dropped: {cause}");
        Err(cause.into())
    }

    /// Handles up to [`MAX_BATCH`](crate::limits::MAX_BATCH) messages in one transaction, and returns a receipt for each.
    /// After an error none was handled: keep them, and try again.
    ///
    /// Returned packets are searched by the next call of [`outgoing`](Self::outgoing), one
    /// generation at a time. So pass the whole mailbox first.
    pub fn receive_many(
        &mut self,
        messages: &[impl AsRef<[u8]>],
        now: Timestamp,
    ) -> Result<Vec<Receipt>> {
        self.receive_batch(messages, Batch::default(), now)
    }

    /// Does what has fallen due, and returns up to `limit` messages to send, the most pressing
    /// first. Send them in that order.
    ///
    /// A message is returned again until it is [marked as sent](Self::mark_sent), so a carrier
    /// that fails or a host that dies loses nothing.
    pub fn outgoing(&mut self, limit: usize, now: Timestamp) -> Result<Vec<Outgoing>> {
        let mailbox = MailboxAccess::Read { carrier: UNNAMED, as_of: now, former: &[] };
        self.outgoing_after(mailbox, limit, now)
    }

    /// As [`outgoing`](Self::outgoing), for a host whose own mailbox is denied. No objection can
    /// arrive then, so no remote wait ends, and each starts over with the next `outgoing`.
    pub fn outgoing_unread(&mut self, limit: usize, now: Timestamp) -> Result<Vec<Outgoing>> {
        self.outgoing_after(MailboxAccess::Denied, limit, now)
    }

    /// Notes that the carrier has taken these. Each comes back later unless it is answered.
    pub fn mark_sent(&mut self, ids: &[OutgoingId], now: Timestamp) -> Result<()> {
        self.note_attempts(ids, Attempt::Taken, now)
    }

    /// Notes that the carrier has refused these recipients. The messages come back later, and a
    /// refused notice starts no wait.
    pub fn mark_refused(&mut self, ids: &[OutgoingId], now: Timestamp) -> Result<()> {
        self.note_attempts(ids, Attempt::Refused, now)
    }

    fn note_attempts(
        &mut self,
        ids: &[OutgoingId],
        attempt: Attempt,
        now: Timestamp,
    ) -> Result<()> {
        self.write_even_if_retired(now, |roles| {
            sending::note_attempts(roles, Taker { home: UNNAMED, other: None }, ids, attempt)
        })
    }

    /// Notes how a sync has ended, for the [status](crate::Status::delivery). `None` is a good one.
    ///
    /// [`CarrierFault::MessagesMissed`] restarts every remote wait, so report that at once, before
    /// the next call of [`outgoing`](Self::outgoing).
    pub fn report_sync(&mut self, fault: Option<CarrierFault>, now: Timestamp) -> Result<()> {
        self.write_even_if_retired(now, |roles| sending::note_sync(roles, fault))
    }

    /// Notes for how many seconds the carrier keeps a message. Resends are timed to suit that, so
    /// report it before [`mark_sent`](Self::mark_sent).
    pub fn report_retention(&mut self, seconds: u32, now: Timestamp) -> Result<()> {
        self.write_even_if_retired(now, |roles| sending::note_retention(roles, seconds))
    }

    /// Makes every unanswered message due, for when the carrier has changed or lost its cache. It
    /// also forgets the carrier's retention. An objection may have been left behind, so each remote
    /// wait that is running starts over, once. A wait that belongs to another carrier than the
    /// next one to be read goes to that one, and starts over.
    pub fn resend_now(&mut self, now: Timestamp) -> Result<()> {
        self.write_even_if_retired(now, sending::on_new_carrier)
    }

    /// Sets whether this user's packets may travel without a post-quantum key. Set it before the
    /// first vault: what has travelled once may have been recorded.
    pub fn set_channel_policy(&mut self, policy: ChannelPolicy, now: Timestamp) -> Result<()> {
        self.write_at(now, |roles| sending::set_policy(roles, policy))
    }

    /// When [`outgoing`](Self::outgoing) next has work; a time in the past means now.
    /// `None` until there is a contact with a card.
    pub fn next_wake(&self) -> Result<Option<Timestamp>> {
        self.read(timers::next_wake)
    }

    /// The events since the last call, the oldest first.
    pub fn take_events(&mut self) -> Result<Vec<Event>> {
        self.write_even_if_retired(Timestamp::UNKNOWN, |roles| roles.events.drain())
    }
}
