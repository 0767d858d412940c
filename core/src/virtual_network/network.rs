//! Real devices on a virtual clock, joined by a carrier that can misbehave.

use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::ops::{Index, IndexMut};
use std::path::{Path, PathBuf};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::host::Host;
use super::hosting::{Conditions, Mishap};
use super::peer::{OpenPeer, Peer, open_device};
use super::phone::Phone;
use super::record::SyncRecord;
use super::servers::Servers;
use crate::time::{MINUTE, YEAR};
use crate::{Confirmation, ContactId, Device, MoveKey, Result, StoreKey, Timestamp};

/// What the carrier does to each message.
#[derive(Clone, Copy, Debug, Default)]
pub struct Faults {
    /// The chance that it is lost.
    pub loss: f64,
    /// The chance that it arrives twice.
    pub repetition: f64,
    /// The chance that it arrives again up to two years later.
    pub replay: f64,
    /// The longest that it is delayed, in seconds, which reorders messages.
    pub longest_delay: u64,
}

/// A message as the carrier saw it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Delivery {
    /// When it was sent.
    pub at: Timestamp,
    /// Its sender.
    pub from: Phone,
    /// Its recipient.
    pub to: Phone,
    /// What was sent.
    pub bytes: Vec<u8>,
}

pub(crate) struct Handset {
    pub(crate) peer: Box<dyn Peer>,
    #[cfg_attr(not(feature = "simulation"), expect(dead_code, reason = "only the bench restarts"))]
    pub(crate) open: OpenPeer,
    #[cfg_attr(not(feature = "simulation"), expect(dead_code, reason = "only the bench restarts"))]
    pub(crate) path: PathBuf,
    /// How many seconds its clock is ahead.
    pub(crate) clock_error: i64,
    pub(crate) is_online: bool,
    /// Its next wake, unless it has been used since that was asked.
    pub(crate) wake: Option<Option<Timestamp>>,
    pub(super) host: Host,
}

/// Phones, each with its own SQLite file, and the messages between them. Index it by [`Phone`],
/// which panics for a phone of another release.
pub struct Network {
    /// What the carrier does from now on.
    pub faults: Faults,
    /// Whether mail wakes a phone for a whole sync. Otherwise each message is pushed by itself, so
    /// that a story can stop between any two.
    pub syncs_on_arrival: bool,
    /// The chance that a sync meets an outage, a denial, a refusal or a cancellation.
    pub mishap_chance: f64,
    /// How many syncs have.
    pub mishaps: u64,
    /// Set it to `Some` to record what is sent.
    pub log: Option<Vec<Delivery>>,
    /// Set it to `Some` to record each sync through servers.
    pub syncs: Option<Vec<SyncRecord>>,
    pub(super) has_servers: bool,
    pub(super) servers: Servers,
    folder: PathBuf,
    pub(crate) key: StoreKey,
    pub(crate) key_bytes: [u8; 32],
    pub(crate) now: Timestamp,
    pub(crate) phones: Vec<Handset>,
    /// After a move, several phones read one mailbox.
    pub(super) mailboxes: HashMap<String, Vec<Phone>>,
    in_flight: BTreeMap<(Timestamp, u64, Phone), Vec<u8>>,
    sent: u64,
    pub(crate) last_reader: Option<Phone>,
    pub(crate) rng: Xoshiro256PlusPlus,
}

