//! Linking cards to contacts, whichever side starts.

use super::{Roles, addresses, cards, removal, strangers};
use crate::protocol::book::cards::roster::Change;
use crate::protocol::book::contacts::ContactRecord;
use crate::protocol::wire::card::CardFields;
use crate::protocol::wire::message::Received;
use crate::{CardId, ContactId, Error, NewContact, Rejection, Result};

pub(super) fn is_own(roles: &Roles<'_>, card: &CardFields) -> bool {
    card.public_key == roles.call.own_card.public_key
}

/// The removed contact who had this card, unless someone else claims it.
pub(super) fn removed_owner(roles: &Roles<'_>, card: CardId) -> Result<Option<ContactRecord>> {
    match roles.contacts.card_owner(card)? {
        Some(owner) if roles.disputes.open(card)?.is_none() => roles.removed.get(owner),
        _ => Ok(None),
    }
}

pub(crate) fn add_contact(roles: &Roles<'_>, new: &NewContact) -> Result<ContactId> {
    let mut known = roles.contacts.by_reference(&new.reference)?;
    let Some(card) = &new.card else { return roles.contacts.enter(known, new) };
    match removed_owner(roles, card.id())? {
        Some(removed) if known.is_none() => known = Some(removal::active(roles, removed.id)?.id),
        None if roles.contacts.card_owner(card.id())?.is_some() => return Err(Error::CardInUse),
        _ => {}
    }
    let id = roles.contacts.enter(known, new)?;
    if roles.contacts.card_owner(card.id())? != Some(id) {
        link(roles, id, &card.0)?;
    }
    addresses::take_hint(roles, card)?;
    Ok(id)
}

/// A contact's first card is taken as given. Any later one is a claim to be confirmed.
pub(crate) fn link(roles: &Roles<'_>, id: ContactId, card: &CardFields) -> Result<()> {
    let contact = removal::active(roles, id)?;
    if is_own(roles, card) {
        return Err(Error::OwnCard);
    }
    let mut absorbed = removed_owner(roles, card.id())?;
    let is_nobodys = roles.contacts.card_owner(card.id())?.is_none();
    // The contact's entry came back without her cards, and this one must not pass for her first.
    if is_nobodys && contact.cards().is_empty() && !contact.reference.is_empty() {
        absorbed =
            roles.removed.contacts()?.into_iter().find(|it| it.reference == contact.reference);
        if let Some(removed) = &absorbed {
            cards::apply(roles, Change::Absorb { into: id, removed: removed.id })?;
        }
    }
    cards::apply(roles, Change::Link(id, roles.contacts.link_now(card)?))?;
    absorbed.map_or(Ok(()), |removed| removal::inherit_disputes(roles, removed.id, id))
}

/// A card that is no contact's has asked.
pub(super) fn introduce(roles: &Roles<'_>, ask: Received) -> Result<()> {
    let Received { sender, version, message, greeting, statement, .. } = ask;
    if is_own(roles, &sender) || roles.contacts.is_refused(sender.id())? {
        return Err(Rejection::NotApproved.into());
    }
    // Someone whom the user has removed is not asking to come back.
    if message.is_probe() && roles.conversations.was_linked(sender.id())? {
        return Err(Rejection::Stranger.into());
    }
    strangers::make_room_for(roles, &sender)?;
    let (card, greeting) = (sender.id(), greeting.map(|greeting| (message.counter, greeting)));
    roles.introductions.add(sender, version, greeting)?;
    roles.introductions.note_whereabouts(card, statement, addresses::former_source(roles)?)
}

/// Says whose a disputed card is. It goes to the winner with its packets, which approves nothing.
pub(crate) fn settle_dispute(roles: &Roles<'_>, card: CardId, winner: ContactId) -> Result<()> {
    roles.disputes.open(card)?.ok_or(Error::UnknownDispute)?;
    removal::active(roles, winner)?;
    cards::apply(roles, Change::Settle(card, winner))
}
