//! Carrying out what follows from a change of cards.

use super::{Roles, agreement};
use crate::protocol::book::cards::consequence::Consequence;
use crate::protocol::book::cards::linked::LinkedCard;
use crate::protocol::wire::message::Body;
use crate::{CardId, ContactId, Event, Result};

pub(super) fn carry_out_all(roles: &Roles<'_>, id: ContactId, all: Vec<Consequence>) -> Result<()> {
    all.into_iter().try_for_each(|consequence| carry_out(roles, id, consequence))
}

pub(super) fn carry_out(roles: &Roles<'_>, id: ContactId, consequence: Consequence) -> Result<()> {
    let Roles { owner, holder, recoverer, outbox, .. } = roles;
    match consequence {
        Consequence::Linked(card) => on_linked(roles, id, &card),
        Consequence::TryAgain(card) => {
            roles.conversations.forget_silence(card)?;
            outbox.resend_to(card)
        }
        Consequence::StartOver => start_over(roles, id),
        Consequence::ReviewDeposit => match roles.contacts.get(id)? {
            // A refusal can lead here, and is not told the time that a deposit needs.
            contact if contact.cards().recipient().is_some() => owner.deposits.send_withheld_soon(),
            contact => owner.deposits.review_deposit(&contact),
        },
        Consequence::ReviewReleases => holder.review_releases(&roles.contacts.get(id)?),
        Consequence::StopSending(card) => {
            outbox.cancel_where(card, |_| true)?;
            owner.alerts.repeat_objections(card)
        }

        Consequence::ClaimChanged => holder.on_claim_changed(id),
        Consequence::Confirmed => holder.confirm_remotely(id),
        Consequence::ConfirmationVoid => holder.void_confirmation(id),
        Consequence::InformClaimant => holder.inform_claimant(id),
        Consequence::Approved { replaced } => holder.on_approval(id, replaced),
        Consequence::Objected(card) => {
            let is_listed =
                roles.contacts.get(id)?.cards().has(card) || roles.introductions.has(card)?;
            if is_listed { roles.events.raise(Event::Objected(card)) } else { Ok(()) }
        }
        Consequence::Reported(card) => {
            holder.tell_old_phones(&roles.contacts.get(id)?, &card, true)
        }
        Consequence::Displaced(card) => list_again(roles, card),
        Consequence::SetAside(linked) => {
            owner.former.add(&linked.card, roles.removed.keep_card(linked.clone())?)
        }
        Consequence::Erase(card) => {
            holder.erase_packets(card)?;
            roles.disputes.forget(card)
        }

        Consequence::KeepListening(linked) => {
            owner.former.add(&linked.card, id)?;
            owner.alerts.repeat_objections(linked.id())
        }
        Consequence::StopListening(card) => {
            outbox.forget(card)?;
            owner.former.forget(card)
        }
        Consequence::HearOut(card) => owner.former.hear_out(card),
        Consequence::Disowned(card) => disown(roles, id, card),
        Consequence::Reinstated(card) => owner.history.reinstate(id, card),
        Consequence::FellBack { card, keeps_seat } => {
            owner.deposits.on_fallback(id, card, keeps_seat)?;
            // A removal takes the seat by itself, and may fail for it.
            let is_in_book = roles.contacts.find(id)?.is_some();
            if is_in_book { owner.choices.on_fallback(id, keeps_seat) } else { Ok(()) }
        }
        Consequence::Left { heir } => {
            owner.deposits.on_removal(id)?;
            recoverer.on_removal(id)?;
            owner.choices.leave_out_of_plan(id, heir)
        }
        Consequence::Forgotten => owner.deposits.forget(id),
    }
}

fn on_linked(roles: &Roles<'_>, id: ContactId, linked: &LinkedCard) -> Result<()> {
    let introduction = roles.introductions.remove(linked.id())?;
    roles.conversations.open(linked.id(), introduction.is_some())?;
    roles.recoverer.want_again(id, linked.id())?;
    let Some(introduction) = introduction else { return Ok(()) };
    roles.conversations.note_heard(linked.id(), introduction.version)?;
    roles.directory.update(linked.id(), |known| {
        known.note_heard_on(introduction.heard_on);
        introduction.statement.inspect(|it| known.take(it, roles.call.now));
    })?;
    introduction.greeting.map_or(Ok(()), |(counter, greeting)| {
        agreement::note_greeting(roles, &linked.card, counter, &greeting)
    })
}

fn start_over(roles: &Roles<'_>, id: ContactId) -> Result<()> {
    let contact = roles.contacts.get(id)?;
    let Some(card) = contact.current() else { return Ok(()) };
    roles.outbox.send(card, Body::Ask)?;
    roles.owner.former.give_back(card.id(), id)?;
    roles.owner.answers.deal_anew(&contact)
}

/// Its ask has been answered, so it will not come again. One that has yet to ask lists itself.
fn list_again(roles: &Roles<'_>, linked: LinkedCard) -> Result<()> {
    if roles.conversations.newest_ask(linked.id())?.is_none() {
        return Ok(());
    }
    let version = roles.conversations.version(linked.id())?;
    roles.introductions.add_displaced(linked.card, linked.linked_at, version)
}

fn disown(roles: &Roles<'_>, id: ContactId, card: CardId) -> Result<()> {
    // A card that has returned packets also holds shares of the user's earlier phones.
    let has_returned = roles.recoverer.discount_returns(id, card)?;
    let last_round = roles.owner.deposits.last_round_dealt(card)?.filter(|_| !has_returned);
    roles.owner.history.disown(id, card, last_round)
}
