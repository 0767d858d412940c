//! A sync as its host sees it: requests to make, and outcomes to pass back.

use std::time::Duration;

use super::lane::{Lane, Reading};
use super::single::Single;
use super::spread::{self, Spread};
use super::step::{Outcome, Report, Request, RequestId, Step};
use crate::device::syncing::{Batch, Outset};
use crate::ntfy::{Client, OtherServer};
use crate::protocol::holder::carriers::UNNAMED;
use crate::server_address::ServerAddress;
use crate::{Device, Error, Receipt, Result, Secret, Timestamp};

/// How long a cancelled host goes on for the sake of an
/// [unsent warning](Device::has_unsent_warning). iOS grants about 30 seconds.
pub const WARNING_GRACE: Duration = Duration::from_secs(20);
/// After [`Step::Pending`], ask again this soon even if no request has ended. An objection that
/// the user makes meanwhile then leaves at once, whichever servers hang.
pub const PENDING_PAUSE: Duration = Duration::from_millis(500);

enum Course {
    Single(Single),
    Spread(Spread),
}

impl Course {
    fn lanes(&mut self) -> &mut [Lane] {
        match self {
            Self::Single(single) => std::slice::from_mut(&mut single.lane),
            Self::Spread(spread) => &mut spread.lanes,
        }
    }
}

enum State {
    Running,
    Done,
    /// The device has failed, or the host has cancelled. A carrier that swallows such an error
    /// would otherwise have an unread mailbox count as read.
    Stopped,
}

/// One sync. It decides everything, and does no I/O but through the device.
///
/// Ask for the [`next`](Self::next) step until it is [`Step::Done`]. After an error of the device,
/// or if the host must stop, call [`cancel`](Self::cancel). Nothing is lost if it is never called:
/// some messages only leave twice. Run one sync at a time on a device, for the same reason.
pub struct SyncMachine {
    /// The name of the carrier that it was started with.
    carrier: String,
    /// That carrier's address and token, if the host can reach other servers too.
    server: Option<(ServerAddress, Option<Secret>)>,
    /// The first step decides which.
    course: Option<Course>,
    requests_made: u32,
    report: Report,
    state: State,
}

impl SyncMachine {
    /// A sync through one carrier, which takes every message. Its name is a server's address, or a
    /// folder's canonical path.
    ///
    /// A remote wait belongs to the carrier that took its notice, and a sync through another ends
    /// none. All carriers without a name count as one.
    pub fn new(carrier: Option<&str>) -> Self {
        Self {
            carrier: carrier.unwrap_or(UNNAMED).to_owned(),
            server: None,
            course: None,
            requests_made: 0,
            report: Report::default(),
            state: State::Running,
        }
    }

    /// A sync through an ntfy server, which becomes the device's own. If the device allows other
    /// servers, some requests name [one of those](Request::other).
    ///
    /// Make up to [`MOST_OPEN`](Self::MOST_OPEN) requests side by side, as they come. A host that
    /// makes them one by one works too, but one slow server then holds up all the others.
    pub fn through(client: &Client) -> Self {
        let (address, token) = client.identity();
        let carrier = Some(address.as_str());
        Self { server: Some((address.clone(), token)), ..Self::new(carrier) }
    }

    /// The most requests that are ever open at once, however many servers contacts name.
    pub const MOST_OPEN: usize = spread::MOST_OPEN;

    fn begin(&self, device: &mut Device, now: Timestamp) -> Result<Course> {
        let Outset { needs_rewind, former } = device.begin_sync(self.server.as_ref(), now)?;
        let reading = if needs_rewind { Reading::Rewind } else { Reading::Fetch };
        Ok(match self.server.as_ref().zip(former) {
            Some(((home, _), former)) => {
                let former = former.into_iter().map(|it| OtherServer::former(it.address, it.token));
                Course::Spread(Spread::new(home.clone(), reading, former.collect(), now))
            }
            None => Course::Single(Single::new(reading)),
        })
    }

