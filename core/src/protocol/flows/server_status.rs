//! The servers' part of the status.

use std::collections::BTreeMap;

use super::{Roles, addresses};
use crate::protocol::book::contacts::ContactRecord;
use crate::protocol::book::servers::routes::Routes;
use crate::protocol::wire::message::Subject;
use crate::server_address::ServerAddress;
use crate::{
    Card, CardId, ContactId, Request, RequestState, Result, ServerProblem, ServerTrouble, Timestamp,
};

/// Where this device reads, and which contacts' servers it does not reach.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Servers {
    /// The ntfy server on which it reads its mailbox, if it knows of one.
    pub own: Option<String>,
    /// Whether it states that address, and writes to contacts on theirs.
    pub allows_others: bool,
    /// What to give a contact. While the device states no address, it is the card's link alone.
    pub invitation: String,
    /// The seconds that it asks holders to wait before they release to a new phone. Zero leaves
    /// that to each holder.
    pub wait: u32,
    /// The servers that it has left and still reads, the oldest first.
    pub former: Vec<FormerServer>,
    /// The servers that keep contacts from hearing it.
    pub troubles: Vec<ServerTrouble>,
}

/// A server that this device has left. It is read for 90 days, and for as long as a contact is
/// heard only there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FormerServer {
    /// Its address.
    pub server: String,
    /// When the device left it.
    pub left_at: Timestamp,
    /// Whether the last try to read it failed. No wait ends until it is read or given up.
    pub is_unread: bool,
}

pub(crate) fn invitation(roles: &Roles<'_>) -> Result<String> {
    let address = roles.directory.own()?.stated_address().cloned();
    Ok(Card::of(roles.call.own_card.clone()).at(address).invitation())
}

pub(super) fn server_of(roles: &Roles<'_>, card: CardId) -> Result<Option<String>> {
    let (known, has_been_heard) =
        (roles.directory.of(card)?, roles.conversations.version(card)? > 0);
    Ok(known.likeliest_address(has_been_heard).map(|it| it.as_str().to_owned()))
}

/// Why this device's messages for a contact's card do not get to `server`, if they do not.
fn trouble(
    routes: &Routes<'_>,
    server: &ServerAddress,
    contact: ContactId,
) -> Option<ServerTrouble> {
    let (problem, since) = match routes.card.setback(server) {
        _ if server == routes.home => return None,
        _ if routes.is_given_up(server) => (ServerProblem::GivenUp, None),
        _ if !routes.own.allows_others => (ServerProblem::OtherServersOff, None),
        Some(setback) => (ServerProblem::of(setback.fault), Some(setback.since)),
        None => return None,
    };
    let server = server.as_str().to_owned();
    Some(ServerTrouble { server, problem, contacts: vec![contact], since, holds_warning: false })
}

fn troubles_of_card(
    roles: &Roles<'_>,
    routes: &Routes<'_>,
    (contact, card): (ContactId, CardId),
) -> Result<Vec<ServerTrouble>> {
    let has_no_better = routes.own.allows_others || !routes.has_been_heard;
    let hint = routes.card.hint.as_ref().filter(|_| has_no_better);
    let given_up = routes.card.needs.iter().filter(|it| routes.is_given_up(it));
    let servers = [routes.first()].into_iter().chain(hint).chain(given_up);
    let mut troubles: Vec<_> = servers.filter_map(|it| trouble(routes, it, contact)).collect();
    let holds_warning = !troubles.is_empty() && roles.outbox.has_warning_for(card)?;
    // It has been heard elsewhere since. That may be a replay, which must hide no stuck warning.
    let has_left = |it: &ServerTrouble| {
        it.problem == ServerProblem::GivenUp
            && routes.card.heard_on.as_ref().is_none_or(|last| last.as_str() != it.server)
    };
    troubles.retain(|it| holds_warning || !has_left(it));
    if routes.card.answers_anyway && !routes.is_silent && !holds_warning {
        return Ok(Vec::new());
    }
    troubles.iter_mut().for_each(|it| it.holds_warning = holds_warning);
    Ok(troubles)
}

fn troubles(
    roles: &Roles<'_>,
    contacts: &[ContactRecord],
    removed: &[ContactRecord],
) -> Result<Vec<ServerTrouble>> {
    let (own, is_known) = (roles.directory.own()?, roles.directory.knows()?);
    let Some(home) = &own.present else { return Ok(Vec::new()) };
    let mut all: BTreeMap<(String, ServerProblem), ServerTrouble> = BTreeMap::new();
    // Those who are no contact any more matter only for a warning.
    let mut cards: BTreeMap<(ContactId, CardId), bool> =
        roles.owner.former.informants()?.into_iter().map(|it| (it, true)).collect();
    for (list, is_removed) in [(removed, true), (contacts, false)] {
        for contact in list {
            cards.extend(
                addresses::live_cards(contact).map(|it| ((contact.id, it.id()), is_removed)),
            );
        }
    }
    for ((contact, card), is_removed) in cards.into_iter().filter(|((_, card), _)| is_known(*card))
    {
        let routes = roles.directory.routes((&own, home), card)?;
        let found = troubles_of_card(roles, &routes, (contact, card))?;
        for one in found.into_iter().filter(|it| it.holds_warning || !is_removed) {
            let shared = all.entry((one.server.clone(), one.problem)).or_insert(one.clone());
            shared.contacts.extend(one.contacts);
            shared.contacts.dedup();
            shared.since = shared.since.min(one.since);
            shared.holds_warning |= one.holds_warning;
        }
    }
    Ok(all.into_values().collect())
}

pub(super) fn servers(
    roles: &Roles<'_>,
    contacts: &[ContactRecord],
    removed: &[ContactRecord],
) -> Result<Servers> {
    let own = roles.directory.own()?;
    let former = own.former.iter().map(|it| FormerServer {
        server: it.address.as_str().to_owned(),
        left_at: it.left_at,
        is_unread: it.failing_since.is_some(),
    });
    Ok(Servers {
        own: own.present.as_ref().map(|it| it.as_str().to_owned()),
        allows_others: own.allows_others,
        invitation: invitation(roles)?,
        wait: own.wait,
        former: former.collect(),
        troubles: troubles(roles, contacts, removed)?,
    })
}

/// Says of each claim whose old phone cannot be told why that is.
pub(super) fn add_notice_troubles(roles: &Roles<'_>, requests: &mut [Request]) -> Result<()> {
    let own = roles.directory.own()?;
    for request in requests {
        let (RequestState::Unconfirmed | RequestState::Waiting(None), Some(contact)) =
            (request.state, request.contact)
        else {
            continue;
        };
        let claimant = request.card.id();
        for phone in roles.contacts.get(contact)?.cards().phones_to_tell().map(|it| it.id()) {
            // A host may name a server as its carrier without making it the device's own.
            let taker = roles.outbox.takers(phone, Subject::Notice(claimant))?.pop();
            let Some(home) = own.present.as_ref().or(taker.as_ref()) else { continue };
            if !roles.holder.is_untold(phone, claimant)? {
                continue;
            }
            let routes = roles.directory.routes((&own, home), phone)?;
            let missed = addresses::missed_by_notice(roles, home, (phone, claimant))?;
            if let Some(found) = missed.iter().find_map(|it| trouble(&routes, it, contact)) {
                request.notice_trouble = Some(found);
            }
        }
    }
    Ok(())
}
