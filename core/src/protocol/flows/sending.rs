//! Which waiting messages may leave, and under which key.

use super::{Roles, addresses, agreement, moving};
use crate::protocol::book::channels::ChannelPolicy;
use crate::protocol::book::outbox::{Attempt, Due};
use crate::protocol::book::servers::own::OwnServers;
use crate::protocol::holder::waits::Doubt;
use crate::protocol::wire::channel::Identity;
use crate::protocol::wire::message::{Body, Greeting, Message, SelfReport, Subject};
use crate::secret::Key;
use crate::server_address::ServerAddress;
use crate::{CardId, CarrierFault, Outgoing, OutgoingId, Result};

/// How far to look ahead among messages that turn out to be parked.
const WIDEST_WINDOW: usize = 2048;

pub(super) enum Route {
    Classical,
    Under(Key),
    /// Not yet: it has been parked, or another message has been put before it.
    Deferred,
}

fn park(roles: &Roles<'_>, due: &Due, needs_probe: bool) -> Result<Route> {
    if needs_probe {
        roles.outbox.probe(&due.to)?;
    }
    roles.outbox.park(due).map(|()| Route::Deferred)
}

/// It is decided at each sending, so a packet that waits is never sealed by outdated knowledge.
pub(super) fn route(roles: &Roles<'_>, due: &Due, policy: ChannelPolicy) -> Result<Route> {
    let (card, body) = (due.to.id(), &due.message.body);
    let goes_regardless = due.message.is_probe() || body.is_warning() || !body.is_question();
    if !goes_regardless && roles.conversations.seems_gone(card)? {
        // Nothing would ever end the probes to a removed contact.
        if matches!(body, Body::Offer { .. }) && roles.contacts.by_card(card)?.is_none() {
            return roles.outbox.delete_row(due.id.0).map(|()| Route::Deferred);
        }
        return park(roles, due, true);
    }
    if !body.has_packet() {
        return Ok(Route::Classical);
    }
    let (sending, version) =
        (roles.channels.sending_key(card)?, roles.conversations.version(card)?);
    let is_release = matches!(body, Body::Release(_));
    match (sending, version, policy) {
        (Some(sending), ..) if sending.is_acknowledged => Ok(Route::Under(sending.key)),
        (sending @ Some(_), ..) | (sending, 2.., _) => {
            match (agreement::ensure_key(roles, &due.to)?, sending) {
                (true, _) => Ok(Route::Deferred),
                (false, Some(sending)) => Ok(Route::Under(sending.key)),
                (false, None) => park(roles, due, false),
            }
        }
        (None, _, ChannelPolicy::Compatible) if !is_release => Ok(Route::Classical),
        // The packet is that person's own, and the policy must not block her recovery.
        (None, 1, _) if is_release => Ok(Route::Classical),
        (None, 1, _) => park(roles, due, false),
        (None, ..) => park(roles, due, roles.outbox.unanswered(card, Subject::Ask)?.is_none()),
    }
}

/// The first `limit` messages that can leave, each with its packet key.
fn choose(roles: &Roles<'_>, limit: usize) -> Result<Vec<(Due, Option<Key>)>> {
    let (sending, policy) = (moving::sending(roles)?, roles.channels.policy()?);
    let mut window = limit;
    loop {
        let (mut ready, mut is_settled) = (Vec::new(), true);
        for due in roles.outbox.due(sending, window)? {
            match route(roles, &due, policy)? {
                Route::Classical => ready.push((due, None)),
                Route::Under(key) => ready.push((due, Some(key))),
                Route::Deferred => is_settled = false,
            }
        }
        if is_settled {
            ready.truncate(limit);
            return Ok(ready);
        }
        window = window.saturating_mul(2).min(WIDEST_WINDOW).max(limit);
    }
}

pub(crate) fn seal_due(
    roles: &Roles<'_>,
    identity: &Identity,
    limit: usize,
) -> Result<Vec<Outgoing>> {
    roles.outbox.rank_resends()?;
    seal(roles, identity, choose(roles, limit)?)
}

fn self_report(
    roles: &Roles<'_>,
    (identity, own): (&Identity, &OwnServers),
    to: CardId,
    message: &Message,
) -> Result<SelfReport> {
    let version = || roles.conversations.version(to);
    // Version 1 would only skip it.
    if message.takes_greeting() && !(matches!(message.body, Body::Ask) && version()? == 1) {
        let commitment = roles.recoverer.commitment(to)?;
        let greeting = Greeting { kem_key: identity.kem.public_key(), commitment };
        return Ok(SelfReport { greeting: Some(greeting), statement: own.statement() });
    }
    // These also go to a card that gets no offers any more, and it must know where to answer.
    let is_notice = matches!(message.body, Body::Notice { .. });
    let has_statement = (is_notice || message.is_probe())
        && match version()? {
            0 => own.has_stated,
            1 | 2 => false,
            // A later copy of this file may have stated an address.
            _ => own.has_stated || is_notice,
        };
    Ok(SelfReport { greeting: None, statement: own.statement().filter(|_| has_statement) })
}

