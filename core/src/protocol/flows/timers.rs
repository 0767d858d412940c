//! What happens because time has passed.

use super::{Roles, cards, moving, own_servers, repair};
use crate::protocol::book::cards::roster::Change;
use crate::protocol::book::outbox::Sending;
use crate::protocol::holder::waits::Doubt;
use crate::protocol::recoverer::searches::Searches;
use crate::server_address::ServerAddress;
use crate::{Result, Timestamp};

/// Whether the host could read this device's mailbox before it asked what to send.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MailboxAccess<'a> {
    /// It has all that had reached this carrier by that time.
    Read {
        carrier: &'a str,
        as_of: Timestamp,
        /// The former servers that it has read too, each with its time.
        former: &'a [(ServerAddress, Timestamp)],
    },
    Denied,
}

/// No wait ends while an objection could not arrive, and each starts over once one can.
fn end_waits(roles: &Roles<'_>, mailbox: MailboxAccess<'_>) -> Result<()> {
    let is_unread = mailbox == MailboxAccess::Denied;
    if roles.deliveries.is_unread()? != is_unread {
        roles.deliveries.set_unread(is_unread)?;
        roles.holder.on_doubt(Doubt::LostMail)?;
        if !is_unread {
            // The contacts have only seemed silent.
            roles.outbox.resend_all()?;
        }
    }
    let MailboxAccess::Read { carrier, as_of, former } = mailbox else { return Ok(()) };
    own_servers::note_read(roles, carrier)?;
    let own = roles.directory.own()?;
    let read_at = own.all_read_at((carrier, as_of), former);
    let over = roles.holder.waits_over(own.name_of(carrier), read_at)?;
    over.into_iter().try_for_each(|contact| cards::apply(roles, Change::EndWait(contact)))
}

pub(crate) fn run(
    roles: &Roles<'_>,
    searches: &mut Searches,
    mailbox: MailboxAccess<'_>,
) -> Result<()> {
    if moving::is_retired(roles)? {
        return Ok(());
    }
    repair::resume(roles)?;
    roles.introductions.expire()?;
    for contact in roles.removed.expired()? {
        cards::apply(roles, Change::Erase { contact, has_expired: true })?;
    }
    end_waits(roles, mailbox)?;
    // Also if the mailbox is denied, or a key set months later could still reach an impostor.
    roles.holder.end_grace()?;
    let done = roles.owner.timers.run_timers()?;
    if done.round {
        roles.recoverer.reseal()?;
    }
    if done.heartbeat {
        moving::repeat_announcement(roles)?;
    }
    roles.recoverer.search_due_pools(searches)
}

pub(crate) fn next_wake(roles: &Roles<'_>) -> Result<Option<Timestamp>> {
    let Roles { owner, outbox, holder, recoverer, removed, .. } = roles;
    if moving::is_retired(roles)? {
        return outbox.next_wake(Sending::Objections);
    }
    let times = [
        owner.timers.next_wake()?,
        outbox.next_wake(Sending::Everything)?,
        if roles.deliveries.is_unread()? { None } else { holder.next_wake()? },
        recoverer.next_wake()?,
        removed.next_wake()?,
    ];
    let at_once = repair::must_resume(roles)?.then_some(Timestamp::EARLIEST);
    Ok(times.into_iter().flatten().chain(at_once).min())
}
