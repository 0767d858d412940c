//! Following the host's address book or directory.

use std::collections::HashSet;

use super::{Roles, addresses, cards, pairing, removal};
use crate::limits::MAX_CONTACTS;
use crate::protocol::book::cards::roster::Change;
use crate::protocol::book::contacts::ContactRecord;
use crate::protocol::book::matching::{Extent, Listing, match_listings};
use crate::protocol::book::names::Name;
use crate::protocol::wire::card::CardFields;
use crate::recommend::Preference;
use crate::{CardId, ContactId, Error, Event, NewContact, Result};

/// Returns each listing's contact.
pub(crate) fn import(
    roles: &Roles<'_>,
    listings: &[Listing<'_>],
    extent: Extent,
) -> Result<Vec<ContactId>> {
    if listings.len() > MAX_CONTACTS {
        return Err(Error::TooManyContacts);
    }
    let (contacts, mut claimed) = (roles.contacts.all()?, Vec::new());
    for dispute in roles.disputes.all()? {
        let claimants = dispute.rivals.iter().chain(&dispute.overruled);
        claimed.extend(claimants.map(|&contact| (dispute.card.id(), contact)));
    }
    let matches = match_listings(listings, &contacts, &claimed, extent);
    if extent == Extent::Whole && !listings.is_empty() {
        drop_stale_entries(roles, listings, &contacts, &matches, &claimed)?;
    }
    // References move first, so that no entry finds a contact under one that she is losing.
    for (Listing { entry, .. }, &known) in
        listings.iter().zip(&matches).filter(|(_, known)| known.is_some())
    {
        if let Some(loser) =
            roles.contacts.by_reference(&entry.reference)?.filter(|&it| Some(it) != known)
        {
            roles.contacts.update(loser, |contact| contact.reference.clear())?;
        }
        roles.contacts.enter(known, entry)?;
    }
    let import = |(Listing { entry, .. }, known): (&Listing<'_>, Option<ContactId>)| {
        let id =
            known.map_or_else(|| roles.contacts.enter(find_again(roles, entry)?, entry), Ok)?;
        if let Some(card) = &entry.card {
            offer_card(roles, id, &card.0)?;
            addresses::take_listed_hint(roles, id, card)?;
        }
        Ok(id)
    };
    listings.iter().zip(matches).map(import).collect()
}

/// Drops those who were only ever an entry, which is gone or now belongs to someone with a card.
fn drop_stale_entries(
    roles: &Roles<'_>,
    listings: &[Listing<'_>],
    contacts: &[ContactRecord],
    matches: &[Option<ContactId>],
    claimed: &[(CardId, ContactId)],
) -> Result<()> {
    let kept: HashSet<ContactId> =
        matches.iter().flatten().chain(claimed.iter().map(|(_, id)| id)).copied().collect();
    for contact in contacts
        .iter()
        .filter(|it| it.cards().is_empty() && !it.reference.is_empty() && !kept.contains(&it.id))
    {
        let mut pairs = listings.iter().zip(matches);
        match pairs.find(|(listing, _)| listing.entry.reference == contact.reference) {
            Some((_, &Some(heir))) => drop(removal::merge(roles, heir, contact.id)?),
            // The user's word on her stands, in case the entry comes back.
            None if contact.preference == Preference::Automatic => {
                cards::apply(roles, Change::Remove(contact.id))?
            }
            _ => {}
        }
    }
    Ok(())
}

/// For an entry that repeats an earlier one of the same import, or names a removed contact's card.
fn find_again(roles: &Roles<'_>, entry: &NewContact) -> Result<Option<ContactId>> {
    let known = roles.contacts.by_reference(&entry.reference)?;
    let Some(card) = entry.card.as_ref().filter(|_| known.is_none()) else { return Ok(known) };
    let is_named =
        |contact: &ContactRecord| Name::of(&contact.name).agrees_with(&Name::of(&entry.name));
    if let Some(removed) = pairing::removed_owner(roles, card.id())?.filter(is_named)
        && !roles.contacts.is_refused(card.id())?
    {
        return Ok(Some(removal::active(roles, removed.id)?.id));
    }
    let is_same = |it: &ContactRecord| {
        is_named(it) && (entry.reference.is_empty() || it.reference.is_empty())
    };
    Ok(roles.contacts.by_card(card.id())?.filter(is_same).map(|contact| contact.id))
}

/// A directory may repeat itself, so a card that is the contact's, refused or our own is passed
/// over. It may also be stale, so it never displaces a card that the user has confirmed. And it may
/// lie, so it never takes a card from another contact.
fn offer_card(roles: &Roles<'_>, id: ContactId, card: &CardFields) -> Result<()> {
    if pairing::is_own(roles, card) {
        return Ok(());
    }
    let contact = roles.contacts.get(id)?;
    let is_her_former_self = |removed: ContactRecord| {
        (!removed.reference.is_empty() && removed.reference == contact.reference)
            || Name::of(&removed.name).agrees_with(&Name::of(&contact.name))
    };
    match roles.contacts.card_owner(card.id())? {
        Some(owner) if owner == id => return Ok(()),
        Some(_) if pairing::removed_owner(roles, card.id())?.is_some_and(is_her_former_self) => {
            // With a card of her own she is past that one, and only the user merges the two.
            let is_wanted = contact.cards().is_empty() && !roles.contacts.is_refused(card.id())?;
            return if is_wanted { pairing::link(roles, id, card) } else { Ok(()) };
        }
        Some(_) => {
            let is_new = roles.disputes.add_rival(card, id)?;
            return if is_new { cards::apply(roles, Change::Dispute(card.id())) } else { Ok(()) };
        }
        None if roles.contacts.is_refused(card.id())?
            || roles.holder.has_confirmed_claim(id)? =>
        {
            return Ok(());
        }
        None => {}
    }
    pairing::link(roles, id, card)?;
    match roles.contacts.get(id)?.cards().claimant() {
        Some(claimant) => roles.events.raise(Event::RequestWaiting(claimant.card.id())),
        None => Ok(()),
    }
}
