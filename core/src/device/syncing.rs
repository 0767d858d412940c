//! The transactions of a sync. Each does all that it can, since a commit is what a sync costs.

use super::Device;
use super::spreading::Attempts;
use crate::limits::MAX_BATCH;
use crate::protocol::book::servers::own::Former;
use crate::protocol::flows::timers::MailboxAccess;
use crate::protocol::flows::{moving, opening, own_servers, sending, timers};
use crate::server_address::ServerAddress;
use crate::{CarrierFault, Error, Outgoing, Receipt, Result, Secret, Timestamp};

/// How a batch of messages has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Batch<'a> {
    pub(crate) carrier: Option<&'a str>,
    /// The server on which it lay, if it was one.
    pub(crate) server: Option<&'a ServerAddress>,
    /// No more are expected, so its packets need not wait for a transaction of their own.
    pub(crate) is_searched_at_once: bool,
}

/// What a sync starts from.
pub(crate) struct Outset {
    pub(crate) needs_rewind: bool,
    /// Set if the sync goes across servers.
    pub(crate) former: Option<Vec<Former>>,
}

/// How a sync has ended, as far as the device is to be told.
#[derive(Clone, Copy)]
pub(crate) enum Ending {
    NotYet,
    Good { read_at: Timestamp },
    Failed(CarrierFault),
}

/// # Syncing
impl Device {
    /// Has the next sync read the mailbox from its start. An import does this by itself.
    pub fn rewind_at_next_sync(&mut self) -> Result<()> {
        self.set_needs_rewind(true)
    }

    /// Whether an objection or a report has yet to be offered to a carrier. People leave an app
    /// just after they object, so a host whose sync is cancelled then runs another, for up to
    /// [`WARNING_GRACE`](crate::host::WARNING_GRACE).
    pub fn has_unsent_warning(&self) -> Result<bool> {
        self.read(|roles| roles.outbox.has_unsent_warning())
    }

    /// Whether a wait belongs to the carrier of this name, so that an objection may lie there. A
    /// host whose carrier has vanished, like a folder on a stick, must then fail the fetch.
    pub fn has_wait_on(&self, carrier: &str) -> Result<bool> {
        self.read(|roles| roles.holder.has_wait_on(carrier))
    }

    /// `server` is the carrier's address and token, if the host can reach other servers too.
    pub(crate) fn begin_sync(
        &mut self,
        server: Option<&(ServerAddress, Option<Secret>)>,
        now: Timestamp,
    ) -> Result<Outset> {
        let (mut own, has_news, needs_rewind) = self.read(|roles| {
            let own = roles.directory.own()?;
            let is_marked = |token| own.is_token_marked(own_servers::mark_of(roles, token));
            let has_news = server.is_some_and(|(address, token)| {
                own.present.as_ref() != Some(address) || !token.iter().all(is_marked)
            });
            Ok((own, has_news, roles.deliveries.needs_rewind()?))
        })?;
        if own.allows_others || has_news {
            own = self.write_even_if_retired(now, |roles| {
                if let Some((address, token)) = server {
                    own_servers::set_server(roles, address)?;
                    own_servers::set_token(roles, token.as_ref())?;
                }
                // A carrier that knows no addresses takes what any server has failed to.
                roles.outbox.retry_postponed(server.is_some())?;
                roles.directory.own()
            })?;
        }
        Ok(Outset { needs_rewind, former: own.allows_others.then_some(own.former) })
    }

    /// The device's own carrier, or else this former server, has left messages out.
    pub(crate) fn note_gap(
        &mut self,
        former: Option<&ServerAddress>,
        now: Timestamp,
    ) -> Result<()> {
        let gap = Some(CarrierFault::MessagesMissed);
        self.write_even_if_retired(now, |roles| match former {
            Some(server) => own_servers::note_former_read(roles, server, (gap, None)),
            None => sending::note_sync(roles, gap),
        })
    }

    pub(crate) fn set_needs_rewind(&mut self, needs_rewind: bool) -> Result<()> {
        self.write_even_if_retired(Timestamp::UNKNOWN, |roles| {
            roles.deliveries.set_needs_rewind(needs_rewind)
        })
    }

    pub(crate) fn receive_batch(
        &mut self,
        messages: &[impl AsRef<[u8]>],
        batch: Batch<'_>,
        now: Timestamp,
    ) -> Result<Vec<Receipt>> {
        if messages.len() > MAX_BATCH {
            return Err(Error::TooManyMessages);
        }
        let opened: Vec<_> =
            messages.iter().map(|bytes| self.identity.open_sender(bytes.as_ref())).collect();
        self.transact(now, |roles, identity, searches| {
            if let Some(carrier) = batch.carrier {
                roles.source.get_or_init(|| carrier.to_owned());
            }
            if let Some(server) = batch.server {
                roles.source_server.get_or_init(|| server.clone());
            }
            let handled = opening::receive_all(roles, identity, &opened)?;
            if let Some(carrier) = batch.carrier
                && handled.iter().any(|&(receipt, _)| receipt == Receipt::Accepted)
            {
                roles.deliveries.note_mail_through(carrier)?;
            }
            let has_packet = handled.iter().any(|(_, pool)| pool.is_some());
            if batch.is_searched_at_once && has_packet && !moving::is_retired(roles)? {
                roles.recoverer.search_due_pools(searches)?;
            }
            Ok(handled.into_iter().map(|(receipt, _)| receipt).collect())
        })
    }

    pub(crate) fn outgoing_after(
        &mut self,
        mailbox: MailboxAccess<'_>,
        limit: usize,
        now: Timestamp,
    ) -> Result<Vec<Outgoing>> {
        self.check_if_due(now)?;
        self.transact(now, |roles, identity, searches| {
            timers::run(roles, searches, mailbox)?;
            sending::seal_due(roles, identity, limit)
        })
    }

    /// Returns when the next sync is due, and whether this copy is retired.
    pub(crate) fn record_sync(
        &mut self,
        carrier: &str,
        attempts: &Attempts,
        ending: Ending,
        now: Timestamp,
    ) -> Result<(Option<Timestamp>, bool)> {
        self.write_even_if_retired(now, |roles| {
            attempts.note(roles, carrier, None)?;
            match ending {
                Ending::NotYet => {}
                Ending::Good { read_at } => roles.deliveries.note_good_sync(read_at)?,
                Ending::Failed(fault) => {
                    sending::note_sync(roles, Some(fault))?;
                    own_servers::note_failure(roles, carrier, fault)?;
                }
            }
            Ok((timers::next_wake(roles)?, moving::is_retired(roles)?))
        })
    }
}
