//! The holder's part of the status: cards that wait for the user's answer.

use std::collections::BTreeSet;

use super::Holder;
use super::codes::CodeEntry;
use crate::protocol::book::cards::linked::LinkedCard;
use crate::protocol::book::contacts::ContactRecord;
use crate::protocol::book::introductions::{Introduction, Introductions};
use crate::protocol::book::names::Name;
use crate::protocol::book::namesakes::Namesakes;
use crate::protocol::wire::card::CardFields;
use crate::{Card, ContactId, Result, ServerTrouble, Timestamp};

/// A card that waits for the user's answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// The card. Its name is only what its maker typed.
    pub card: Card,
    /// The contact it is linked to; for an unlinked card, one whose name or number it bears.
    pub contact: Option<ContactId>,
    /// The digits that the other phone must show too.
    pub safety_code: String,
    /// When it arrived or was linked.
    pub since: Timestamp,
    /// What it waits for.
    pub state: RequestState,
    /// The names on the cards whose packets an approval sends to this one. Always show them.
    pub releases: Vec<String>,
    /// Whether one of those names is not the contact's, so that the packets may be someone else's.
    pub releases_other_name: bool,
    /// The contacts whose phones say that this card is not theirs.
    pub objected_by: Vec<ContactId>,
    /// The card was approved before the objection came. Confirm it in person, or
    /// [drop](crate::Device::drop_device) it.
    pub is_approved: bool,
    /// For an unlinked card, a removed contact of the same name. Linking to her restores her.
    pub removed_contact: Option<ContactId>,
    /// Which code the user should type for [`approve_with_code`](crate::Device::approve_with_code).
    pub code_entry: CodeEntry,
    /// The carrier that took the notice, if the wait is held up because only others are being read.
    /// It is empty if the host gave that one no name.
    pub held_up_by: Option<String>,
    /// For how many seconds a remote confirmation waits: the longer of the user's own delay and
    /// the wait that the contact has asked for. It is zero unless the card claims to be a contact.
    pub wait: u32,
    /// The server that keeps the old phone from being told, so that no wait can start. A
    /// confirmation in person still works.
    pub notice_trouble: Option<ServerTrouble>,
}

/// What a request waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RequestState {
    /// To be added as a new contact, linked to a known one, or refused.
    Unlinked,
    /// To be approved, refused or reported.
    Unconfirmed,
    /// For the old phone's time to object to run out; `None` until its notice has been sent.
    Waiting(Option<Timestamp>),
    /// For a confirmation in person, because the old phone has objected.
    Objected,
    /// For one of the contact's earlier devices to be dropped.
    NeedsRoom,
}

impl Holder<'_> {
    pub(crate) fn requests(
        &self,
        contacts: &[ContactRecord],
        removed: &[ContactRecord],
        namesakes: &Namesakes<'_>,
    ) -> Result<Vec<Request>> {
        let mut requests = Vec::new();
        for contact in contacts {
            requests.extend(self.claim_request(contact)?);
            if let [earlier @ .., current] = contact.cards().approved()
                && !earlier.is_empty()
                && contact.cards().has_late_objection(&self.contacts.verdicts(contact)?)
            {
                let request =
                    self.linked_request(contact, current, earlier.iter(), RequestState::Objected);
                requests.push(Request { is_approved: true, ..request });
            }
        }
        let mut objectors: Vec<&ContactRecord> = contacts.iter().chain(removed).collect();
        objectors.retain(|it| !it.cards().objections().is_empty());
        for Introduction { card, since, .. } in Introductions(self.call).all()? {
            let (id, likeliest) = (card.id(), namesakes.of(&card).next());
            let objectors = objectors.iter().filter(|it| it.cards().objections().contains(&id));
            requests.push(Request {
                contact: namesakes.of(&card).find(|it| !it.is_removed).map(|it| it.contact.id),
                removed_contact: likeliest.filter(|it| it.is_removed).map(|it| it.contact.id),
                objected_by: objectors.map(|contact| contact.id).collect(),
                ..self.unlinked_request(card, since)
            });
        }
        requests.sort_by_key(|request| (request.since, request.card.id()));
        Ok(requests)
    }

    fn claim_request(&self, contact: &ContactRecord) -> Result<Option<Request>> {
        let cards = contact.cards();
        let Some((claimant, carried)) = cards.claim().split_last() else { return Ok(None) };
        let claim = self.claim(contact.id)?;
        let state = match claim.wait.is_confirmed() {
            _ if !cards.has_room() => RequestState::NeedsRoom,
            _ if cards.is_claim_objected(&self.contacts.verdicts(contact)?) => {
                RequestState::Objected
            }
            true => RequestState::Waiting(claim.release_at),
            false => RequestState::Unconfirmed,
        };
        let earlier = cards.approved().iter().chain(carried);
        let code_entry = self.code_entry(claimant.card.id())?;
        let held_up_by =
            claim.held_up_by(self.now).filter(|_| matches!(state, RequestState::Waiting(_)));
        Ok(Some(Request {
            code_entry,
            held_up_by,
            wait: self.length_of_wait(contact.id, &claim)?,
            ..self.linked_request(contact, claimant, earlier, state)
        }))
    }

    fn linked_request<'c>(
        &self,
        contact: &ContactRecord,
        linked: &LinkedCard,
        earlier: impl Iterator<Item = &'c LinkedCard>,
        state: RequestState,
    ) -> Request {
        let releases: BTreeSet<String> = earlier.map(|linked| linked.card.name.clone()).collect();
        let name = Name::of(&contact.name);
        Request {
            contact: Some(contact.id),
            state,
            releases_other_name: releases.iter().any(|other| !Name::of(other).agrees_with(&name)),
            releases: releases.into_iter().collect(),
            objected_by: (state == RequestState::Objected)
                .then_some(contact.id)
                .into_iter()
                .collect(),
            ..self.unlinked_request(linked.card.clone(), linked.linked_at)
        }
    }

    fn unlinked_request(&self, card: CardFields, since: Timestamp) -> Request {
        Request {
            safety_code: self.call.own_card.id().safety_code(card.id()),
            card: Card::of(card),
            contact: None,
            since,
            state: RequestState::Unlinked,
            releases: Vec::new(),
            releases_other_name: false,
            objected_by: Vec::new(),
            is_approved: false,
            removed_contact: None,
            code_entry: CodeEntry::Long,
            held_up_by: None,
            wait: 0,
            notice_trouble: None,
        }
    }
}