    /// What to do next.
    pub fn next(&mut self, device: &mut Device, now: Timestamp) -> Result<Step> {
        self.unless_stopped(|sync| {
            if matches!(sync.state, State::Done) {
                return Ok(Step::Done(sync.report.clone()));
            }
            let course = sync.course.take().map_or_else(|| sync.begin(device, now), Ok)?;
            let (course, id) = (sync.course.insert(course), RequestId(sync.requests_made));
            let started = match course {
                Course::Single(it) => it.start(id, (device, &sync.carrier), now)?.map(|it| (0, it)),
                Course::Spread(it) => it.start(id, device, now)?,
            };
            if let Some((lane, task)) = started {
                sync.requests_made = sync.requests_made.wrapping_add(1);
                let other = course.lanes()[lane].other.clone();
                let name = other.as_ref().map_or(sync.carrier.as_str(), OtherServer::address);
                let carrier = (name != UNNAMED).then(|| name.to_owned());
                return Ok(Step::Request(Request { id, carrier, other, task }));
            }
            if course.lanes().iter().any(Lane::is_busy) {
                return Ok(Step::Pending);
            }
            match course {
                Course::Single(it) => {
                    it.lane.finish((device, &sync.carrier), &mut sync.report, now)?
                }
                Course::Spread(it) => it.finish(device, &mut sync.report, now)?,
            }
            sync.state = State::Done;
            Ok(Step::Done(sync.report.clone()))
        })
    }

    /// Stores messages that an open [fetch](super::Task::Fetch) has brought, and returns a receipt
    /// for each. Pass a few hundred at a time. Only then may the carrier delete them, or move its
    /// cursor. It must not delete one whose receipt is [`Receipt::LeaveInPlace`].
    pub fn deliver(
        &mut self,
        device: &mut Device,
        fetch: RequestId,
        messages: &[impl AsRef<[u8]>],
        now: Timestamp,
    ) -> Result<Vec<Receipt>> {
        self.unless_stopped(|sync| {
            let home = sync.server.as_ref().map(|(address, _)| address.clone());
            let lane = lane_of(&mut sync.course, fetch)?;
            let server = lane.other.as_ref().map(|it| it.server().clone()).or(home);
            let (carrier, server) = (Some(sync.carrier.as_str()), server.as_ref());
            let source = Batch { carrier, server, ..Batch::default() };
            let receipts = lane.deliver(device, source, messages, now)?;
            receipts.iter().for_each(|&receipt| sync.report.count(receipt));
            Ok(receipts)
        })
    }

    /// Says what came of a request. Do so even if the host has been cancelled meanwhile.
    pub fn complete(
        &mut self,
        device: &mut Device,
        request: RequestId,
        outcome: Outcome,
        now: Timestamp,
    ) -> Result<()> {
        self.unless_stopped(|sync| {
            lane_of(&mut sync.course, request)?.complete(device, outcome, &mut sync.report, now)
        })
    }

    /// Ends the sync early, and notes what has been sent. After [`Step::Done`] it does nothing.
    pub fn cancel(&mut self, device: &mut Device, now: Timestamp) -> Result<()> {
        if matches!(self.state, State::Running) {
            self.state = State::Stopped;
        }
        let Some(course) = &mut self.course else { return Ok(()) };
        course.lanes().iter_mut().for_each(Lane::abandon);
        // A cancellation says nothing about a carrier, but what has left must not leave again.
        match course {
            Course::Single(single) => single.record((device, &self.carrier), now),
            Course::Spread(spread) => spread.record(device, now),
        }
    }

    fn unless_stopped<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if matches!(self.state, State::Stopped) {
            return Err(Error::SyncStopped);
        }
        work(self).inspect_err(|_| self.state = State::Stopped)
    }
}

fn lane_of(course: &mut Option<Course>, request: RequestId) -> Result<&mut Lane> {
    let lane = course.iter_mut().flat_map(Course::lanes).find(|lane| lane.awaits(request));
    lane.ok_or(Error::Internal("the sync has no such open request"))
}
