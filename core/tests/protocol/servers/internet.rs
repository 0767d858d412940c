//! Servers in memory, and phones that sync only when a test says so.

use std::collections::{BTreeMap, BTreeSet};

pub use apollo_recovery::host::{Action, AttentionKind};
use apollo_recovery::host::{Outcome, Request, Step, SyncMachine, Task};
use apollo_recovery::ntfy::Client;
use tempfile::TempDir;

pub use crate::world::*;

pub const ALICE: usize = 0;
pub const BOB: usize = 1;
pub const CAROL: usize = 2;
pub const A: &str = "https://a.example";
pub const B: &str = "https://b.example";
pub const C: &str = "https://c.example";
pub const D: &str = "https://d.example";
pub const E: &str = "https://e.example";

pub struct Internet {
    pub now: Timestamp,
    pub phones: Vec<Device>,
    homes: Vec<String>,
    pub dead: BTreeSet<&'static str>,
    /// By server and mailbox.
    pub mail: BTreeMap<(String, String), Vec<Vec<u8>>>,
    cursors: BTreeMap<(usize, String), usize>,
    /// Each request's phone and server.
    pub log: Vec<(usize, String)>,
    folder: TempDir,
}

impl Internet {
    /// Alice, Bob and Carol, as far as there are servers for them. They do not know each other.
    pub fn of(servers: &[&str]) -> Self {
        let mut net = Self {
            now: START,
            phones: Vec::new(),
            homes: Vec::new(),
            dead: BTreeSet::new(),
            mail: BTreeMap::new(),
            cursors: BTreeMap::new(),
            log: Vec::new(),
            folder: tempfile::tempdir().unwrap(),
        };
        for (name, server) in ["Alice", "Bob", "Carol"].into_iter().zip(servers) {
            net.add_phone(name, server);
        }
        net
    }

    /// Alice on A has backed up her wallet with Bob on B and Carol on C.
    pub fn backed_up() -> Self {
        let mut net = Self::of(&[A, B, C]);
        let trustees = [BOB, CAROL].map(|friend| {
            net.add(friend, ALICE);
            net.add(ALICE, friend)
        });
        let plan = TrusteePlan::new(trustees.into(), 100, Scheme::SingleLayer);
        net.on(ALICE, |alice, now| alice.add_vault(wallet(), now).and(alice.set_plan(&plan, now)));
        net.settle(&[ALICE, BOB, CAROL]);
        assert_eq!(net.status(ALICE).backup, BackupState::Complete);
        net
    }

    /// Alice and Bob know each other on A, and she has other servers off.
    pub fn sharing_a_server() -> Self {
        let mut net = Self::of(&[A, A]);
        net.on(ALICE, |alice, now| alice.set_other_servers(false, now));
        net.add(ALICE, BOB);
        net.add(BOB, ALICE);
        net.settle(&[ALICE, BOB]);
        net
    }

    /// With the recommended settings.
    pub fn add_phone(&mut self, name: &str, server: &str) -> usize {
        let phone = self.add_plain_phone(name, server);
        self.on(phone, Device::use_recommended_settings);
        phone
    }

    pub fn add_plain_phone(&mut self, name: &str, server: &str) -> usize {
        let (number, key) = (self.phones.len(), StoreKey::generate().unwrap());
        let path = self.folder.path().join(number.to_string());
        self.phones.push(Device::simulated(&path, &key, Some(name), number as u64).unwrap());
        self.homes.push(String::new());
        self.set_server(number, server);
        number
    }

    pub fn export(&self, phone: usize) -> (Vec<u8>, MoveKey) {
        let mut archive = Vec::new();
        self.phones[phone].export(&mut archive).map(|key| (archive, key)).unwrap()
    }

    pub fn unpack(&mut self, (archive, move_key): &(Vec<u8>, MoveKey), server: &str) -> usize {
        let (number, key) = (self.phones.len(), StoreKey::generate().unwrap());
        let path = self.folder.path().join(number.to_string());
        self.phones.push(Device::import(&path, &key, &archive[..], move_key, self.now).unwrap());
        self.homes.push(server.into());
        number
    }

    /// A second copy of a phone, as a move makes it.
    pub fn import(&mut self, phone: usize, server: &str) -> usize {
        self.unpack(&self.export(phone), server)
    }

    pub fn set_server(&mut self, phone: usize, server: &str) {
        self.homes[phone] = server.into();
        self.on(phone, |it, now| it.set_server(server, now));
    }

    #[track_caller]
    pub fn on<T>(
        &mut self,
        phone: usize,
        call: impl FnOnce(&mut Device, Timestamp) -> Result<T>,
    ) -> T {
        call(&mut self.phones[phone], self.now).unwrap()
    }

    pub fn invitation(&self, phone: usize) -> Card {
        self.phones[phone].invitation().unwrap().parse().unwrap()
    }

