//! A sync through one carrier, which takes every message.

use super::lane::{Lane, Reading, SEND_BATCH};
use super::step::{RequestId, Task};
use crate::device::syncing::Ending;
use crate::{Device, Result, Timestamp};

pub(super) struct Single {
    pub(super) lane: Lane,
    /// The last batch was full.
    may_have_more: bool,
}

impl Single {
    pub(super) fn new(reading: Reading) -> Self {
        Self { lane: Lane::new(None, reading), may_have_more: false }
    }

    /// Opens the next request under `id`, unless one is open or nothing is left.
    pub(super) fn start(
        &mut self,
        id: RequestId,
        (device, carrier): (&mut Device, &str),
        now: Timestamp,
    ) -> Result<Option<Task>> {
        while !self.lane.is_busy() && !self.lane.is_stopped() {
            // The mailbox has been read, so the device may do what has fallen due.
            if self.lane.fresh_reading.take().is_some()
                && let Some(mailbox) = self.lane.access(carrier, &[])
            {
                self.lane.unsent = device.outgoing_after(mailbox, SEND_BATCH, now)?.into();
                self.may_have_more = self.lane.unsent.len() == SEND_BATCH;
            }
            let task = self.lane.start(id, device, now);
            if task.is_some() || !std::mem::take(&mut self.may_have_more) {
                return Ok(task);
            }
            self.record((device, carrier), now)?;
            self.lane.read_again();
        }
        Ok(None)
    }

    /// Tells the device what has left, so that it does not leave again.
    pub(super) fn record(
        &mut self,
        (device, carrier): (&mut Device, &str),
        now: Timestamp,
    ) -> Result<()> {
        if !self.lane.attempts.is_empty() {
            device.record_sync(carrier, &self.lane.attempts, Ending::NotYet, now)?;
            self.lane.attempts = Default::default();
        }
        Ok(())
    }
}
