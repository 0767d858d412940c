//! Changing this device's server and settings, and reading the servers that it has left.

use std::collections::BTreeMap;

use zeroize::Zeroizing;

use super::{Roles, addresses, moving};
use crate::limits::MAX_WAIT;
use crate::protocol::book::servers::own::{Former, OwnServers};
use crate::protocol::holder::waits::Doubt;
use crate::server_address::ServerAddress;
use crate::time::DAY;
use crate::{CardId, CarrierFault, Error, Result, Secret, Timestamp};

/// Makes a change, and tells the contacts if the statement is then another.
fn change<T>(roles: &Roles<'_>, change: impl FnOnce(&mut OwnServers) -> T) -> Result<T> {
    let stated = |own: &OwnServers| (own.stated_address().cloned(), own.wait);
    let (result, is_news) = roles.directory.update_own(|own| {
        let before = stated(own);
        (change(own), stated(own) != before)
    })?;
    if is_news && !moving::is_retired(roles)? {
        addresses::restate_to_all(roles)?;
    }
    Ok(result)
}

fn doubt(roles: &Roles<'_>, doubt: Doubt) -> Result<()> {
    if moving::is_retired(roles)? { Ok(()) } else { roles.holder.on_doubt(doubt) }
}

/// An objection may lie unread on a server that is given up, and so may any other message.
fn on_giving_up(roles: &Roles<'_>) -> Result<()> {
    doubt(roles, Doubt::LostMail)?;
    roles.outbox.resend_all()
}

/// The cards that may write to this device, each with whether it has.
fn correspondents(roles: &Roles<'_>) -> Result<BTreeMap<CardId, bool>> {
    let mut cards = BTreeMap::new();
    for card in addresses::all_live_cards(roles)? {
        cards.insert(card.id(), roles.conversations.version(card.id())? > 0);
    }
    cards.extend(roles.owner.former.informants()?.into_iter().map(|(_, card)| (card, true)));
    Ok(cards)
}

pub(crate) fn set_server(roles: &Roles<'_>, server: &ServerAddress) -> Result<()> {
    let before = roles.directory.own()?;
    if before.present.as_ref() == Some(server) {
        return Ok(());
    }
    let (left, now) = (before.home(), roles.call.now);
    let cards = if left.is_some() { correspondents(roles)? } else { BTreeMap::new() };
    let delivery = roles.deliveries.get()?;
    let reading = (delivery.last_good_sync, delivery.retention);
    // Nobody writes to a device without contacts, so a mistyped first server is not kept.
    if change(roles, |own| own.move_to(server.clone(), !cards.is_empty(), reading, now))? {
        on_giving_up(roles)?;
    }
    let Some(left) = left else { return Ok(()) };
    for (card, _) in cards.into_iter().filter(|&(_, has_been_heard)| has_been_heard) {
        roles.directory.update(card, |known| known.note_own_move(left, server))?;
    }
    roles.holder.carry_waits(left.as_str(), server.as_str())?;
    roles.deliveries.set_retention(None)?;
    // The answers to what waits may have gone to a server that is dead.
    roles.outbox.resend_all()
}

pub(crate) fn mark_of(roles: &Roles<'_>, token: &Secret) -> i64 {
    roles.call.records.blind(&Zeroizing::new([b"token ", token.expose()].concat()))
}

/// Notes the present server's token. It is kept only if that server may become a former one.
pub(crate) fn set_token(roles: &Roles<'_>, token: Option<&Secret>) -> Result<()> {
    roles.directory.update_own(|own| {
        own.token = token.filter(|_| own.allows_others).cloned();
        token.into_iter().for_each(|token| own.mark_token(mark_of(roles, token)));
    })
}

/// Returns the earlier server whose token this is. If that is still read, it is with this token.
pub(crate) fn place_token(roles: &Roles<'_>, token: &Secret) -> Result<Option<ServerAddress>> {
    roles.directory.update_own(|own| {
        let server = own.other_server_of_token(mark_of(roles, token))?.clone();
        let former = own.former.iter_mut().filter(|it| it.address == server);
        former.for_each(|it| _ = it.token.get_or_insert_with(|| token.clone()));
        Some(server)
    })
}

pub(crate) fn set_other_servers(roles: &Roles<'_>, is_allowed: bool) -> Result<()> {
    if roles.directory.own()?.allows_others == is_allowed {
        return Ok(());
    }
    let had_former = change(roles, |own| {
        (own.allows_others, own.token) = (is_allowed, None);
        !std::mem::take(&mut own.former).is_empty()
    })?;
    if had_former { on_giving_up(roles) } else { roles.outbox.resend_all() }
}

