//! What passes between a sync and its host.

use crate::ntfy::OtherServer;
use crate::{CarrierFault, Outgoing, Receipt, Rejection, Timestamp};

/// What the host does next.
#[derive(Debug)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum Step {
    /// Make this request, and [complete](crate::host::SyncMachine::complete) it. A host may ask for the
    /// next step meanwhile, and so gets any request that can run beside this one.
    Request(Request),
    /// Nothing more can start for now. Ask again when an open request has been completed, or after
    /// [`PENDING_PAUSE`](crate::host::PENDING_PAUSE).
    Pending,
    /// The sync is over, and the device knows how it went.
    Done(Report),
}

/// Names a request within its sync.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RequestId(pub u32);

/// One thing to ask of one carrier.
#[derive(Debug)]
#[non_exhaustive]
pub struct Request {
    /// For completing it.
    pub id: RequestId,
    /// The name of the carrier to ask, if it has one.
    pub carrier: Option<String>,
    /// Set if it is for another server than the one that the sync was started
    /// [through](crate::host::SyncMachine::through). Reach it with
    /// [`Client::towards`](crate::ntfy::Client::towards).
    pub other: Option<OtherServer>,
    /// What to ask.
    pub task: Task,
}

/// What to ask of a carrier.
#[derive(Debug)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum Task {
    /// Forget how far this mailbox has been read.
    Rewind(String),
    /// [Deliver](crate::host::SyncMachine::deliver) all that waits in this mailbox.
    Fetch(String),
    /// Send this message.
    Send(Outgoing),
}

/// What came of a request.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Outcome {
    /// Why it failed, if it did.
    pub fault: Option<CarrierFault>,
    /// For how many seconds the carrier keeps a message, if it knows by now.
    pub retention: Option<u32>,
}

impl Outcome {
    /// The default is a success, on a carrier that does not say how long it keeps messages.
    pub fn new(fault: Option<CarrierFault>, retention: Option<u32>) -> Self {
        Self { fault, retention }
    }
}

/// The request whose failure a sync reports as its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// By this the host finds the error that its carrier gave.
    pub request: RequestId,
    /// Why it failed.
    pub fault: CarrierFault,
}

/// What a sync has done.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Messages that were handled.
    pub received: usize,
    /// Each cause for dropping a message, and how many had it.
    pub rejected: Vec<(Rejection, usize)>,
    /// Messages that were left for another copy of this device.
    pub left_in_place: usize,
    /// Messages that a carrier took.
    pub sent: usize,
    /// Why it was not a good sync, if it was not. Only the device's own carrier counts for that.
    pub failure: Option<Failure>,
    /// One for each other server that has failed. The [status](crate::Servers::troubles) names them.
    pub other_failures: Vec<Failure>,
    /// It has left messages for other servers after a minute, so that the host can post the news.
    /// Sync again after that.
    pub is_unfinished: bool,
    /// When the next one is due even if no message arrives. A time in the past means now.
    pub next_wake: Option<Timestamp>,
    /// Whether this copy has moved to another phone.
    pub is_retired: bool,
}

impl Report {
    /// Counts in the messages of an [unfinished](Self::is_unfinished) sync that this one followed.
    pub fn add(&mut self, earlier: &Self) {
        self.received += earlier.received;
        self.left_in_place += earlier.left_in_place;
        self.sent += earlier.sent;
        earlier.rejected.iter().for_each(|&(cause, count)| self.count_rejected(cause, count));
    }

    pub(super) fn count(&mut self, receipt: Receipt) {
        match receipt {
            Receipt::Accepted => self.received += 1,
            Receipt::LeaveInPlace => self.left_in_place += 1,
            Receipt::Rejected(cause) => self.count_rejected(cause, 1),
        }
    }

    fn count_rejected(&mut self, cause: Rejection, more: usize) {
        match self.rejected.iter_mut().find(|it| it.0 == cause) {
            Some((_, count)) => *count += more,
            None => self.rejected.push((cause, more)),
        }
    }
}
