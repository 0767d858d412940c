//! The hosts of a [`Network`] that has servers: when each syncs, and the requests that it makes.

use std::any::Any;

use super::host::Host;
use super::hosting::{Conditions, Mishap};
use super::network::Network;
use super::phone::Phone;
use super::record::{Deed, SyncRecord};
use super::servers::{Post, RETENTION, Server};
use crate::CarrierFault::Unreachable;
use crate::host::{Outcome, Step, SyncMachine, Task};
use crate::ntfy::Client;
use crate::protocol::book::cards::linked::LinkedCard;
use crate::protocol::book::cards::transitions::Cards;
use crate::time::{DAY, MINUTE};
use crate::{Card, CardId, Device, Error, Result, Timestamp};

/// # Servers
impl Network {
    /// From now on each phone syncs through its own server, which is `Server(0)` at first.
    pub fn use_servers(&mut self, states_retention: bool) {
        self.has_servers = true;
        self.servers.states_retention = states_retention;
    }

    /// The server through which a phone syncs.
    pub fn server_of(&self, phone: Phone) -> Server {
        self.phones[phone.0].host.server
    }

    /// Has a phone sync through this server. One of this release learns of it at once.
    pub fn set_server(&mut self, phone: Phone, server: Server) -> Result<()> {
        self.phones[phone.0].host.server = server;
        let now = self.clock(phone);
        let device = (self.touch(phone) as &mut dyn Any).downcast_mut::<Device>();
        device.map_or(Ok(()), |device| device.set_server(&server.address(), now))
    }

    /// Whether a server answers.
    pub fn is_alive(&self, server: Server) -> bool {
        self.servers.is_alive(server)
    }

    /// A dead server answers no request. It still has its cache when it comes back.
    pub fn set_alive(&mut self, server: Server, is_alive: bool) {
        if is_alive {
            self.servers.dead_since.remove(&server);
            let hosts = self.phones.iter_mut().map(|it| &mut it.host);
            hosts.filter(|it| it.server == server).for_each(|it| it.rests_until = Timestamp(0));
        } else {
            self.servers.dead_since.entry(server).or_insert(self.now);
        }
    }

    /// A server forgets every message, and tells nobody.
    pub fn lose_cache(&mut self, server: Server) {
        self.servers.lose_cache(server);
    }

    /// Puts a message into a phone's mailbox on a server, as anyone can.
    pub fn post(&mut self, server: Server, to: Phone, bytes: Vec<u8>) {
        let mailbox = self.phones[to.0].host.mailbox.clone();
        self.servers.store(Post { server, mailbox, bytes }, self.now);
    }

    /// What a phone's user gives to a contact.
    pub fn invitation(&self, phone: Phone) -> Result<Card> {
        match self.device(phone).filter(|_| self.has_servers) {
            Some(device) => device.invitation()?.parse(),
            None => Ok(self.phones[phone.0].peer.card()),
        }
    }

    fn device(&self, phone: Phone) -> Option<&Device> {
        (&*self.phones[phone.0].peer as &dyn Any).downcast_ref()
    }

    pub(super) fn step_across(&mut self, end: Timestamp) -> Result<bool> {
        while let Some(post) = self.servers.in_flight.first_entry()
            && post.key().0 <= self.now
        {
            let ((at, _), post) = post.remove_entry();
            if self.servers.is_alive(post.server) {
                self.servers.store(post, at);
            }
        }
        let arrival = self.servers.in_flight.first_key_value().map(|(&(at, _), _)| (at, None));
        let sync = match (0..self.phones.len()).map(Phone).find(|&it| self.has_mail(it)) {
            Some(reader) => Some((self.now, reader)),
            None => self.next_wake()?,
        };
        let first = arrival.into_iter().chain(sync.map(|(at, phone)| (at, Some(phone)))).min();
        let Some((at, phone)) = first.filter(|&(at, _)| at <= end) else { return Ok(false) };
        self.now = self.now.max(at);
        if let Some(phone) = phone {
            let mishap = self.draw_mishap();
            self.last_reader = Some(phone);
            self.sync_across(phone, mishap)?;
        }
        Ok(true)
    }

    fn has_mail(&self, phone: Phone) -> bool {
        let (handset, host) = (&self.phones[phone.0], &self.phones[phone.0].host);
        let has_mail = |&server: &Server| {
            let cursor = host.cursors.get(&server).copied().unwrap_or_default();
            self.servers.is_alive(server)
                && self.servers.unread((server, &host.mailbox), cursor, self.now).next().is_some()
        };
        handset.is_online && host.former.iter().chain([&host.server]).any(has_mail)
    }

    pub(super) fn sync_across(&mut self, phone: Phone, mishap: Option<Mishap>) -> Result<()> {
        let (at, clock, home) = (self.now, self.clock(phone), self.server_of(phone));
        let mut record = SyncRecord { phone, at, clock, home, linked: vec![], deeds: vec![] };
        self.phones[phone.0].host.former.clear();
        if self.device(phone).is_some() {
            self.run_machine(&mut record, mishap)?;
        } else {
            self.sync_other_release(&mut record, mishap)?;
        }
        if let Some(&since) = self.servers.dead_since.get(&home) {
            let pause = at.since(since).clamp(10 * MINUTE, 4 * DAY);
            self.phones[phone.0].host.rests_until = at.after(pause);
        }
        if let Some(syncs) = &mut self.syncs {
            syncs.push(record);
        }
        Ok(())
    }

