//! The sync machine, for the two `ApolloDevice`s. Apps use those.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use apollo_recovery::host::{
    CursorFile, Outcome, PENDING_PAUSE, Request, RequestId, Step, SyncMachine, Task, WARNING_GRACE,
};
use apollo_recovery::ntfy::OtherServer;
use apollo_recovery::{self as core, Device};

use crate::carrier_fault::CarrierFault;
use crate::convert::{all, checked, count, system_time, timestamp};
use crate::device::NativeDevice;
use crate::device::mail::{OutgoingMessage, Receipt};
use crate::error::Result;
use crate::ntfy::NativeNtfy;
use crate::ntfy_exchange::{NativeNtfyExchange, Purpose};

/// Not part of the API.
#[derive(uniffi::Enum)]
pub enum NativeSyncStep {
    Rewind {
        request: i64,
        mailbox: String,
    },
    Fetch {
        request: i64,
        mailbox: String,
    },
    Send {
        request: i64,
        outgoing: OutgoingMessage,
    },
    /// A fetch or a send on another server, which `NativeSync.errand` gives.
    Elsewhere {
        request: i64,
        is_send: bool,
    },
    /// Ask again when a request has been completed, or after so long.
    Pending {
        milliseconds: i64,
    },
    Done {
        received: i32,
        sent: i32,
        failed_request: Option<i64>,
        next_wake: Option<SystemTime>,
        is_unfinished: bool,
    },
}

/// Not part of the API.
#[derive(uniffi::Record)]
pub struct NativeSyncErrand {
    pub exchange: Arc<NativeNtfyExchange>,
    /// Where to save the cursors that it delivers.
    pub cursor_path: String,
}

/// Not part of the API. Use `ApolloDevice.sync`.
#[derive(uniffi::Object)]
pub struct NativeSync {
    device: Arc<NativeDevice>,
    machine: Mutex<SyncMachine>,
    ntfy: Option<Arc<NativeNtfy>>,
    /// The open requests for other servers, until the host takes each up.
    errands: Mutex<HashMap<RequestId, (OtherServer, Task)>>,
}

impl NativeSync {
    fn with<T>(
        &self,
        call: impl FnOnce(&mut SyncMachine, &mut Device) -> core::Result<T>,
    ) -> Result<T> {
        let mut machine = self.machine.lock().unwrap_or_else(PoisonError::into_inner);
        self.device.with(|device| call(&mut machine, device))
    }

    fn errands(&self) -> MutexGuard<'_, HashMap<RequestId, (OtherServer, Task)>> {
        self.errands.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn step_of(&self, Request { id, other, task, .. }: Request) -> NativeSyncStep {
        let request = id.0.into();
        match (other, task) {
            (Some(other), task) => {
                let is_send = matches!(task, Task::Send(_));
                self.errands().insert(id, (other, task));
                NativeSyncStep::Elsewhere { request, is_send }
            }
            (None, Task::Rewind(mailbox)) => NativeSyncStep::Rewind { request, mailbox },
            (None, Task::Fetch(mailbox)) => NativeSyncStep::Fetch { request, mailbox },
            (None, Task::Send(message)) => {
                NativeSyncStep::Send { request, outgoing: message.into() }
            }
        }
    }
}

fn request_id(request: i64) -> Result<RequestId> {
    checked("a request's id", request).map(RequestId)
}

#[uniffi::export]
impl NativeSync {
    #[uniffi::constructor]
    pub fn new(device: Arc<NativeDevice>, carrier: Option<String>) -> Self {
        let machine = SyncMachine::new(carrier.as_deref()).into();
        Self { device, machine, ntfy: None, errands: Mutex::default() }
    }

    #[uniffi::constructor]
    pub fn through(device: Arc<NativeDevice>, ntfy: Arc<NativeNtfy>) -> Self {
        let machine = SyncMachine::through(&ntfy.0).into();
        Self { device, machine, ntfy: Some(ntfy), errands: Mutex::default() }
    }

    pub fn next_step(&self, now: SystemTime) -> Result<NativeSyncStep> {
        Ok(match self.with(|machine, device| machine.next(device, timestamp(now)))? {
            Step::Request(request) => self.step_of(request),
            Step::Pending => {
                NativeSyncStep::Pending { milliseconds: count(PENDING_PAUSE.as_millis()).into() }
            }
            Step::Done(report) => NativeSyncStep::Done {
                received: count(report.received),
                sent: count(report.sent),
                failed_request: report.failure.map(|failure| failure.request.0.into()),
                next_wake: report.next_wake.map(system_time),
                is_unfinished: report.is_unfinished,
            },
        })
    }

    /// `cursor_path` is that of the device's own server. It may read a file, and so blocks.
    pub fn errand(
        &self,
        request: i64,
        cursor_path: String,
        batch_size: i32,
    ) -> Result<NativeSyncErrand> {
        let errand = self.errands().remove(&request_id(request)?).zip(self.ntfy.clone());
        let ((server, task), ntfy) = errand.ok_or(core::Error::Internal("no such errand"))?;
        let cursor = CursorFile::new(cursor_path).on(&server);
        let purpose = match task {
            Task::Send(message) => Purpose::Publish(message),
            Task::Fetch(mailbox) | Task::Rewind(mailbox) => {
                Purpose::Poll { mailbox, cursor: cursor.read(), batch_size }
            }
        };
        Ok(NativeSyncErrand {
            exchange: NativeNtfyExchange::elsewhere(ntfy, server, purpose).into(),
            cursor_path: cursor.path().to_string_lossy().into_owned(),
        })
    }

    pub fn deliver(
        &self,
        request: i64,
        messages: Vec<Vec<u8>>,
        now: SystemTime,
    ) -> Result<Vec<Receipt>> {
        let fetch = request_id(request)?;
        self.with(|machine, device| machine.deliver(device, fetch, &messages, timestamp(now)))
            .map(all)
    }

    pub fn complete(
        &self,
        request: i64,
        fault: Option<CarrierFault>,
        retention_seconds: Option<i64>,
        now: SystemTime,
    ) -> Result<()> {
        let retention = retention_seconds.map(|it| it.max(0).try_into().unwrap_or(u32::MAX));
        let (request, outcome) =
            (request_id(request)?, Outcome::new(fault.map(Into::into), retention));
        self.with(|machine, device| machine.complete(device, request, outcome, timestamp(now)))
    }

    pub fn cancel(&self, now: SystemTime) -> Result<()> {
        self.with(|machine, device| machine.cancel(device, timestamp(now)))
    }
}

#[uniffi::export]
impl NativeDevice {
    /// For how many milliseconds a cancelled sync should go on, if a warning is still unsent.
    pub fn warning_grace(&self) -> Result<Option<i64>> {
        let is_unsent = self.with(|device| device.has_unsent_warning())?;
        Ok(is_unsent.then(|| count(WARNING_GRACE.as_millis()).into()))
    }
}
