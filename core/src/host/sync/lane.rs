//! One carrier's part of a sync. It has one request open at a time, and holds up no other lane.

use std::collections::VecDeque;

use super::step::{Failure, Outcome, Report, RequestId, Task};
use crate::device::spreading::Attempts;
use crate::device::syncing::{Batch, Ending};
use crate::limits::MAX_BATCH;
use crate::ntfy::OtherServer;
use crate::protocol::flows::timers::MailboxAccess;
use crate::server_address::ServerAddress;
use crate::{CarrierFault, Device, Outgoing, OutgoingId, Receipt, Result, Timestamp};

/// Messages sent between two looks at the mailbox. On a slow carrier, answers must be read
/// before their questions fall due again.
pub(super) const SEND_BATCH: usize = 32;
/// A first batch that is shorter than this is probably the whole mailbox.
const SHORT_BATCH: usize = 256;

/// What the lane does about the device's mailbox before it sends any more.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Reading {
    Rewind,
    Fetch,
    #[default]
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Rewind,
    Fetch { since: Timestamp },
    Send(OutgoingId),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Failures {
    /// The mailbox is denied. Messages still leave, but no wait ends.
    pub(super) denial: Option<Failure>,
    /// It ended the lane.
    pub(super) stop: Option<Failure>,
    /// One recipient was refused, and the others were served.
    refusal: Option<Failure>,
    /// The carrier left messages out.
    gap: Option<Failure>,
}

impl Failures {
    /// A denial comes first, because the device must know when it ends.
    pub(super) fn worst(self) -> Option<Failure> {
        self.denial.or(self.stop).or(self.refusal)
    }
}

#[derive(Default)]
pub(super) struct Lane {
    /// Its server, unless it is the carrier that the sync was started with.
    pub(super) other: Option<OtherServer>,
    pub(super) reading: Reading,
    open: Option<(RequestId, Open)>,
    /// When the last good fetch began. What came later may not have been read.
    pub(super) read_at: Option<Timestamp>,
    /// How a fetch has ended, until that has been acted on.
    pub(super) fresh_reading: Option<Option<CarrierFault>>,
    has_delivered: bool,
    pub(super) unsent: VecDeque<Outgoing>,
    pub(super) attempts: Attempts,
    pub(super) failures: Failures,
}

impl Lane {
    pub(super) fn new(other: Option<OtherServer>, reading: Reading) -> Self {
        Self { other, reading, ..Self::default() }
    }

    pub(super) fn is_busy(&self) -> bool {
        self.open.is_some()
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.failures.stop.is_some()
    }

    pub(super) fn awaits(&self, request: RequestId) -> bool {
        self.open.is_some_and(|(id, _)| id == request)
    }

    /// The messages that are sealed, or on their way.
    pub(super) fn in_hand(&self) -> impl Iterator<Item = OutgoingId> {
        let leaving = self.open.and_then(|(_, open)| match open {
            Open::Send(id) => Some(id),
            Open::Rewind | Open::Fetch { .. } => None,
        });
        self.unsent.iter().map(|message| message.id).chain(leaving)
    }

    /// A mailbox that is denied is not asked for again.
    pub(super) fn read_again(&mut self) {
        match self.failures.denial {
            Some(denial) => self.fresh_reading = Some(Some(denial.fault)),
            None => self.reading = Reading::Fetch,
        }
    }

    /// What the device may conclude of its mailbox on `carrier`, once it has been read or denied.
    pub(super) fn access<'a>(
        &self,
        carrier: &'a str,
        former: &'a [(ServerAddress, Timestamp)],
    ) -> Option<MailboxAccess<'a>> {
        match self.failures.denial {
            Some(_) => Some(MailboxAccess::Denied),
            None => Some(MailboxAccess::Read { carrier, as_of: self.read_at?, former }),
        }
    }

    /// Opens its next request under `id`, if it has one. It must be neither busy nor stopped.
    pub(super) fn start(&mut self, id: RequestId, device: &Device, now: Timestamp) -> Option<Task> {
        let (open, task) = match self.reading {
            Reading::Rewind => (Open::Rewind, Task::Rewind(device.card().mailbox())),
            Reading::Fetch => (Open::Fetch { since: now }, Task::Fetch(device.card().mailbox())),
            Reading::Nothing => {
                self.unsent.pop_front().map(|it| (Open::Send(it.id), Task::Send(it)))?
            }
        };
        self.open = Some((id, open));
        Some(task)
    }

    pub(super) fn deliver(
        &mut self,
        device: &mut Device,
        source: Batch<'_>,
        messages: &[impl AsRef<[u8]>],
        now: Timestamp,
    ) -> Result<Vec<Receipt>> {
        let is_first = !std::mem::replace(&mut self.has_delivered, true);
        let batch =
            Batch { is_searched_at_once: is_first && messages.len() < SHORT_BATCH, ..source };
        let mut receipts = Vec::new();
        for chunk in messages.chunks(MAX_BATCH) {
            receipts.extend(device.receive_batch(chunk, batch, now)?);
        }
        Ok(receipts)
    }

    pub(super) fn complete(
        &mut self,
        device: &mut Device,
        Outcome { fault, retention }: Outcome,
        report: &mut Report,
        now: Timestamp,
    ) -> Result<()> {
        use CarrierFault::{MailboxDenied, MessagesMissed, RecipientRefused};
        let Some((request, open)) = self.open.take() else { return Ok(()) };
        let failure = fault.map(|fault| Failure { request, fault });
        self.attempts.retention = retention.or(self.attempts.retention);
        if let Open::Fetch { .. } = open {
            (self.reading, self.fresh_reading) = (Reading::Nothing, Some(fault));
        }
        match (open, fault) {
            (Open::Rewind, None) => {
                device.set_needs_rewind(false)?;
                self.reading = Reading::Fetch;
            }
            (Open::Fetch { since }, None) => self.read_at = Some(since),
            (Open::Fetch { .. }, Some(MailboxDenied)) => self.failures.denial = failure,
            (Open::Fetch { since }, Some(MessagesMissed)) => {
                // An objection may be among them, so no wait may end before the device knows.
                device.note_gap(self.other.as_ref().map(OtherServer::server), now)?;
                (self.failures.gap, self.read_at) = (failure, Some(since));
            }
            (Open::Send(id), None) => {
                self.attempts.taken.push(id);
                report.sent += 1;
            }
            (Open::Send(id), Some(fault @ (RecipientRefused | MailboxDenied))) => {
                self.attempts.refused.push((id, fault));
                self.failures.refusal = failure;
            }
            (_, Some(_)) => {
                self.failures.stop = failure;
                self.unsent.clear();
            }
        }
        Ok(())
    }

    /// For the device's own carrier: tells the device how it went, and says so in the report.
    pub(super) fn finish(
        &mut self,
        (device, carrier): (&mut Device, &str),
        report: &mut Report,
        now: Timestamp,
    ) -> Result<()> {
        let (failure, gap) = (self.failures.worst(), self.failures.gap);
        let ending = match (failure, gap, self.read_at) {
            (Some(failure), ..) => Ending::Failed(failure.fault),
            (None, None, Some(read_at)) => Ending::Good { read_at },
            (None, ..) => Ending::NotYet,
        };
        let attempts = std::mem::take(&mut self.attempts);
        (report.next_wake, report.is_retired) =
            device.record_sync(carrier, &attempts, ending, now)?;
        report.failure = failure.or(gap);
        Ok(())
    }

    /// Forgets its open request, whose outcome will not come.
    pub(super) fn abandon(&mut self) {
        self.open = None;
    }
}