    /// It knows of no server but its own.
    fn sync_other_release(
        &mut self,
        record: &mut SyncRecord,
        mishap: Option<Mishap>,
    ) -> Result<()> {
        let SyncRecord { phone, home, clock, .. } = *record;
        let mishap = if self.is_alive(home) { mishap } else { Some(Mishap::Unread(Unreachable)) };
        let mail = self.fetch(record, home, !matches!(mishap, Some(Mishap::Unread(_))));
        let conditions = Conditions { mail: &mail, mishap, ..Conditions::default() };
        for (mailbox, bytes) in self.touch(phone).sync(conditions, clock)? {
            self.offer(record, Post { server: home, mailbox, bytes }, (false, true));
        }
        Ok(())
    }

    fn run_machine(&mut self, record: &mut SyncRecord, mishap: Option<Mishap>) -> Result<()> {
        let SyncRecord { phone, home, clock, .. } = *record;
        let client = Client::new(&home.address(), None);
        let client = client.map_err(|_| Error::Internal("a made-up address is refused"))?;
        let (mut sync, mut offered) = (SyncMachine::through(&client), 0);
        let mut cards = self[phone].made_up_cards()?;
        record.linked = cards.iter().flat_map(Cards::linked).map(LinkedCard::id).collect();
        loop {
            let step = sync.next(&mut self[phone], clock)?;
            if cards.iter().any(|it| it.claimant().is_some()) {
                let before = std::mem::replace(&mut cards, self[phone].made_up_cards()?);
                record.deeds.extend(before.iter().filter_map(|it| approval(it, &cards)));
            }
            let Step::Request(request) = step else { break };
            let server = request.carrier.as_deref().and_then(Server::at);
            let server = server.ok_or(Error::Internal("a request names no made-up server"))?;
            let outage = (!self.is_alive(server)).then_some(Unreachable);
            let (mut fault, mut retention) = (outage, None);
            match (request.task, mishap) {
                (Task::Rewind(_), _) => {
                    self.phones[phone.0].host.cursors.clear();
                    fault = None;
                }
                (Task::Fetch(_), _) => {
                    if let Some(Mishap::Unread(cause)) = mishap.filter(|_| server == home) {
                        fault = outage.or(Some(cause));
                    }
                    let mail = self.fetch(record, server, fault.is_none());
                    sync.deliver(&mut self[phone], request.id, &mail, clock)?;
                }
                (Task::Send(_), Some(Mishap::Cancelled(number))) if number == offered => break,
                (Task::Send(message), _) => {
                    if let Some(Mishap::Unsent(number, cause)) = mishap {
                        fault = outage.or((number == offered).then_some(cause));
                    }
                    let post = Post { server, mailbox: message.mailbox, bytes: message.bytes };
                    self.offer(record, post, (message.is_urgent, fault.is_none()));
                    retention =
                        (fault.is_none() && self.servers.states_retention).then_some(RETENTION);
                    offered += 1;
                }
            }
            sync.complete(&mut self[phone], request.id, Outcome::new(fault, retention), clock)?;
        }
        sync.cancel(&mut self[phone], clock)
    }

    fn fetch(&mut self, record: &mut SyncRecord, server: Server, answers: bool) -> Vec<Vec<u8>> {
        let Host { mailbox, former, cursors, .. } = &mut self.phones[record.phone.0].host;
        former.extend((server != record.home).then_some(server));
        let cursor = cursors.entry(server).or_default();
        let mail = answers.then(|| self.servers.read((server, mailbox), cursor, self.now));
        record.deeds.push(Deed::Fetched(server, mail.clone()));
        mail.unwrap_or_default()
    }

    fn offer(&mut self, record: &mut SyncRecord, post: Post, (is_urgent, is_taken): (bool, bool)) {
        let Post { server, mailbox, bytes } = post;
        let Some(&to) = self.mailboxes.get(&mailbox).and_then(|it| it.last()) else { return };
        record.deeds.push(Deed::Offered { server, to, bytes: bytes.clone(), is_urgent, is_taken });
        if is_taken {
            for arrival in self.carry(record.phone, &mailbox, &bytes) {
                let post = Post { server, mailbox: mailbox.clone(), bytes: bytes.clone() };
                self.servers.in_flight.insert(arrival, post);
            }
        }
    }
}

/// The end of a wait, if the claimant in `before` has become a current card.
fn approval(before: &Cards, after: &[Cards]) -> Option<Deed> {
    let card = before.claimant()?.id();
    let approved = after.iter().find(|it| it.is_current(card))?.approved();
    let is_displaced =
        |&it: &CardId| it != card && (before.is_current(it) || !before.is_approved(it));
    let displaced = approved.iter().map(LinkedCard::id).filter(is_displaced).collect();
    Some(Deed::Approved { card, displaced })
}
