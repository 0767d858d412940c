//! A wait belongs to the carrier that took its notice, since that is where an objection will lie.

use super::Holder;
use super::waits::{Claim, Doubt};
use crate::protocol::book::contacts::ContactRecord;
use crate::protocol::book::delivery::Deliveries;
use crate::protocol::book::servers::directory::Directory;
use crate::{CardId, ContactId, Error, Result, Timestamp};

/// What all the carriers of a host that names none count as.
pub(crate) const UNNAMED: &str = "";

impl Holder<'_> {
    /// `carrier` has taken the notice to `phone`, or brought its answer. It is `None` for a pushed
    /// message.
    pub(crate) fn on_told(
        &self,
        phone: CardId,
        claimant: CardId,
        carrier: Option<&str>,
    ) -> Result<()> {
        let contact = self.contacts.by_card(claimant)?;
        let Some(contact) = contact.filter(|it| it.cards().is_claimed_by(claimant)) else {
            return Ok(());
        };
        if self.claim(contact.id)?.wait.has_told_all() {
            return Ok(());
        }
        let own = Directory(self.call).own()?;
        let carrier = carrier.map(|name| own.name_of(name));
        self.update_claim(contact.id, |claim| {
            claim.carrier = claim.carrier.take().or(carrier.map(str::to_owned));
            if carrier.is_some() && claim.carrier.as_deref() != carrier {
                claim.must_tell_again = true;
            } else {
                claim.wait.note_told(contact.cards(), phone, self.now);
                claim.must_tell_again &= !claim.wait.has_told_all();
            }
        })
    }

    /// `phone` has answered its notice, through `carrier` unless the answer was pushed.
    pub(crate) fn on_notice_answered(
        &self,
        phone: CardId,
        claimant: CardId,
        carrier: Option<&str>,
    ) -> Result<()> {
        self.on_told(phone, claimant, carrier)?;
        match self.contacts.by_card(claimant)?.filter(|it| it.cards().is_claimed_by(claimant)) {
            Some(contact) => {
                self.update_running_claim(contact.id, |claim| claim.wait.note_answer(phone))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn has_answered_notice(&self, contact: ContactId, phone: CardId) -> Result<bool> {
        Ok(self.claim(contact)?.wait.is_answered_by(phone))
    }

    /// Whether the claimant's wait cannot start before this phone has been told.
    pub(crate) fn is_untold(&self, phone: CardId, claimant: CardId) -> Result<bool> {
        let contact = self.contacts.by_card(claimant)?;
        let Some(contact) = contact.filter(|it| it.cards().is_claimed_by(claimant)) else {
            return Ok(false);
        };
        let is_to_be_told = contact.cards().phones_to_tell().any(|it| it.id() == phone);
        Ok(is_to_be_told && !self.claim(contact.id)?.wait.has_told(phone))
    }

    /// A try to tell `phone` has failed, or does not count.
    pub(crate) fn on_notice_stuck(&self, phone: CardId, claimant: CardId) -> Result<()> {
        match self.contacts.card_owner(claimant)? {
            Some(id) if self.is_untold(phone, claimant)? && !self.claim(id)?.is_notice_stuck => {
                self.update_claim(id, |claim| claim.is_notice_stuck = true)
            }
            _ => Ok(()),
        }
    }

    /// A server on which an objection could lie is back, and may have taken none `since` that time.
    pub(crate) fn on_outage(&self, since: Timestamp) -> Result<()> {
        for row in self.records.rows::<Claim>()? {
            let id = ContactId::at(row.address);
            if row.record.release_at.is_some() && self.contacts.find(id)?.is_some() {
                self.update_running_claim(id, |claim| claim.wait.note_outage(since, self.now))?;
            }
        }
        Ok(())
    }

    pub(crate) fn has_any_claim(&self) -> Result<bool> {
        Ok(self.records.count::<Claim>()? > 0)
    }

    pub(crate) fn has_wait_on(&self, carrier: &str) -> Result<bool> {
        let is_there = |claim: &Claim| claim.carrier.as_deref() == Some(carrier) && !claim.may_move;
        Ok(self.records.rows::<Claim>()?.iter().any(|row| is_there(&row.record)))
    }

    /// The device has moved to another server, and goes on reading the one that it has left.
    pub(crate) fn carry_waits(&self, from: &str, to: &str) -> Result<()> {
        let rows = self.records.rows::<Claim>()?.into_iter();
        rows.filter(|row| row.record.carrier.as_deref() == Some(from)).try_for_each(|row| {
            self.records.update_in_place(row.address, |it: &mut Claim| it.carrier = Some(to.into()))
        })
    }

    /// Brings each wait up to date with the news that the mailbox on `carrier` has just been read.
    pub(super) fn on_mailbox_read(&self, carrier: &str) -> Result<()> {
        for row in self.records.rows::<Claim>()? {
            let (id, claim) = (ContactId::at(row.address), row.record);
            let is_elsewhere = claim.carrier.as_deref().is_some_and(|its| its != carrier);
            match self.contacts.get(id) {
                Err(Error::UnknownContact) => {}
                _ if is_elsewhere && !claim.may_move => self.pass_by(id, &claim, carrier)?,
                contact => self.take_up(&contact?, claim, carrier)?,
            }
        }
        Ok(())
    }

    /// Another carrier than the wait's own has been read.
    fn pass_by(&self, contact: ContactId, claim: &Claim, other: &str) -> Result<()> {
        let deliveries = Deliveries(self.call);
        let since = claim.unread_since.or(deliveries.get()?.last_good_sync).unwrap_or(self.now);
        let is_first_proven = claim.proven_other.is_none() && deliveries.is_proven(other)?;
        if claim.unread_since.is_some() && !is_first_proven {
            return Ok(());
        }
        self.records.update_in_place(contact.address(), |it: &mut Claim| {
            it.unread_since = Some(since);
            it.proven_other = it.proven_other.take().or(is_first_proven.then(|| other.into()));
        })
    }

    /// The wait's own carrier has been read, or one that becomes its own.
    fn take_up(&self, contact: &ContactRecord, claim: Claim, carrier: &str) -> Result<()> {
        let deliveries = Deliveries(self.call);
        // Nobody writes here, and the user has a carrier on which people do. So this one is
        // mistyped, and its notice has reached nobody.
        if let Some(real) = claim.proven_other.filter(|_| !claim.may_move && carrier != UNNAMED)
            && !deliveries.is_proven(carrier)?
        {
            return self.update_claim(contact.id, |it| {
                (it.carrier, it.proven_other) = (Some(real), None);
                it.wait.forget_notices();
                it.must_tell_again = true;
            });
        }
        let has_moved = claim.carrier.as_deref().is_some_and(|its| its != carrier);
        // An older store did not record who took the notice.
        let is_adopted = claim.carrier.is_none() && claim.wait.has_told_all();
        if is_adopted || claim.may_move || claim.unread_since.is_some() {
            self.records.update_in_place(contact.id.address(), |it: &mut Claim| {
                (it.carrier, it.may_move) = (Some(carrier.into()), false);
                (it.unread_since, it.proven_other) = (None, None);
            })?;
        }
        let delivery = deliveries.get()?;
        if has_moved || claim.must_tell_again || (is_adopted && carrier != UNNAMED) {
            self.restart_wait(contact)
        } else if delivery
            .may_have_lost_mail(claim.unread_since.or(delivery.last_good_sync), self.now)
        {
            self.doubt_wait(contact, Doubt::Absence)
        } else {
            Ok(())
        }
    }
}
