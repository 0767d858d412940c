//! A sync across servers: the device's own, those that it has left, and its contacts'.
//!
//! Each server has a lane. Only the ids of what is due are kept, and a lane's next few messages are
//! sealed when its turn comes, so memory does not grow with the number of servers.

use std::collections::{HashMap, HashSet, VecDeque};

use super::lane::{Lane, Reading, SEND_BATCH};
use super::step::{Report, RequestId, Task};
use crate::device::spreading::{Attempts, Progress};
use crate::ntfy::OtherServer;
use crate::protocol::flows::sorting::{Haste, Leave, Sorted};
use crate::server_address::ServerAddress;
use crate::{Device, OutgoingId, Result, Timestamp};

/// Requests that are open at once.
pub(super) const MOST_OPEN: usize = 24;
/// The others are kept for mailboxes and warnings, which must not queue behind servers that hang.
const MOST_OPEN_FOR_ROUTINE: usize = 12;
/// Warnings for servers that have failed before leave some to those for servers that have not.
const MOST_OPEN_FOR_SUSPECT_WARNINGS: usize = 18;
/// Seconds after which a mailbox that has not been read yet holds back less.
const PATIENCE: u64 = 2;
/// Seconds between two looks at the mailbox while other servers keep the sync going.
const READING_GAP: u64 = 10;
/// Seconds after which other servers get only warnings. The host posts the news when a sync ends,
/// and a contact with a slow server could otherwise put that off for ever.
const LONGEST_SYNC: u64 = 60;
/// The lane of the device's own server.
const HOME: usize = 0;

/// What waits for a lane, and is not sealed yet.
#[derive(Default)]
struct Queue {
    ids: VecDeque<OutgoingId>,
    /// Its server failed when it was last tried.
    is_suspect: bool,
}

#[derive(Clone, Copy)]
struct Place {
    lane: usize,
    haste: Option<Haste>,
}

/// Which lane goes first. The lowest does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Mailbox,
    Warning(Haste),
    SuspectWarning(Haste),
    /// Finishing a batch before another is sealed bounds how many there are.
    Sealed,
    Routine,
    Suspect,
}

pub(super) struct Spread {
    home: ServerAddress,
    pub(super) lanes: Vec<Lane>,
    /// One for each lane.
    queues: Vec<Queue>,
    lane_of: HashMap<ServerAddress, usize>,
    places: HashMap<i64, Place>,
    started_at: Timestamp,
    sorted_at: Timestamp,
    /// When the last reading of the device's own mailbox ended.
    read_at: Timestamp,
    /// Something has happened that only a sorting takes in.
    is_stale: bool,
    sends_since_reading: usize,
}

impl Spread {
    pub(super) fn new(
        home: ServerAddress,
        reading: Reading,
        former: Vec<OtherServer>,
        now: Timestamp,
    ) -> Self {
        let mut spread = Self {
            lanes: vec![Lane::new(None, reading)],
            queues: vec![Queue::default()],
            lane_of: HashMap::from([(home.clone(), HOME)]),
            home,
            places: HashMap::new(),
            started_at: now,
            sorted_at: now,
            read_at: now,
            is_stale: false,
            sends_since_reading: 0,
        };
        former.into_iter().for_each(|server| _ = spread.add_lane(server, Reading::Fetch));
        spread
    }

    fn add_lane(&mut self, server: OtherServer, reading: Reading) -> usize {
        self.lane_of.insert(server.server().clone(), self.lanes.len());
        self.lanes.push(Lane::new(Some(server), reading));
        self.queues.push(Queue::default());
        self.lanes.len() - 1
    }

    fn server_of(&self, lane: usize) -> &ServerAddress {
        self.lanes[lane].other.as_ref().map_or(&self.home, OtherServer::server)
    }

    /// Whether the device's own server has answered. If not, the phone may just be offline, and
    /// nothing is held against any other.
    fn is_online(&self) -> bool {
        self.lanes[HOME].access("", &[]).is_some()
    }

    fn leave(&self, now: Timestamp) -> Option<Leave> {
        let is_patient = now.since(self.started_at) < PATIENCE;
        let is_reading = |lane: &Lane| lane.reading != Reading::Nothing;
        match self.is_online() {
            true if is_patient && self.lanes[HOME + 1..].iter().any(is_reading) => {
                Some(Leave::AllButPackets)
            }
            true => Some(Leave::All),
            false if self.lanes[HOME].is_stopped() => Some(Leave::AllButPackets),
            false => (!is_patient).then_some(Leave::Warnings),
        }
    }

    fn is_late(&self, now: Timestamp) -> bool {
        now.0.abs_diff(self.started_at.0) >= LONGEST_SYNC
    }

