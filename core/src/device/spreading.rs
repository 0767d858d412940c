//! The transactions of a sync across servers.

use super::Device;
use crate::protocol::book::outbox::Attempt;
use crate::protocol::flows::sending::{self, Taker};
use crate::protocol::flows::sorting::{self, Leave, Sorted};
use crate::protocol::flows::timers::{self, MailboxAccess};
use crate::protocol::flows::{Roles, own_servers};
use crate::server_address::ServerAddress;
use crate::{CarrierFault, Outgoing, OutgoingId, Result, Timestamp};

/// What one server has done that the device has yet to hear of.
#[derive(Default)]
pub(crate) struct Attempts {
    pub(crate) taken: Vec<OutgoingId>,
    /// With the cause. All that is for another server is among them once that has failed.
    pub(crate) refused: Vec<(OutgoingId, CarrierFault)>,
    pub(crate) retention: Option<u32>,
}

impl Attempts {
    pub(crate) fn is_empty(&self) -> bool {
        self.taken.is_empty() && self.refused.is_empty()
    }

    /// `other` is the server, unless it is the carrier of the name `home`.
    pub(super) fn note(
        &self,
        roles: &Roles<'_>,
        home: &str,
        other: Option<&ServerAddress>,
    ) -> Result<()> {
        // The retention comes first, since resends are timed by it.
        if let Some(retention) = self.retention.filter(|_| other.is_none()) {
            sending::note_retention(roles, retention)?;
        }
        let taker = Taker { home, other: other.map(|server| (server, self.retention)) };
        sending::note_attempts(roles, taker, &self.taken, Attempt::Taken)?;
        self.refused.iter().try_for_each(|&(id, fault)| match other {
            Some(server) => sending::postpone(roles, id, (server, fault)),
            None => sending::note_attempts(roles, taker, &[id], Attempt::Refused),
        })
    }
}

/// How the reading of a former server has ended: its fault, and its retention if that is known.
pub(crate) type FormerReading = (ServerAddress, (Option<CarrierFault>, Option<u32>));

/// What has happened since the messages were last sorted.
#[derive(Default)]
pub(crate) struct Progress<'a> {
    /// Each with its server, which is `None` for the device's own.
    pub(crate) attempts: Vec<(Option<ServerAddress>, Attempts)>,
    pub(crate) former: Vec<FormerReading>,
    /// Set if a mailbox has been read since, and the device's own has been.
    pub(crate) mailbox: Option<MailboxAccess<'a>>,
}

impl Progress<'_> {
    fn note(&self, roles: &Roles<'_>, home: &ServerAddress) -> Result<()> {
        for (server, attempts) in &self.attempts {
            attempts.note(roles, home.as_str(), server.as_ref())?;
        }
        let mut former = self.former.iter();
        former.try_for_each(|(server, how)| own_servers::note_former_read(roles, server, *how))
    }
}

impl Device {
    /// Takes in the progress, does what has fallen due, and says where each message goes.
    pub(crate) fn sort_due(
        &mut self,
        (home, progress): (&ServerAddress, &Progress<'_>),
        leave: Leave,
        is_known: &dyn Fn(OutgoingId) -> bool,
        now: Timestamp,
    ) -> Result<Sorted> {
        if progress.mailbox.is_some() {
            self.check_if_due(now)?;
        }
        self.transact(now, |roles, _, searches| {
            progress.note(roles, home)?;
            progress.mailbox.map(|mailbox| timers::run(roles, searches, mailbox)).transpose()?;
            sorting::sort(roles, home, leave, is_known)
        })
    }

    pub(crate) fn seal_for(
        &mut self,
        servers: (&ServerAddress, &ServerAddress),
        ids: &[OutgoingId],
        now: Timestamp,
    ) -> Result<Vec<Outgoing>> {
        self.transact(now, |roles, identity, _| sorting::seal_for(roles, identity, servers, ids))
    }

    /// For the end of a sync. If it has tried every mailbox, some may not be needed again.
    pub(crate) fn note_progress(
        &mut self,
        (home, progress): (&ServerAddress, &Progress<'_>),
        has_tried_all: bool,
        now: Timestamp,
    ) -> Result<()> {
        self.write_even_if_retired(now, |roles| {
            progress.note(roles, home)?;
            if has_tried_all { own_servers::review_former(roles) } else { Ok(()) }
        })
    }
}
