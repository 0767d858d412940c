//! Deciding who may say what, and handing each message to its role.

use super::{
    Roles, addresses, agreement, cards, consequences, moving, pairing, recovery, warnings,
};
use crate::protocol::book::cards::roster::Change;
use crate::protocol::book::contacts::ContactRecord;
use crate::protocol::holder::codes::CodeProgress;
use crate::protocol::holder::custody::UpkeepRequest;
use crate::protocol::holder::holdings::GenerationReport;
use crate::protocol::owner::answers::Reply;
use crate::protocol::wire::agreement::KemKeyPair;
use crate::protocol::wire::card::CardId;
use crate::protocol::wire::message::{
    Body, Extra, Message, Outcome, Received, Subject, counter_order,
};
use crate::{Error, Rejection, Result};

/// What became of one message of a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum Receipt {
    /// It was handled.
    Accepted,
    /// It was dropped.
    Rejected(Rejection),
    /// Another copy of this device needs it too, after a move. A carrier that deletes what has
    /// been read must leave it.
    LeaveInPlace,
}

/// A rejection comes before anything is written but what the sender says of itself.
pub(super) fn receive(
    roles: &Roles<'_>,
    own_keys: &KemKeyPair,
    received: Received,
) -> Result<Receipt> {
    if received.sender == *roles.call.own_card
        && let Some(receipt) = receive_own(roles, &received.message.body)?
    {
        return Ok(receipt);
    }
    // Also in a retired copy, and from a removed contact, since an objection must find her.
    addresses::on_message(roles, &received)?;
    if !moving::is_retired(roles)? {
        return dispatch(roles, own_keys, received).map(|()| Receipt::Accepted);
    }
    match overhear(roles, received) {
        Ok(()) | Err(Error::Rejected(_)) => Ok(Receipt::LeaveInPlace),
        Err(other) => Err(other),
    }
}

/// Only this device's key can seal a message from it, so no contact can forge an announcement.
fn receive_own(roles: &Roles<'_>, body: &Body) -> Result<Option<Receipt>> {
    let Body::Moved(announcement) = body else { return Ok(None) };
    let is_needed = moving::on_announcement(roles, **announcement)?;
    Ok(Some(if is_needed { Receipt::LeaveInPlace } else { Receipt::Accepted }))
}

/// A retired copy answers nothing. It only follows who claims to be its user.
fn overhear(roles: &Roles<'_>, received: Received) -> Result<()> {
    if warnings::from_former_holder(roles, &received)? {
        return Ok(());
    }
    let (Message { counter, body, .. }, card) = (received.message, received.sender.id());
    let Some(contact) =
        roles.contacts.by_card(card)?.filter(|contact| contact.cards().is_current(card))
    else {
        return Ok(());
    };
    match body {
        Body::Notice { claimant, reported } => {
            roles.owner.alerts.on_notice(&contact, counter, claimant, reported)
        }
        Body::Answer { subject: subject @ Subject::Objection(_), outcome } => {
            on_answer(roles, &contact, card, (counter, subject), Reply { outcome, extra: None })
        }
        _ => Ok(()),
    }
}

/// Takes note of what any message of a linked card shows: that it is there, and what it speaks.
fn hear(roles: &Roles<'_>, contact: &ContactRecord, received: &Received) -> Result<()> {
    let (sender, card) = (&received.sender, received.sender.id());
    let heard = roles.conversations.note_heard(card, received.version)?;
    if roles.outbox.unanswered(card, Subject::Probe)?.is_some() {
        roles.outbox.cancel(card, Subject::Probe)?;
        roles.outbox.wake(Some(card))?;
    }
    if heard.is_back {
        roles.outbox.resend_to(card)?;
    }
    if let Some(greeting) = &received.greeting {
        agreement::note_greeting(roles, sender, received.message.counter, greeting)?;
    }
    if !roles.conversations.has_stated_version_2(card)? {
        // It was made for a forgery, and version 1 would never answer it.
        roles.outbox.cancel(card, Subject::Offer)?;
    } else if (heard.has_new_version || received.greeting.is_some())
        && contact.cards().is_current(card)
    {
        agreement::ensure_key(roles, sender)?;
    }
    if heard.has_new_version {
        roles.outbox.wake(Some(card))?;
        roles.owner.protection.review_channel(contact)?;
        addresses::on_new_version(roles, sender)?;
    }
    // A claim that began under version 1 has had its ask, and without a greeting.
    let has_news = heard.has_new_version || received.greeting.is_some();
    if has_news
        && contact.cards().is_claimed_by(card)
        && roles.conversations.has_stated_version_2(card)?
        && roles.conversations.newest_ask(card)?.is_some()
    {
        match roles.holder.code_progress(card)? {
            CodeProgress::NoCommitment => drop(agreement::offer(roles, sender)?),
            CodeProgress::Committed => roles.holder.inform_claimant(contact.id)?,
            CodeProgress::Begun => {}
        }
    }
    Ok(())
}

