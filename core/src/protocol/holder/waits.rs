//! The wait of a remote confirmation, and what the old phone and the new one are told of a claim.

use serde::{Deserialize, Serialize};

use super::Holder;
use crate::protocol::book::cards::linked::LinkedCard;
use crate::protocol::book::cards::wait::Wait;
use crate::protocol::book::contacts::ContactRecord;
use crate::protocol::book::conversations::Conversations;
use crate::protocol::book::servers::directory::Directory;
use crate::protocol::wire::message::{Body, ClaimNews};
use crate::store::record;
use crate::time::{DAY, MINUTE};
use crate::{ContactId, Result, Timestamp};

/// The new phone is told again if the end of its wait shifts by more than this.
const NOTICEABLE_SHIFT: u64 = 10 * MINUTE;

/// How long a remote confirmation waits, in seconds.
#[derive(Serialize, Deserialize)]
struct ReleaseDelay(u32);
record!(singleton ReleaseDelay, ReleaseDelay, 8);

/// Why an objection may have been missed, so that a wait starts over.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Doubt {
    /// A contact says that this file was put back from a copy, which any of them can.
    Rollback,
    /// The mailbox went unread for longer than the carrier keeps a message.
    Absence,
    /// The host has changed its carrier, and left the old mailbox behind.
    NewCarrier,
    /// The old copy of this device may have acknowledged an objection since the export.
    Move,
    /// The store has lost a row, the mailbox was denied, or the carrier has left messages out.
    LostMail,
}

impl Doubt {
    /// These can recur without end, and no wait would then be over.
    fn counts_once(self) -> bool {
        matches!(self, Self::Rollback | Self::Absence | Self::NewCarrier)
    }
}

/// How far a contact's claimant has come. Its row falls due when the wait is over.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Claim {
    pub(super) wait: Wait,
    pub(super) release_at: Option<Timestamp>,
    /// The user's own delay when the wait was timed. A later one is for later confirmations.
    delay: u32,
    restarted_for: Vec<Doubt>,
    /// The end of the wait, as the claimant was last told it.
    announced: Option<Timestamp>,
    /// The carrier that first took the notice. No other starts or ends the wait.
    pub(super) carrier: Option<String>,
    /// The notice was due on that carrier, and has left through another.
    pub(super) must_tell_again: bool,
    /// That carrier has been given up.
    pub(super) may_move: bool,
    /// When it was last read, if only others have been since.
    pub(super) unread_since: Option<Timestamp>,
    /// One of those others, through which mail is known to come.
    pub(super) proven_other: Option<String>,
    /// A notice has been tried, and has not got to where it counts.
    pub(super) is_notice_stuck: bool,
}
record!(Claim, Claim, 64);

impl Claim {
    /// The carrier without which a confirmed claim gets no further, while the host uses others.
    pub(super) fn held_up_by(&self, now: Timestamp) -> Option<String> {
        let is_stuck = self.wait.is_confirmed() && self.release_at.is_none_or(|at| at <= now);
        self.carrier.clone().filter(|_| is_stuck && self.unread_since.is_some() && !self.may_move)
    }
}

