//! Notices, and some answers, from phones that are no contact's current card.

use super::{Roles, addresses, moving};
use crate::Result;
use crate::protocol::wire::message::{Body, Extra, Message, Outcome, Received, Subject};

/// Returns false, and does nothing, unless the message is such a one from a former holder.
pub(super) fn from_former_holder(roles: &Roles<'_>, received: &Received) -> Result<bool> {
    let Received { sender, message: Message { counter, body, .. }, .. } = received;
    let (card, subject) = (sender.id(), body.subject());
    let is_listened_to = || roles.owner.former.has(card);
    match body {
        Body::Notice { claimant, reported } if is_listened_to()? => {
            roles.owner.alerts.on_former_holders_notice(sender, *counter, claimant, *reported)?;
            if !moving::is_retired(roles)? {
                roles.outbox.answer(
                    sender,
                    (*counter, subject),
                    Outcome::Done,
                    Extra::default(),
                )?;
            }
        }
        Body::Answer { subject: Subject::Objection(claimant), outcome } if is_listened_to()? => {
            if addresses::take_answered(roles, card, (*counter, subject))?.is_some()
                && matches!(outcome, Outcome::Replaced)
            {
                roles.owner.alerts.on_overridden_by_former_holder(card, *claimant)?;
            }
        }
        // The offer has told a removed contact where this device reads now.
        Body::Answer { subject: Subject::Offer, .. }
            if is_listened_to()? && roles.contacts.by_card(card)?.is_none() =>
        {
            if addresses::take_answered(roles, card, (*counter, subject))?.is_some() {
                roles.conversations.note_heard(card, received.version)?;
            }
        }
        _ => return Ok(false),
    }
    Ok(true)
}
