//! Telling contacts where this device reads, and learning where they do.

use super::Roles;
use crate::protocol::book::contacts::ContactRecord;
use crate::protocol::wire::card::CardFields;
use crate::protocol::wire::message::{Body, Message, Received, Subject};
use crate::server_address::ServerAddress;
use crate::{Card, CardId, ContactId, Result};

/// A contact's cards that are still written to.
pub(super) fn live_cards(contact: &ContactRecord) -> impl Iterator<Item = &CardFields> {
    let cards = contact.cards();
    cards.phones_to_tell().chain(cards.claimant()).map(|linked| &linked.card)
}

/// Those of all contacts. A removed one may hold packets, and must be able to warn the user.
pub(super) fn all_live_cards(roles: &Roles<'_>) -> Result<Vec<CardFields>> {
    let everyone = roles.contacts.all()?.into_iter().chain(roles.removed.contacts()?);
    Ok(everyone.flat_map(|it| live_cards(&it).cloned().collect::<Vec<_>>()).collect())
}

/// An offer carries the statement, since a repeated ask has side effects. It is a new one, so that
/// no answer to an earlier statement can end it.
fn restate(roles: &Roles<'_>, card: &CardFields) -> Result<()> {
    roles.conversations.forget_silence(card.id())?;
    roles.outbox.send(card, Body::OFFER)
}

/// A card that has not spoken yet gets the statement with the ask that waits for it.
pub(super) fn restate_to_all(roles: &Roles<'_>) -> Result<()> {
    roles.directory.renew_statement()?;
    for card in all_live_cards(roles)? {
        match roles.conversations.version(card.id())? {
            0 => roles.outbox.resend_to(card.id())?,
            1 | 2 if roles.directory.of(card.id())?.hint.is_none() => {}
            _ => restate(roles, &card)?,
        }
    }
    Ok(())
}

/// The old copy may have stated another address since the export. A device that has never stated
/// one stays quiet after a move, as version 2 does, and leaves that to its heartbeats.
pub(super) fn on_import(roles: &Roles<'_>) -> Result<()> {
    if roles.directory.own()?.has_stated { restate_to_all(roles) } else { Ok(()) }
}

/// An earlier version has passed over every statement that it was sent.
pub(super) fn on_new_version(roles: &Roles<'_>, card: &CardFields) -> Result<()> {
    if roles.conversations.version(card.id())? >= 3 && roles.directory.own()?.has_stated {
        restate(roles, card)?;
    }
    Ok(())
}

/// Takes the address in the invitation of a card that the user has just linked.
pub(crate) fn take_hint(roles: &Roles<'_>, card: &Card) -> Result<()> {
    let (id, Some(hint)) = (card.id(), card.hint()) else { return Ok(()) };
    if roles.directory.of(id)?.address() == Some(hint) {
        return Ok(());
    }
    roles.directory.update(id, |known| known.hint = Some(hint.clone()))?;
    match roles.conversations.version(id)? {
        0 => roles.outbox.resend_to(id),
        _ if roles.directory.own()?.allows_others => restate(roles, &card.0),
        _ => Ok(()),
    }
}

/// A directory repeats itself and may be stale, so its address counts only for a card that does
/// not answer, and only once.
pub(super) fn take_listed_hint(roles: &Roles<'_>, contact: ContactId, card: &Card) -> Result<()> {
    let id = card.id();
    if card.hint().is_none() || roles.contacts.card_owner(id)? != Some(contact) {
        return Ok(());
    }
    let is_mute =
        roles.conversations.version(id)? == 0 || roles.conversations.is_unheard_for_weeks(id)?;
    if is_mute && roles.directory.of(id)?.hint.as_ref() != card.hint() {
        take_hint(roles, card)?;
    }
    Ok(())
}

/// The server on which this call's messages lay, if this device has left it. It may have been
/// given up since the fetch began.
pub(super) fn former_source(roles: &Roles<'_>) -> Result<Option<ServerAddress>> {
    let Some(source) = roles.source_server.get() else { return Ok(None) };
    Ok((roles.directory.own()?.present.as_ref() != Some(source)).then(|| source.clone()))
}

/// Takes note of where a known card reads, as far as its message shows that.
pub(super) fn on_message(roles: &Roles<'_>, received: &Received) -> Result<()> {
    let (card, now) = (received.sender.id(), roles.call.now);
    let shows_where = roles.source_server.get().is_some();
    if !(shows_where || received.statement.is_some())
        || !(roles.contacts.card_owner(card)?.is_some() || roles.owner.former.has(card)?)
    {
        return Ok(());
    }
    let (before, heard_on) = (roles.directory.of(card)?, former_source(roles)?);
    let after = roles.directory.update(card, |known| {
        if shows_where {
            known.note_heard_on(heard_on);
        }
        received.statement.as_ref().inspect(|it| known.take(it, now));
        known.clone()
    })?;
    let has_moved = after.address() != before.address();
    let is_longer = after.wait_from(now) > before.wait_from(now);
    if has_moved {
        roles.outbox.resend_to(card)?;
    }
    if has_moved || is_longer { review_wait(roles, card, has_moved) } else { Ok(()) }
}

/// An old phone that hears of a claim has moved, or wants more time.
fn review_wait(roles: &Roles<'_>, phone: CardId, has_moved: bool) -> Result<()> {
    let Some(contact) = roles.contacts.by_card(phone)? else { return Ok(()) };
    let is_told = contact.cards().phones_to_tell().any(|it| it.id() == phone);
    let Some(claimant) = contact.cards().claimant().filter(|_| is_told) else { return Ok(()) };
    if has_moved && !roles.holder.has_answered_notice(contact.id, phone)? {
        let home = roles.directory.own()?.present;
        let missed = home.map(|home| missed_by_notice(roles, &home, (phone, claimant.id())));
        // It may have left the server that took the notice before the notice got there.
        if missed.transpose()?.is_none_or(|servers| !servers.is_empty()) {
            return roles.holder.restart_wait(&contact);
        }
    }
    roles.holder.lengthen_wait(contact.id)
}

/// Takes out the question that an answer fits, if one waits. Such an answer is no replay, and so
/// shows more of where the card reads than any other message.
pub(super) fn take_answered(
    roles: &Roles<'_>,
    card: CardId,
    (counter, subject): (u64, Subject),
) -> Result<Option<Message>> {
    let known = roles.directory.of(card)?;
    let reads_elsewhere_too = match known.address() {
        Some(address)
            if known.setback(address).is_some() || !roles.directory.own()?.allows_others =>
        {
            !roles.outbox.takers(card, subject)?.contains(address)
        }
        _ => false,
    };
    let question = roles.outbox.take_answered(card, subject, counter)?;
    if question.is_some() {
        roles.directory.update(card, |known| {
            known.answers_anyway |= reads_elsewhere_too;
            known.hint.take_if(|_| subject == Subject::Offer);
            if roles.source_server.get().is_some() {
                known.note_answer();
            }
        })?;
    }
    Ok(question)
}

/// The servers that have yet to take the notice of `claimant` to `phone`, before it counts.
pub(super) fn missed_by_notice(
    roles: &Roles<'_>,
    home: &ServerAddress,
    (phone, claimant): (CardId, CardId),
) -> Result<Vec<ServerAddress>> {
    let own = roles.directory.own()?;
    let routes = roles.directory.routes((&own, home), phone)?;
    let takers = roles.outbox.takers(phone, Subject::Notice(claimant))?;
    Ok(routes.must_take_notice().into_iter().filter(|it| !takers.contains(it)).cloned().collect())
}