impl Holder<'_> {
    pub(crate) fn create_missing(&self) -> Result<()> {
        self.records.save_if_missing(&ReleaseDelay(DAY as u32)).map(drop)
    }

    pub(crate) fn release_delay(&self) -> Result<u32> {
        Ok(self.records.load::<ReleaseDelay>()?.0)
    }

    pub(crate) fn set_release_delay(&self, seconds: u32) -> Result<()> {
        self.records.save(&ReleaseDelay(seconds))
    }

    /// The longest that the user or any phone that is told has asked for.
    pub(super) fn length_of_wait(&self, contact: ContactId, claim: &Claim) -> Result<u32> {
        let (start, mut longest) = match claim.wait.starts_at() {
            Some(start) => (start, claim.delay),
            None => (self.now, self.release_delay()?),
        };
        for phone in self.contacts.find(contact)?.iter().flat_map(|it| it.cards().phones_to_tell())
        {
            longest = longest.max(Directory(self.call).of(phone.id())?.wait_from(start));
        }
        Ok(longest)
    }

    /// One of the contact's old phones has asked for a longer wait.
    pub(crate) fn lengthen_wait(&self, contact: ContactId) -> Result<()> {
        self.update_running_claim(contact, |_| {})
    }

    pub(super) fn claim(&self, contact: ContactId) -> Result<Claim> {
        self.records.get_or_default(contact.address())
    }

    pub(crate) fn has_confirmed_claim(&self, contact: ContactId) -> Result<bool> {
        Ok(self.claim(contact)?.wait.is_confirmed())
    }

    pub(super) fn update_claim(
        &self,
        contact: ContactId,
        change: impl FnOnce(&mut Claim),
    ) -> Result<()> {
        let delay = self.release_delay()?;
        self.update_running_claim(contact, |claim| {
            claim.delay = delay;
            change(claim);
        })
    }

    /// For a change that starts no wait, and so keeps the delay of one that runs.
    pub(super) fn update_running_claim(
        &self,
        contact: ContactId,
        change: impl FnOnce(&mut Claim),
    ) -> Result<()> {
        let mut claim = self.claim(contact)?;
        change(&mut claim);
        claim.release_at = claim.wait.ends_at(self.length_of_wait(contact, &claim)?);
        self.records.put_due(contact.address(), &claim, claim.release_at)?;
        let has_shifted = match (self.expected_release(contact, &claim)?, claim.announced) {
            (Some(expected), Some(announced)) => {
                expected.0.abs_diff(announced.0) > NOTICEABLE_SHIFT
            }
            (expected, announced) => expected != announced,
        };
        if has_shifted { self.inform_claimant(contact) } else { Ok(()) }
    }

    /// Tells a claimant of version 2 where it stands, and runs the exchange for the call code.
    pub(crate) fn inform_claimant(&self, id: ContactId) -> Result<()> {
        let contact = self.contacts.get(id)?;
        let Some(card) = contact.cards().claimant().map(|linked| &linked.card) else {
            return Ok(());
        };
        if !Conversations(self.call).has_stated_version_2(card.id())? {
            return Ok(());
        }
        let is_objected = contact.cards().is_claim_objected(&self.contacts.verdicts(&contact)?);
        let releases_at = self.expected_release(id, &self.claim(id)?)?.filter(|_| !is_objected);
        self.records.update_in_place(id.address(), |it: &mut Claim| it.announced = releases_at)?;
        let exchange = self.open_exchange(card.id())?;
        self.outbox.send(card, Body::Claim(ClaimNews { exchange, releases_at }))
    }

    /// A notice that has yet to leave usually does so within the same sync. For one that is stuck,
    /// no time is promised.
    fn expected_release(&self, contact: ContactId, claim: &Claim) -> Result<Option<Timestamp>> {
        let soonest = self.now.after(self.length_of_wait(contact, claim)?.into());
        let expected = claim.release_at.or((!claim.is_notice_stuck).then_some(soonest));
        Ok(expected.filter(|_| claim.wait.is_confirmed()))
    }

    /// Tells the old phones of the claim afresh, and lets any wait start from there.
    pub(crate) fn restart_wait(&self, contact: &ContactRecord) -> Result<()> {
        let Some(claimant) = contact.cards().claimant() else { return Ok(()) };
        self.tell_old_phones(contact, claimant, false)?;
        self.update_claim(contact.id, |claim| {
            claim.wait.forget_notices();
            (claim.must_tell_again, claim.is_notice_stuck) = (false, false);
        })
    }

    /// Does to every wait what this doubt calls for.
    pub(crate) fn on_doubt(&self, doubt: Doubt) -> Result<()> {
        let mut claimed =
            self.contacts.all()?.into_iter().filter(|it| it.cards().claimant().is_some());
        claimed.try_for_each(|contact| self.doubt_wait(&contact, doubt))?;
        if matches!(doubt, Doubt::NewCarrier | Doubt::Move) {
            // Each wait goes to the next carrier that is read.
            for at in self.records.addresses::<Claim>()? {
                self.records.update_in_place(at, |claim: &mut Claim| claim.may_move = true)?;
            }
        }
        Ok(())
    }

    pub(super) fn doubt_wait(&self, contact: &ContactRecord, doubt: Doubt) -> Result<()> {
        if doubt.counts_once() {
            let claim = self.claim(contact.id)?;
            let is_moot = doubt != Doubt::Rollback && claim.release_at.is_none();
            if is_moot || claim.restarted_for.contains(&doubt) {
                return Ok(());
            }
            self.update_claim(contact.id, |claim| claim.restarted_for.push(doubt))?;
        }
        self.restart_wait(contact)
    }

    pub(crate) fn tell_old_phones(
        &self,
        contact: &ContactRecord,
        claimant: &LinkedCard,
        reported: bool,
    ) -> Result<()> {
        let notice = Body::Notice { claimant: claimant.card.clone(), reported };
        // If this file is an old copy, the objection would go to a server that it has never heard of.
        Directory(self.call).renew_statement()?;
        // After a report, the last of those who were told has become the claimant.
        let next = contact.cards().claimant().filter(|_| reported);
        let mut phones = contact.cards().phones_to_tell().chain(next);
        phones.try_for_each(|old| self.outbox.send(&old.card, notice.clone()))
    }

    pub(crate) fn next_wake(&self) -> Result<Option<Timestamp>> {
        self.records.next_due::<Claim>()
    }
}