pub(crate) fn set_wait(roles: &Roles<'_>, seconds: u32) -> Result<()> {
    if seconds > MAX_WAIT {
        return Err(Error::WaitTooLong);
    }
    change(roles, |own| own.wait = seconds)
}

fn forget(roles: &Roles<'_>, server: &ServerAddress) -> Result<Option<Former>> {
    roles.directory.update_own(|own| own.former.extract_if(.., |it| it.address == *server).last())
}

pub(crate) fn give_up(roles: &Roles<'_>, server: &ServerAddress) -> Result<()> {
    forget(roles, server)?.ok_or(Error::UnknownServer)?;
    on_giving_up(roles)
}

/// The first failure may have been timed by a clock that ran ahead.
fn failing_since(known: Option<Timestamp>, now: Timestamp) -> Timestamp {
    known.map_or(now, |since| since.min(now))
}

/// A sync through `carrier` has failed. With one shared server, its outage keeps the notice from
/// the old phone too, so it counts only while other servers are allowed.
pub(crate) fn note_failure(roles: &Roles<'_>, carrier: &str, fault: CarrierFault) -> Result<()> {
    roles.directory.update_own(|own| {
        if fault.is_outage() && own.home().is_some_and(|home| home.as_str() == carrier) {
            own.down_since = Some(failing_since(own.down_since, roles.call.now));
        }
    })
}

/// The mailbox on `carrier` has been read. It comes before any wait is ended.
pub(super) fn note_read(roles: &Roles<'_>, carrier: &str) -> Result<()> {
    let down_since = roles.directory.update_own(|own| {
        let is_present = own.present.as_ref().is_some_and(|it| it.as_str() == carrier);
        own.down_since.take_if(|_| is_present)
    })?;
    down_since.map_or(Ok(()), |since| roles.holder.on_outage(since))
}

/// Notes how the reading of a former server has ended. It comes before any wait is ended.
pub(crate) fn note_former_read(
    roles: &Roles<'_>,
    server: &ServerAddress,
    (fault, retention): (Option<CarrierFault>, Option<u32>),
) -> Result<()> {
    let (now, has_gap) = (roles.call.now, fault == Some(CarrierFault::MessagesMissed));
    let mut down_since = None;
    let was_absent = roles.directory.update_own(|own| {
        let former = own.former.iter_mut().find(|it| it.address == *server)?;
        former.retention = retention.or(former.retention);
        if fault.is_some() && !has_gap {
            former.failing_since = Some(failing_since(former.failing_since, now));
            return None;
        }
        down_since = former.failing_since.take();
        let unread_for = former.read_at.filter(|&at| at <= now).map(|at| now.since(at));
        let kept_for = former.retention.map_or(u64::MAX, u64::from);
        // An older time only makes for an early doubt, and spares most syncs a commit.
        if unread_for.is_none_or(|it| it >= DAY.min(kept_for / 4)) {
            former.read_at = Some(now);
        }
        Some(unread_for? > kept_for)
    })?;
    if !moving::is_retired(roles)? {
        down_since.map_or(Ok(()), |since| roles.holder.on_outage(since))?;
    }
    match was_absent {
        _ if has_gap => doubt(roles, Doubt::LostMail),
        Some(true) => doubt(roles, Doubt::Absence),
        _ => Ok(()),
    }
}

/// Stops reading the former servers whose time is over, and which nobody needs any more.
pub(crate) fn review_former(roles: &Roles<'_>) -> Result<()> {
    let now = roles.call.now;
    for former in roles.directory.own()?.former.into_iter().filter(|it| it.review_at <= now) {
        if is_needed(roles, &former)? {
            roles.directory.update_own(|own| {
                let same = own.former.iter_mut().filter(|it| it.address == former.address);
                same.for_each(|it| it.review_at = now.after(DAY));
            })?;
        } else if forget(roles, &former.address)?.is_some_and(|it| it.failing_since.is_some()) {
            on_giving_up(roles)?;
        }
    }
    Ok(())
}

/// A phone that seems gone may come back, and send its notice there. So a server that can be read
/// is kept for it, and also while an objection to any claim could still arrive.
fn is_needed(roles: &Roles<'_>, former: &Former) -> Result<bool> {
    let is_unread = former.failing_since.is_some();
    if !is_unread && roles.holder.has_any_claim()? {
        return Ok(true);
    }
    for card in addresses::all_live_cards(roles)? {
        if roles.directory.of(card.id())?.needs.contains(&former.address)
            && !(is_unread && roles.conversations.seems_gone(card.id())?)
        {
            return Ok(true);
        }
    }
    Ok(false)
}