fn dispatch(roles: &Roles<'_>, own_keys: &KemKeyPair, received: Received) -> Result<()> {
    if warnings::from_former_holder(roles, &received)? {
        return Ok(());
    }
    let card = received.sender.id();
    let Some(contact) = &roles.contacts.by_card(card)? else {
        return match received.message.body {
            Body::Ask => pairing::introduce(roles, received),
            _ => Err(Rejection::Stranger.into()),
        };
    };
    hear(roles, contact, &received)?;
    let Received { sender, version, message, is_post_quantum, .. } = received;
    let Message { counter, body, extra } = message;
    let cards = contact.cards();
    if matches!(body, Body::Deposit { .. } | Body::Challenge { .. } | Body::Release(_)) {
        roles.recoverer.on_approval(card, counter)?;
    }
    let may_say_it = match body {
        Body::Ask | Body::Answer { .. } | Body::Agreement { .. } | Body::Offer { .. } => true,
        // Two people who both have new phones are each other's claimants.
        Body::Claim(_) => true,
        Body::Objection { .. } => !cards.is_claimed_by(card),
        _ => cards.is_approved(card),
    };
    if !may_say_it {
        return Err(Rejection::NotApproved.into());
    }
    let subject = body.subject();
    let upkeep = |newest, keep, request| {
        roles.holder.on_upkeep(
            contact,
            card,
            GenerationReport { counter, number: extra.number, newest, keep },
            request,
        )
    };
    let plainly = |outcome| Some((outcome, Extra::default()));
    let done = |()| plainly(Outcome::Done);
    let answer = match body {
        Body::Answer { outcome, .. } => {
            let reply = Reply { outcome, extra: (version > 1).then_some(extra) };
            return on_answer(roles, contact, card, (counter, subject), reply);
        }
        Body::Moved(_) => return Err(Rejection::Malformed.into()),
        Body::Ask => on_ask(roles, contact, card, counter).map(done)?,
        Body::Agreement { ciphertext } => {
            agreement::on_agreement(roles, own_keys, &sender, (counter, &ciphertext)).map(done)?
        }
        Body::Offer { newest_agreement } => {
            agreement::on_offer(roles, &sender, counter, newest_agreement)?.and_then(plainly)
        }
        Body::Claim(_) if !cards.is_current(card) && !cards.is_claimed_by(card) => done(()),
        Body::Claim(news) => {
            let nonce = roles.recoverer.on_claim_news(card, counter, news)?;
            plainly(nonce.map_or(Outcome::Done, Outcome::Revealed))
        }
        Body::Deposit { generation, keep, packet } => {
            upkeep(generation, keep, UpkeepRequest::Hold(packet))?
        }
        Body::Challenge { generation, keep, nonce } => {
            upkeep(generation, keep, UpkeepRequest::Prove(nonce))?
        }
        Body::Release(release) => {
            if !is_post_quantum {
                roles.recoverer.note_classical_return(contact.id)?;
            }
            roles.recoverer.on_release(contact.id, card, release, extra.is_pinned).map(done)?
        }
        // A phone that was replaced may be in a thief's hands.
        Body::Notice { .. } if !cards.is_current(card) => done(()),
        Body::Notice { claimant, reported } => {
            roles.owner.alerts.on_notice(contact, counter, claimant, reported).map(done)?
        }
        Body::Objection { claimant } => {
            let is_late = cards.successor_of(card).is_some_and(|it| it.id() == claimant);
            cards::apply(roles, Change::Objection { from: card, to: claimant })?;
            plainly(if is_late { Outcome::Replaced } else { Outcome::Done })
        }
    };
    match answer.and_then(|(outcome, extra)| Some((outcome.for_version(version)?, extra))) {
        Some((outcome, extra)) => roles.outbox.answer(&sender, (counter, subject), outcome, extra),
        None => Ok(()),
    }
}

/// The other side has just linked our card, so what it dropped before is worth resending.
fn on_ask(roles: &Roles<'_>, contact: &ContactRecord, card: CardId, counter: u64) -> Result<()> {
    let previous = roles.conversations.newest_ask(card)?;
    let is_stale =
        |newest| counter == 0 || (newest > 0 && counter_order(counter) <= counter_order(newest));
    if previous.is_some_and(is_stale) {
        return Ok(());
    }
    roles.conversations.note_ask(card, counter)?;
    roles.outbox.resend_to(card)?;
    consequences::carry_out_all(roles, contact.id, contact.cards().on_ask(card))?;
    if contact.cards().is_current(card) {
        roles.owner.answers.on_ask(contact, previous > Some(0))?;
    }
    Ok(())
}

fn on_answer(
    roles: &Roles<'_>,
    contact: &ContactRecord,
    card: CardId,
    (counter, subject): (u64, Subject),
    reply: Reply,
) -> Result<()> {
    let question = addresses::take_answered(roles, card, (counter, subject))?;
    let Some(question) = question else { return Ok(()) };
    match subject {
        Subject::Upkeep => {
            let is_rolled_back =
                roles.owner.answers.on_upkeep_answer(contact, card, &question.body, reply)?;
            if is_rolled_back { recovery::on_rollback(roles) } else { Ok(()) }
        }
        // Only a phone that has linked us answers, and its own question may be long answered.
        Subject::Ask if roles.conversations.newest_ask(card)?.is_none() => {
            on_ask(roles, contact, card, 0)
        }
        // The answer can overtake `mark_sent`, if the host died in between.
        Subject::Notice(claimant) => {
            roles.holder.on_notice_answered(card, claimant, roles.source.get().map(String::as_str))
        }
        Subject::Objection(claimant) => {
            roles.owner.answers.on_objection_answer(contact, claimant, &reply.outcome)
        }
        Subject::Agreement => roles.channels.acknowledge(card, counter),
        Subject::Claim => match reply.outcome {
            Outcome::Revealed(nonce) => roles.holder.on_reveal(card, nonce),
            _ => Ok(()),
        },
        Subject::Ask | Subject::Release(_) | Subject::Move | Subject::Offer | Subject::Probe => {
            Ok(())
        }
    }
}