    /// Opens the next request under `id`, if one can start now, and returns its lane too.
    pub(super) fn start(
        &mut self,
        id: RequestId,
        device: &mut Device,
        now: Timestamp,
    ) -> Result<Option<(usize, Task)>> {
        loop {
            let open = self.lanes.iter().filter(|lane| lane.is_busy()).count();
            self.plan_reading(open, now);
            if (self.is_stale || now != self.sorted_at || self.has_reading_to_act_on())
                && let Some(leave) = self.leave(now)
            {
                self.sort(device, leave, now)?;
            }
            match self.choose(open, now) {
                Some(lane) => {
                    if let Some(task) = self.start_on(lane, id, device, now)? {
                        return Ok(Some((lane, task)));
                    }
                }
                // What has just left may have started a wait, or made another message due.
                None if open == 0 && self.has_attempts_to_note() => self.is_stale = true,
                None => return Ok(None),
            }
        }
    }

    fn plan_reading(&mut self, open: usize, now: Timestamp) {
        let is_old = open > 0 && now.since(self.read_at) >= READING_GAP && !self.is_late(now);
        let home = &mut self.lanes[HOME];
        let is_idle = !home.is_busy() && home.fresh_reading.is_none();
        if is_idle && (is_old || self.sends_since_reading >= SEND_BATCH) {
            // Without a reading to follow, the sorting still notes what has left.
            self.is_stale |= home.is_stopped() || home.failures.denial.is_some();
            if home.failures.denial.is_none() && home.reading == Reading::Nothing {
                home.read_again();
            }
            (self.sends_since_reading, self.read_at) = (0, now);
        }
    }

    fn has_reading_to_act_on(&self) -> bool {
        let is_fresh = |lane: &Lane| lane.fresh_reading.is_some();
        is_fresh(&self.lanes[HOME]) || (self.is_online() && self.lanes.iter().any(is_fresh))
    }

    fn has_attempts_to_note(&self) -> bool {
        let can_postpone = |(place, lane): (usize, &Lane)| {
            let has_messages = || self.places.values().any(|it| it.lane == place);
            place != HOME && lane.is_stopped() && self.is_online() && has_messages()
        };
        self.lanes.iter().any(|lane| !lane.attempts.is_empty())
            || self.lanes.iter().enumerate().any(can_postpone)
    }