pub(super) fn seal(
    roles: &Roles<'_>,
    identity: &Identity,
    ready: Vec<(Due, Option<Key>)>,
) -> Result<Vec<Outgoing>> {
    let (mut sealed, mut classical, own) = (Vec::new(), Vec::new(), roles.directory.own()?);
    for (Due { id, to, mut message, .. }, key) in ready {
        match &mut message.body {
            Body::Offer { newest_agreement } => {
                *newest_agreement = roles.channels.newest_agreement(to.id())?;
            }
            Body::Deposit { .. } if key.is_none() => classical.push(to.id()),
            _ => {}
        }
        let body = message.encode(&self_report(roles, (identity, &own), to.id(), &message)?)?;
        let bytes = identity.seal(&to, &body, key.as_ref(), &mut roles.call.random())?;
        let is_urgent = matches!(message.body, Body::Notice { .. } | Body::Objection { .. });
        let contact = roles.contacts.card_owner(to.id())?;
        sealed.push(Outgoing { id, mailbox: to.mailbox(), bytes, contact, is_urgent });
    }
    // Now, and not when they are marked as sent: the host may die in between.
    roles.owner.protection.note_classical_deposits(&classical)?;
    Ok(sealed)
}

/// The carrier that has taken or refused some messages.
#[derive(Clone, Copy)]
pub(crate) struct Taker<'a> {
    /// The name of the carrier through which the device syncs.
    pub(crate) home: &'a str,
    /// If it was another server than that: its address and its retention.
    pub(crate) other: Option<(&'a ServerAddress, Option<u32>)>,
}

pub(crate) fn note_attempts(
    roles: &Roles<'_>,
    Taker { home, other }: Taker<'_>,
    ids: &[OutgoingId],
    attempt: Attempt,
) -> Result<()> {
    let home_server = home.parse::<ServerAddress>().ok();
    let (server, retention) = match other {
        Some((server, retention)) => (Some(server), retention),
        None => (home_server.as_ref(), roles.deliveries.get()?.retention),
    };
    let is_untold = |phone, claimant| roles.holder.is_untold(phone, claimant);
    for &id in ids {
        let tried = roles.outbox.note_attempt(id, attempt, (server, retention), is_untold)?;
        let Some((card, body)) = tried.filter(|_| attempt == Attempt::Taken) else { continue };
        if let Some((server, _)) = other {
            roles.directory.update(card, |known| known.note_taken(server))?;
        }
        let Body::Notice { claimant, .. } = body else { continue };
        // A carrier that knows no addresses is taken to reach everyone.
        let has_reached = match home_server.as_ref().zip(server) {
            Some((home, server)) => {
                addresses::missed_by_notice(roles, home, (card, claimant.id()))?
                    .iter()
                    .all(|missed| missed == server)
            }
            None => true,
        };
        if has_reached {
            roles.holder.on_told(card, claimant.id(), Some(home))?;
        } else {
            roles.holder.on_notice_stuck(card, claimant.id())?;
        }
    }
    Ok(())
}

/// Another server has not taken a message.
pub(crate) fn postpone(
    roles: &Roles<'_>,
    id: OutgoingId,
    (server, fault): (&ServerAddress, CarrierFault),
) -> Result<()> {
    match roles.outbox.postpone(id, server, fault)? {
        Some((phone, Subject::Notice(claimant))) => roles.holder.on_notice_stuck(phone, claimant),
        _ => Ok(()),
    }
}

pub(crate) fn set_policy(roles: &Roles<'_>, policy: ChannelPolicy) -> Result<()> {
    roles.channels.set_policy(policy)?;
    roles.outbox.wake(None)?;
    roles.contacts.with_card()?.iter().try_for_each(|it| roles.owner.protection.review_channel(it))
}

pub(crate) fn note_sync(roles: &Roles<'_>, fault: Option<CarrierFault>) -> Result<()> {
    roles.deliveries.note_sync(fault)?;
    // An objection may have been among them.
    if fault == Some(CarrierFault::MessagesMissed) && !moving::is_retired(roles)? {
        roles.holder.on_doubt(Doubt::LostMail)?;
    }
    Ok(())
}

pub(crate) fn note_retention(roles: &Roles<'_>, seconds: u32) -> Result<()> {
    let before = roles.deliveries.get()?.retention;
    if before == Some(seconds) {
        return Ok(());
    }
    // Resends were timed for a carrier that kept them much longer.
    if before.is_some_and(|before| seconds <= before / 2) {
        roles.outbox.resend_all()?;
    }
    roles.deliveries.set_retention(Some(seconds))
}

pub(crate) fn on_new_carrier(roles: &Roles<'_>) -> Result<()> {
    roles.deliveries.set_retention(None)?;
    if !moving::is_retired(roles)? {
        roles.holder.on_doubt(Doubt::NewCarrier)?;
    }
    roles.outbox.resend_all()
}