    pub fn add(&mut self, phone: usize, other: usize) -> ContactId {
        let card = self.invitation(other);
        self.on(phone, |it, now| {
            it.add_contact(&NewContact::new(card.name(), Some(card.clone())), now)
        })
    }

    /// The holder takes `new` for her first contact's new phone, and it adds her.
    pub fn approve(&mut self, holder: usize, new: usize, how: Confirmation) -> CardId {
        let (card, contact) = (self.invitation(new), self.contacts(holder)[0].id);
        self.add(new, holder);
        self.on(holder, |it, now| {
            it.link_card(contact, &card, now).and(it.approve(card.id(), how, now))
        });
        card.id()
    }

    /// A phone on D claims to be Alice, and Bob approves it from afar. He has not synced since.
    pub fn claim(&mut self) -> CardId {
        let new = self.add_phone("Alice", D);
        self.approve(BOB, new, Confirmation::Remote)
    }

    /// Whether Bob has approved a second phone, after so long and a sync.
    pub fn has_released_after(&mut self, seconds: u64) -> bool {
        self.sleep(seconds);
        self.sync(BOB);
        self.contacts(BOB)[0].devices.len() > 1
    }

    pub fn file_of(&self, phone: usize) -> Vec<u8> {
        std::fs::read(self.folder.path().join(phone.to_string())).unwrap()
    }

    pub fn sleep(&mut self, seconds: u64) {
        self.now = self.now.after(seconds);
    }

    pub fn status(&self, phone: usize) -> Status {
        self.phones[phone].status(self.now).unwrap()
    }

    pub fn contacts(&self, phone: usize) -> Vec<Contact> {
        self.phones[phone].contacts(self.now).unwrap()
    }

    pub fn troubles(&self, phone: usize) -> Vec<(String, ServerProblem)> {
        self.status(phone).servers.troubles.into_iter().map(|it| (it.server, it.problem)).collect()
    }

    /// Carries out the action of the first item that offers it, and returns that item's kind.
    #[track_caller]
    pub fn perform(&mut self, phone: usize, action: Action) -> AttentionKind {
        let mut items = self.phones[phone].overview(self.now).unwrap().attention.into_iter();
        let item = items.find(|item| item.actions.contains(&action)).unwrap();
        self.on(phone, |it, now| it.perform(&item.id, action, now));
        item.kind
    }

    pub fn machine(&self, phone: usize) -> SyncMachine {
        SyncMachine::through(&Client::new(&self.homes[phone], None).unwrap())
    }

    pub fn make(&mut self, phone: usize, sync: &mut SyncMachine, request: Request) {
        let (server, device) = (request.carrier.unwrap(), &mut self.phones[phone]);
        let is_dead = self.dead.contains(server.as_str());
        self.log.push((phone, server.clone()));
        match request.task {
            _ if is_dead => {}
            Task::Send(it) => self.mail.entry((server, it.mailbox)).or_default().push(it.bytes),
            Task::Fetch(mailbox) => {
                let all = self.mail.entry((server.clone(), mailbox)).or_default();
                let read = self.cursors.insert((phone, server), all.len()).unwrap_or(0);
                sync.deliver(device, request.id, &all[read..], self.now).unwrap();
            }
            _ => drop(self.cursors.remove(&(phone, server))),
        }
        let outcome =
            Outcome::new(is_dead.then_some(CarrierFault::Unreachable), Some(30 * DAY as u32));
        sync.complete(device, request.id, outcome, self.now).unwrap();
    }

    pub fn sync(&mut self, phone: usize) -> host::Report {
        let mut sync = self.machine(phone);
        loop {
            match sync.next(&mut self.phones[phone], self.now).unwrap() {
                Step::Request(request) => self.make(phone, &mut sync, request),
                Step::Done(report) => return report,
                _ => panic!("no request is open"),
            }
        }
    }

    /// They sync until none of them sends any more.
    pub fn settle(&mut self, phones: &[usize]) {
        let mut sent = |_| phones.iter().map(|&phone| self.sync(phone).sent).sum::<usize>();
        assert!((0..20).any(|turn| sent(turn) == 0), "the phones never come to rest");
    }

    /// The servers that a phone's next sync asks.
    pub fn servers_asked(&mut self, phone: usize) -> Vec<String> {
        self.log.clear();
        self.sync(phone);
        BTreeSet::from_iter(self.log.drain(..).map(|(_, server)| server)).into_iter().collect()
    }

    pub fn mail_for(&self, phone: usize, server: &str) -> Vec<Vec<u8>> {
        self.mail
            .get(&(server.into(), self.phones[phone].card().mailbox()))
            .cloned()
            .unwrap_or_default()
    }

    /// Anyone can put messages into a mailbox.
    pub fn post(&mut self, phone: usize, server: &str, messages: Vec<Vec<u8>>) {
        self.mail
            .entry((server.into(), self.phones[phone].card().mailbox()))
            .or_default()
            .extend(messages);
    }
}
