//! Sorting the messages that are due by server.

use std::collections::HashSet;

use super::sending::{self, Route};
use super::{Roles, moving};
use crate::protocol::book::outbox::Due;
use crate::protocol::book::servers::own::OwnServers;
use crate::protocol::book::servers::routes::Errand;
use crate::protocol::wire::channel::Identity;
use crate::server_address::ServerAddress;
use crate::{Outgoing, OutgoingId, Result};

/// What may leave, which depends on what has become of the device's own mailbox.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leave {
    /// It is slow to be read, and may hold the answers to much of what is due.
    Warnings,
    /// It or a former one is unread, and may hold an objection or a notice that would stop a packet.
    AllButPackets,
    All,
}

/// Which warning gets a connection first, when too many servers hang for all to have one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Haste {
    /// A wait may be running at its recipient.
    Utmost,
    ForCardThatAnswers,
    ForSilentCard,
}

/// A message that is due, and where it goes.
pub(crate) struct Turn {
    pub(crate) id: OutgoingId,
    pub(crate) server: ServerAddress,
    /// Set if it is a warning.
    pub(crate) haste: Option<Haste>,
    /// That server did not take the last message for this card.
    pub(crate) has_failed_before: bool,
}

#[derive(Default)]
pub(crate) struct Sorted {
    /// All that is due, the most pressing first.
    pub(crate) order: Vec<OutgoingId>,
    /// Those of them that may leave, and were not known.
    pub(crate) new: Vec<Turn>,
}

/// Returns where the message goes, unless it is a copy that is no longer wanted, and whether it
/// has got new copies.
fn direct(
    roles: &Roles<'_>,
    (own, home): (&OwnServers, &ServerAddress),
    due: &Due,
) -> Result<(Option<Turn>, bool)> {
    let routes = roles.directory.routes((own, home), due.to.id())?;
    let others = routes.others(Errand::of(&due.message.body));
    let (server, has_new) = match &due.via {
        None => (routes.first(), roles.outbox.set_copies(due, others)?),
        Some(server) if others.contains(server) || server == routes.first() => (server, false),
        Some(_) => return roles.outbox.drop_copy(due).map(|()| (None, false)),
    };
    let haste = match routes.has_been_heard && !routes.is_silent {
        _ if due.is_urgent => Haste::Utmost,
        true => Haste::ForCardThatAnswers,
        false => Haste::ForSilentCard,
    };
    let turn = Turn {
        id: due.id,
        server: server.clone(),
        haste: due.message.body.is_warning().then_some(haste),
        has_failed_before: routes.card.setback(server).is_some(),
    };
    Ok((Some(turn), has_new))
}

/// Nothing is due for a sync whose server is no longer the device's, or may not reach others.
pub(crate) fn sort(
    roles: &Roles<'_>,
    home: &ServerAddress,
    leave: Leave,
    is_known: &dyn Fn(OutgoingId) -> bool,
) -> Result<Sorted> {
    let (own, mut sorted) = (roles.directory.own()?, Sorted::default());
    if own.home() != Some(home) {
        return Ok(sorted);
    }
    roles.outbox.rank_resends()?;
    let (sending, policy) = (moving::sending(roles)?, roles.channels.policy()?);
    let (mut seen, mut is_settled) = (HashSet::new(), false);
    while !std::mem::replace(&mut is_settled, true) {
        sorted.order = roles.outbox.due_ids(sending, leave == Leave::Warnings)?;
        for &id in &sorted.order {
            if is_known(id) || seen.contains(&id.0) {
                continue;
            }
            let may_leave = |due: &Due| leave == Leave::All || !due.message.body.has_packet();
            if let Some(due) = roles.outbox.due_by_id(id)?.filter(may_leave) {
                if matches!(sending::route(roles, &due, policy)?, Route::Deferred) {
                    is_settled = false;
                    continue;
                }
                let (turn, has_new_copies) = direct(roles, (&own, home), &due)?;
                sorted.new.extend(turn);
                is_settled &= !has_new_copies;
            }
            seen.insert(id.0);
        }
    }
    Ok(sorted)
}

/// Seals those of the messages that are still due, and still for `server`.
pub(crate) fn seal_for(
    roles: &Roles<'_>,
    identity: &Identity,
    (home, server): (&ServerAddress, &ServerAddress),
    ids: &[OutgoingId],
) -> Result<Vec<Outgoing>> {
    let (own, policy, mut ready) = (roles.directory.own()?, roles.channels.policy()?, Vec::new());
    for &id in ids.iter().filter(|_| own.home() == Some(home)) {
        let Some(due) = roles.outbox.due_by_id(id)? else { continue };
        if direct(roles, (&own, home), &due)?.0.is_some_and(|turn| turn.server == *server) {
            match sending::route(roles, &due, policy)? {
                Route::Classical => ready.push((due, None)),
                Route::Under(key) => ready.push((due, Some(key))),
                Route::Deferred => {}
            }
        }
    }
    sending::seal(roles, identity, ready)
}
