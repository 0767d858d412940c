//! Getting each direction of a pair its packet key, and a new one when a side has lost it.

use super::Roles;
use crate::protocol::wire::agreement::{Direction, KemKeyPair};
use crate::protocol::wire::card::CardFields;
use crate::protocol::wire::message::{Body, Greeting, Outcome, Subject, counter_at};
use crate::time::DAY;
use crate::{Error, Rejection, Result};

/// Keeps what a linked card has said about itself.
pub(super) fn note_greeting(
    roles: &Roles<'_>,
    card: &CardFields,
    counter: u64,
    greeting: &Greeting,
) -> Result<()> {
    roles.channels.note_kem_key(card.id(), &greeting.kem_key)?;
    roles.holder.note_commitment(card.id(), counter, greeting.commitment)
}

/// Sees to it that a card of version 2 has a key or is getting one. Returns whether that took a
/// new message.
pub(super) fn ensure_key(roles: &Roles<'_>, card: &CardFields) -> Result<bool> {
    let waits = |subject| Ok::<_, Error>(roles.outbox.unanswered(card.id(), subject)?.is_some());
    if let Some(sending) = roles.channels.sending_key(card.id())?
        && (sending.is_acknowledged || waits(Subject::Agreement)?)
    {
        return Ok(false);
    }
    if roles.channels.kem_key(card.id())?.is_some() {
        return agree(roles, card).map(|()| true);
    }
    offer(roles, card)
}

fn agree(roles: &Roles<'_>, card: &CardFields) -> Result<()> {
    let (id, failed) = (card.id(), || Error::Internal("a key could not be agreed"));
    let kem_key = roles.channels.kem_key(id)?.ok_or_else(failed)?;
    let way = Direction::new(roles.call.own_card.id(), id);
    let (key, ciphertext) =
        kem_key.encapsulate(way, &mut roles.call.random()).ok_or_else(failed)?;
    roles.outbox.send(card, Body::Agreement { ciphertext })?;
    let agreement = roles.outbox.unanswered(id, Subject::Agreement)?.ok_or_else(failed)?;
    roles.channels.set_sending_key(id, key, agreement.counter)?;
    roles.outbox.wake(Some(id))
}

/// Asks for the card's public key, and for a new agreement if ours is not its latest. Returns
/// false if that is being done.
pub(super) fn offer(roles: &Roles<'_>, card: &CardFields) -> Result<bool> {
    if roles.outbox.unanswered(card.id(), Subject::Offer)?.is_some() {
        return Ok(false);
    }
    let time = roles.channels.reserve_offer(card.id())?;
    roles.outbox.send_from(time, card, Body::OFFER).map(|()| true)
}

/// The key of one with an older counter is ignored, or a replay could push out the key in use. It is
/// answered all the same, since a second copy of the card would resend it for ever.
pub(super) fn on_agreement(
    roles: &Roles<'_>,
    own_keys: &KemKeyPair,
    card: &CardFields,
    (counter, ciphertext): (u64, &[u8]),
) -> Result<()> {
    let newest = roles.channels.newest_agreement(card.id())?;
    if counter > newest {
        let way = Direction::new(card.id(), roles.call.own_card.id());
        let key = own_keys.decapsulate(way, ciphertext).ok_or(Rejection::Malformed)?;
        roles.channels.add_receiving_key(card.id(), key, counter)?;
    }
    Ok(())
}

/// No answer means "not now": the offer comes again.
pub(super) fn on_offer(
    roles: &Roles<'_>,
    card: &CardFields,
    counter: u64,
    newest_agreement: u64,
) -> Result<Option<Outcome>> {
    let id = card.id();
    if roles.channels.kem_key(id)?.is_none() {
        return Err(Rejection::Malformed.into());
    }
    // A counter from a clock that ran ahead must not make all later offers count as replays.
    let newest = roles.channels.newest_offer(id)?;
    let may_be_fresh = counter < newest && newest > counter_at(roles.call.now.after(DAY));
    if counter <= newest && !may_be_fresh {
        return Ok(Some(Outcome::Done));
    }
    let will_have_key = roles.channels.sending_key(id)?.is_some_and(|sending| {
        sending.counter == newest_agreement
            || (sending.counter > newest_agreement && !sending.is_acknowledged)
    });
    if (may_be_fresh || !will_have_key) && !roles.channels.reserve_renewal(id)? {
        return Ok(None);
    }
    if !will_have_key {
        // This file may be a copy from before a clock ran ahead.
        roles.conversations.skip_counters(id, newest_agreement)?;
        agree(roles, card)?;
    }
    roles.channels.note_offer(id, counter)?;
    // What it could not open is worth sending again.
    roles.outbox.resend_to(id)?;
    Ok(Some(Outcome::Done))
}
