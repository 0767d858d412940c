//! The holder's side of a reconnection: what goes out as a claim begins, is confirmed and ends.

use super::Holder;
use super::waits::Claim;
use crate::protocol::wire::message::{Body, Subject};
use crate::time::HOUR;
use crate::{CardId, ContactId, Event, Result, Timestamp};

impl Holder<'_> {
    pub(crate) fn on_claim_changed(&self, id: ContactId) -> Result<()> {
        self.records.delete::<Claim>(id.address())?;
        let Some(contact) = self.contacts.find(id)? else { return Ok(()) };
        let Some(claimant) = contact.cards().claimant() else { return Ok(()) };
        // The claimant needs our card to show the safety code.
        self.outbox.send(&claimant.card, Body::Ask)?;
        self.restart_wait(&contact)?;
        self.inform_claimant(id)
    }

    pub(crate) fn confirm_remotely(&self, id: ContactId) -> Result<()> {
        self.update_claim(id, |claim| claim.wait.confirm(self.now))
    }

    pub(crate) fn void_confirmation(&self, id: ContactId) -> Result<()> {
        self.update_claim(id, |claim| claim.wait.void_confirmation())
    }

    pub(crate) fn on_approval(&self, id: ContactId, replaced: CardId) -> Result<()> {
        if let Some(approved) = self.contacts.get(id)?.current() {
            self.outbox.cancel(approved.id(), Subject::Claim)?;
        }
        // The old phone should still get its notices.
        self.outbox.cancel_where(replaced, |subject| !matches!(subject, Subject::Notice(_)))?;
        self.begin_grace(replaced)?;
        log::info!("a contact's new card was approved");
        self.events.raise(Event::Reconnected(id))
    }

    /// The contacts whose wait on this carrier was over when it was read. The host may have been
    /// suspended for a day since then. There is no such time while a former server is unread.
    pub(crate) fn waits_over(
        &self,
        carrier: &str,
        read_at: Option<Timestamp>,
    ) -> Result<Vec<ContactId>> {
        self.on_mailbox_read(carrier)?;
        let mut over = Vec::new();
        // The row's time is in the clear; the sealed one decides.
        for row in self.records.rows::<Claim>()? {
            let (id, claim) = (ContactId::at(row.address), row.record);
            if self.contacts.find(id)?.is_none() {
                self.records.delete::<Claim>(row.address)?;
            } else if claim.wait.latest_time() > Some(self.now.after(HOUR)) {
                self.update_claim(id, |claim| claim.wait.bring_back_to(self.now))?;
            } else if read_at.is_none() && claim.release_at.is_some_and(|at| at <= self.now) {
                if row.due.is_none_or(|due| due <= self.now) {
                    self.records.set_due::<Claim>(row.address, Some(self.now.after(HOUR)))?;
                }
            } else if claim.release_at.is_some_and(|at| Some(at) <= read_at.min(Some(self.now))) {
                if claim.carrier.as_deref() == Some(carrier) {
                    over.push(id);
                } else if row.due.is_some() {
                    // Waking for it again would not help.
                    self.records.set_due::<Claim>(row.address, None)?;
                }
            } else if row.due != claim.release_at {
                self.records.put_due(row.address, &claim, claim.release_at)?;
            }
        }
        Ok(over)
    }
}