impl Network {
    /// An empty network whose phones keep their files in `folder`.
    pub fn new(folder: &Path, start: Timestamp, seed: u64) -> Result<Self> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let key_bytes: [u8; 32] = rng.random();
        Ok(Self {
            faults: Faults::default(),
            syncs_on_arrival: false,
            mishap_chance: 0.0,
            mishaps: 0,
            log: None,
            syncs: None,
            has_servers: false,
            servers: Servers::default(),
            folder: folder.to_owned(),
            key: StoreKey::from_bytes(&key_bytes)?,
            key_bytes,
            now: start,
            phones: Vec::new(),
            mailboxes: HashMap::new(),
            in_flight: BTreeMap::new(),
            sent: 0,
            last_reader: None,
            rng,
        })
    }

    /// The virtual time.
    pub fn now(&self) -> Timestamp {
        self.now
    }

    /// How many messages have been sent.
    pub fn messages_sent(&self) -> u64 {
        self.sent
    }

    /// A blank phone with `name` on its card.
    pub fn add_phone(&mut self, name: &str) -> Result<Phone> {
        self.create(name, open_device)
    }

    pub(crate) fn create(&mut self, name: &str, open: OpenPeer) -> Result<Phone> {
        let peer = open(&self.next_path(), &self.key_bytes, Some(name), self.rng.random())?;
        Ok(self.add(peer, open))
    }

    /// The phone's device, whose next wake may change with this use.
    pub(crate) fn touch(&mut self, phone: Phone) -> &mut dyn Peer {
        self.phones[phone.0].wake = None;
        self.phones[phone.0].host.rests_until = Timestamp(0);
        &mut *self.phones[phone.0].peer
    }

    fn next_path(&self) -> PathBuf {
        self.folder.join(format!("{:05}.sqlite", self.phones.len()))
    }

    fn add(&mut self, peer: Box<dyn Peer>, open: OpenPeer) -> Phone {
        let (phone, path) = (Phone(self.phones.len()), self.next_path());
        let mailbox = peer.card().mailbox();
        let readers = self.mailboxes.entry(mailbox.clone()).or_default();
        // A copy is set up with the server of the last one.
        let server = readers.last().map(|it| self.phones[it.0].host.server).unwrap_or_default();
        readers.push(phone);
        let host = Host::new(mailbox, server);
        self.phones.push(Handset {
            peer,
            open,
            path,
            clock_error: 0,
            is_online: true,
            wake: None,
            host,
        });
        phone
    }

    /// What a phone's own clock shows.
    pub fn clock(&self, phone: Phone) -> Timestamp {
        Timestamp(self.now.0.saturating_add_signed(self.phones[phone.0].clock_error))
    }

    pub(crate) fn archive_of(&self, phone: Phone) -> Result<(Vec<u8>, MoveKey)> {
        let mut archive = Vec::new();
        self[phone].export(&mut archive).map(|key| (archive, key))
    }

    pub(crate) fn unpack(&mut self, (archive, move_key): &(Vec<u8>, MoveKey)) -> Result<Phone> {
        let (path, seed) = (self.next_path(), self.rng.random());
        let device = Device::import_seeded(&path, &self.key, (archive, move_key), self.now, seed)?;
        let first_reader = self.mailboxes.get(&device.card().mailbox()).map(|readers| readers[0]);
        let phone = self.add(Box::new(device), open_device);
        let waiting = self.in_flight.iter().filter(|((.., to), _)| Some(*to) == first_reader);
        let copies: Vec<_> =
            waiting.map(|(&(at, order, _), bytes)| ((at, order, phone), bytes.clone())).collect();
        self.in_flight.extend(copies);
        Ok(phone)
    }

    /// Moves a device to a new phone. The old one stays as it is.
    pub fn move_phone(&mut self, phone: Phone) -> Result<Phone> {
        self[phone].require_made_up()?;
        self.unpack(&self.archive_of(phone)?)
    }

    /// A phone that is offline does nothing. Without servers, what is sent to it is lost.
    pub fn set_online(&mut self, phone: Phone, is_online: bool) {
        self.phones[phone.0].is_online = is_online;
    }

    /// `phone` adds `other` as a new contact, under the name on her card.
    pub fn add_contact(&mut self, phone: Phone, other: Phone) -> Result<ContactId> {
        let (card, now) = (self.invitation(other)?, self.clock(phone));
        self.touch(phone).add_card(&card, now)
    }

    /// Two people meet. `new` adds `holder`, who links and approves it as her contact `known_as`.
    pub fn reconnect(
        &mut self,
        new: Phone,
        holder: Phone,
        known_as: ContactId,
    ) -> Result<ContactId> {
        let (card, now) = (self.invitation(new)?, self.clock(holder));
        self.touch(holder).confirm(known_as, &card, Confirmation::InPerson, now)?;
        self.add_contact(new, holder)
    }

    /// Lets `seconds` pass. With zero, it does all that needs no waiting.
    pub fn run_for(&mut self, seconds: u64) -> Result<()> {
        let end = self.now.after(seconds);
        while self.step(end)? {}
        self.now = end;
        Ok(())
    }

    /// Does the next thing that happens by `end`, and says whether there was one.
    pub fn step(&mut self, end: Timestamp) -> Result<bool> {
        self.last_reader = None;
        if self.has_servers {
            return self.step_across(end);
        }
        let arrival =
            self.in_flight.first_key_value().map(|(&(at, ..), _)| at).filter(|&at| at <= end);
        let wake = match arrival {
            Some(at) if at <= self.now => None,
            _ => self
                .next_wake()?
                .filter(|&(at, _)| at <= end && arrival.is_none_or(|arrival| at < arrival)),
        };
        if let Some((at, phone)) = wake {
            self.now = self.now.max(at);
            self.sync_by_chance(phone, Vec::new())?;
        } else if let Some(((at, _, to), bytes)) = arrival.and_then(|_| self.in_flight.pop_first())
        {
            self.now = self.now.max(at);
            self.last_reader = Some(to);
            if self.syncs_on_arrival && self.phones[to.0].is_online {
                let arrived = ..(self.now.after(1), 0, Phone(0));
                let more = self.in_flight.range(arrived).filter(|((.., reader), _)| *reader == to);
                let keys: Vec<_> = more.map(|(&key, _)| key).collect();
                let more = keys.iter().filter_map(|key| self.in_flight.remove(key));
                let mail = std::iter::once(bytes).chain(more).collect();
                self.sync_by_chance(to, mail)?;
            } else {
                self.deliver(to, &bytes)?;
            }
        }
        Ok(wake.is_some() || arrival.is_some())
    }

    pub(super) fn next_wake(&mut self) -> Result<Option<(Timestamp, Phone)>> {
        let mut first: Option<(Timestamp, Phone)> = None;
        for (index, handset) in
            self.phones.iter_mut().enumerate().filter(|(_, handset)| handset.is_online)
        {
            if handset.wake.is_none() {
                handset.wake = Some(handset.peer.next_wake()?);
            }
            let true_time =
                |at: Timestamp| Timestamp(at.0.saturating_add_signed(-handset.clock_error));
            let soonest = self.now.max(handset.host.rests_until);
            let wake = handset.wake.flatten().map(|at| (true_time(at).max(soonest), Phone(index)));
            first = first.into_iter().chain(wake).min();
        }
        Ok(first)
    }

    /// Hands a phone a message at once, if it is online.
    pub fn deliver(&mut self, to: Phone, bytes: &[u8]) -> Result<()> {
        if !self.phones[to.0].is_online {
            return Ok(());
        }
        let now = self.clock(to);
        self.touch(to).deliver(bytes, now)
    }

    /// Has a phone do what is due and send it, whenever it meant to wake.
    pub fn send_from(&mut self, from: Phone) -> Result<()> {
        self.sync(from, Conditions::default())
    }

    /// Mail that could not be read stays in the mailbox, and is tried again after a minute.
    fn sync_by_chance(&mut self, phone: Phone, mail: Vec<Vec<u8>>) -> Result<()> {
        let mishap = self.draw_mishap();
        self.sync(phone, Conditions { mail: &mail, mishap, ..Conditions::default() })?;
        if matches!(mishap, Some(Mishap::Unread(_))) {
            for bytes in mail {
                self.in_flight.insert((self.now.after(MINUTE), self.rng.random(), phone), bytes);
            }
        }
        Ok(())
    }

    pub(super) fn draw_mishap(&mut self) -> Option<Mishap> {
        let is_unlucky = self.mishap_chance > 0.0 && self.rng.random::<f64>() < self.mishap_chance;
        self.mishaps += u64::from(is_unlucky);
        is_unlucky.then(|| Mishap::draw(&mut self.rng))
    }

    /// Has a phone sync once under these conditions. What it sends is then on its way. With
    /// servers, only the mishap counts.
    pub fn sync(&mut self, from: Phone, conditions: Conditions<'_>) -> Result<()> {
        if self.has_servers {
            return self.sync_across(from, conditions.mishap);
        }
        let own_time = self.clock(from);
        for (mailbox, bytes) in self.touch(from).sync(conditions, own_time)? {
            for (at, order) in self.carry(from, &mailbox, &bytes) {
                for &to in &self.mailboxes[&mailbox] {
                    self.in_flight.insert((at, order, to), bytes.clone());
                }
            }
        }
        Ok(())
    }

    /// Takes a message, and returns each time at which it arrives, with its place in the order.
    pub(super) fn carry(
        &mut self,
        from: Phone,
        mailbox: &str,
        bytes: &[u8],
    ) -> Vec<(Timestamp, u64)> {
        let (now, mut arrivals) = (self.now, Vec::new());
        let Some(readers) = self.mailboxes.get(mailbox) else { return arrivals };
        let Faults { loss, repetition, replay, longest_delay } = self.faults;
        let copies = [(1.0 - loss, longest_delay), (repetition, longest_delay), (replay, 2 * YEAR)];
        for (copy, (chance, longest)) in (0..).zip(copies) {
            if self.rng.random::<f64>() < chance {
                arrivals
                    .push((now.after(self.rng.random_range(0..=longest)), 3 * self.sent + copy));
            }
        }
        self.sent += 1;
        if let Some(log) = &mut self.log {
            log.extend(readers.iter().map(|&to| Delivery {
                at: now,
                from,
                to,
                bytes: bytes.into(),
            }));
        }
        arrivals
    }
}

#[expect(clippy::expect_used, reason = "an index cannot return an error")]
impl Index<Phone> for Network {
    type Output = Device;

    fn index(&self, phone: Phone) -> &Device {
        (&*self.phones[phone.0].peer as &dyn Any)
            .downcast_ref()
            .expect("the phone runs another release")
    }
}

#[expect(clippy::expect_used, reason = "an index cannot return an error")]
impl IndexMut<Phone> for Network {
    fn index_mut(&mut self, phone: Phone) -> &mut Device {
        (self.touch(phone) as &mut dyn Any).downcast_mut().expect("the phone runs another release")
    }
}