    /// Takes out all that the device has yet to hear of, but for its own mailbox.
    fn take_progress(&mut self) -> Progress<'static> {
        let (mut progress, is_online) = (Progress::default(), self.is_online());
        for (&id, place) in self.places.iter().filter(|(_, it)| is_online && it.lane != HOME) {
            let Lane { failures, attempts, .. } = &mut self.lanes[place.lane];
            let (id, refused) = (OutgoingId(id), &mut attempts.refused);
            if let Some(stop) = failures.stop.filter(|_| !attempts.taken.contains(&id)) {
                refused.push((id, stop.fault));
            }
        }
        for lane in &mut self.lanes {
            let server = lane.other.as_ref().map(|it| it.server().clone());
            let retention = lane.attempts.retention;
            if let Some(server) = server.clone().filter(|_| is_online)
                && let Some(fault) = lane.fresh_reading.take()
            {
                progress.former.push((server, (fault, retention)));
            }
            if !lane.attempts.is_empty() {
                let attempts = std::mem::replace(
                    &mut lane.attempts,
                    Attempts { retention, ..Default::default() },
                );
                let refused = attempts.refused.iter().map(|(id, _)| id);
                attempts.taken.iter().chain(refused).for_each(|id| _ = self.places.remove(&id.0));
                progress.attempts.push((server, attempts));
            }
        }
        progress
    }

    fn sort(&mut self, device: &mut Device, leave: Leave, now: Timestamp) -> Result<()> {
        let has_read = self.has_reading_to_act_on();
        if self.lanes[HOME].fresh_reading.take().is_some() {
            self.read_at = now;
        }
        let progress = self.take_progress();
        let read = |lane: &Lane| Some((lane.other.as_ref()?.server().clone(), lane.read_at?));
        let former: Vec<_> = self.lanes.iter().filter_map(read).collect();
        let mailbox = self.lanes[HOME].access(self.home.as_str(), &former).filter(|_| has_read);
        let is_known = |id: OutgoingId| self.places.contains_key(&id.0);
        let progress = Progress { mailbox, ..progress };
        let sorted = device.sort_due((&self.home, &progress), leave, &is_known, now)?;
        (self.sorted_at, self.is_stale) = (now, false);
        self.fill_queues(sorted);
        Ok(())
    }

    fn fill_queues(&mut self, Sorted { order, new }: Sorted) {
        let due: HashSet<i64> = order.iter().map(|id| id.0).collect();
        // What is sealed gives way to a new warning, and does not leave once it has been taken back.
        let has_warning = new.iter().any(|turn| turn.haste.is_some());
        for lane in &mut self.lanes {
            lane.unsent.retain(|message| !has_warning && due.contains(&message.id.0));
        }
        for turn in new {
            let known = self.lane_of.get(&turn.server).copied();
            let lane = known.unwrap_or_else(|| {
                self.add_lane(OtherServer::of_contact(turn.server), Reading::Nothing)
            });
            self.queues[lane].is_suspect |= turn.has_failed_before && lane != HOME;
            self.places.insert(turn.id.0, Place { lane, haste: turn.haste });
        }
        self.places.retain(|id, _| due.contains(id));
        self.queues.iter_mut().for_each(|queue| queue.ids.clear());
        let in_hand: HashSet<i64> =
            self.lanes.iter().flat_map(Lane::in_hand).map(|it| it.0).collect();
        for id in order.into_iter().filter(|id| !in_hand.contains(&id.0)) {
            if let Some(place) = self.places.get(&id.0) {
                self.queues[place.lane].ids.push_back(id);
            }
        }
    }

    /// That of a warning. Those come first in a queue.
    fn haste(&self, id: OutgoingId) -> Option<Haste> {
        self.places.get(&id.0)?.haste
    }

    fn need(&self, lane: &Lane, queue: &Queue) -> Option<Need> {
        if lane.is_busy() || lane.is_stopped() {
            return None;
        }
        let waiting = lane.in_hand().chain(queue.ids.iter().copied());
        Some(match waiting.take(SEND_BATCH).map_while(|id| self.haste(id)).min() {
            _ if lane.reading != Reading::Nothing => Need::Mailbox,
            Some(haste) if queue.is_suspect => Need::SuspectWarning(haste),
            Some(haste) => Need::Warning(haste),
            _ if !lane.unsent.is_empty() => Need::Sealed,
            _ if queue.ids.is_empty() => return None,
            _ if queue.is_suspect => Need::Suspect,
            _ => Need::Routine,
        })
    }

    fn choose(&self, open: usize, now: Timestamp) -> Option<usize> {
        let lanes = self.lanes.iter().zip(&self.queues).enumerate();
        let may_start = |&(need, lane): &(Need, usize)| match need {
            Need::Mailbox | Need::Warning(_) => open < MOST_OPEN,
            Need::SuspectWarning(_) => open < MOST_OPEN_FOR_SUSPECT_WARNINGS,
            _ => open < MOST_OPEN_FOR_ROUTINE && (lane == HOME || !self.is_late(now)),
        };
        let needs =
            lanes.filter_map(|(place, (lane, queue))| Some((self.need(lane, queue)?, place)));
        needs.filter(may_start).min().map(|(_, lane)| lane)
    }

    /// Returns no task if all of the batch that it seals has been taken back meanwhile.
    fn start_on(
        &mut self,
        lane: usize,
        id: RequestId,
        device: &mut Device,
        now: Timestamp,
    ) -> Result<Option<Task>> {
        if self.lanes[lane].reading == Reading::Nothing && self.lanes[lane].unsent.is_empty() {
            let waiting = &self.queues[lane].ids;
            let warnings = waiting.iter().take_while(|&&id| self.haste(id).is_some()).count();
            let count = if warnings > 0 { warnings } else { waiting.len() }.min(SEND_BATCH);
            let ids: Vec<OutgoingId> = self.queues[lane].ids.drain(..count).collect();
            let sealed = device.seal_for((&self.home, self.server_of(lane)), &ids, now)?;
            for id in ids.into_iter().filter(|&id| sealed.iter().all(|it| it.id != id)) {
                self.places.remove(&id.0);
                self.is_stale = true;
            }
            self.lanes[lane].unsent = sealed.into();
        }
        let task = self.lanes[lane].start(id, device, now);
        self.sends_since_reading += usize::from(matches!(task, Some(Task::Send(_))));
        Ok(task)
    }

    /// Tells the device what has left, so that it does not leave again.
    pub(super) fn record(&mut self, device: &mut Device, now: Timestamp) -> Result<()> {
        let progress = self.take_progress();
        if progress.attempts.is_empty() && progress.former.is_empty() {
            return Ok(());
        }
        device.note_progress((&self.home, &progress), false, now)
    }

    pub(super) fn finish(
        &mut self,
        device: &mut Device,
        report: &mut Report,
        now: Timestamp,
    ) -> Result<()> {
        let progress = self.take_progress();
        device.note_progress((&self.home, &progress), self.is_online(), now)?;
        let others = self.lanes[HOME + 1..].iter().filter_map(|lane| lane.failures.worst());
        report.other_failures = others.collect();
        let mut lanes = self.lanes.iter().zip(&self.queues);
        report.is_unfinished = lanes.any(|(lane, queue)| self.need(lane, queue).is_some());
        self.lanes[HOME].finish((device, self.home.as_str()), report, now)
    }
}
