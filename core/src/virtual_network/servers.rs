//! Made-up ntfy servers, on which a message lies until it expires.

use std::collections::{BTreeMap, HashMap, VecDeque};

use crate::Timestamp;
use crate::time::DAY;

/// For so many seconds every server keeps a message.
pub(super) const RETENTION: u32 = 30 * DAY as u32;

/// Names a server on a [`Network`](super::Network). No request ever leaves the process.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Server(pub u8);

impl Server {
    /// Its address.
    pub fn address(self) -> String {
        format!("https://{}.apollo.invalid", self.0)
    }

    /// The server at this address.
    pub fn at(address: &str) -> Option<Self> {
        let name = address.strip_prefix("https://")?.strip_suffix(".apollo.invalid")?;
        name.parse().ok().map(Self)
    }
}

/// A message on its way into a mailbox.
pub(super) struct Post {
    pub(super) server: Server,
    pub(super) mailbox: String,
    pub(super) bytes: Vec<u8>,
}

struct Cached {
    number: u64,
    since: Timestamp,
    bytes: Vec<u8>,
}

#[derive(Default)]
pub(crate) struct Servers {
    /// Whether they say for how long they keep a message.
    pub(super) states_retention: bool,
    pub(super) dead_since: BTreeMap<Server, Timestamp>,
    pub(super) in_flight: BTreeMap<(Timestamp, u64), Post>,
    caches: BTreeMap<Server, HashMap<String, VecDeque<Cached>>>,
    stored: u64,
}

impl Servers {
    pub(super) fn is_alive(&self, server: Server) -> bool {
        !self.dead_since.contains_key(&server)
    }

    pub(super) fn store(&mut self, Post { server, mailbox, bytes }: Post, now: Timestamp) {
        self.stored += 1;
        let cache = self.caches.entry(server).or_default().entry(mailbox).or_default();
        cache.retain(|it| now.since(it.since) < RETENTION.into());
        cache.push_back(Cached { number: self.stored, since: now, bytes });
    }

    pub(super) fn lose_cache(&mut self, server: Server) {
        self.caches.remove(&server);
    }

    /// What has come after `cursor`, the newest first.
    pub(super) fn unread(
        &self,
        (server, mailbox): (Server, &str),
        cursor: u64,
        now: Timestamp,
    ) -> impl Iterator<Item = &Vec<u8>> {
        let cache = self.caches.get(&server).and_then(|it| it.get(mailbox)).into_iter().flatten();
        let is_new =
            move |it: &&Cached| it.number > cursor && now.since(it.since) < RETENTION.into();
        cache.rev().take_while(is_new).map(|it| &it.bytes)
    }

    /// Returns what is unread, the oldest first, and moves the cursor past it.
    pub(super) fn read(
        &self,
        place: (Server, &str),
        cursor: &mut u64,
        now: Timestamp,
    ) -> Vec<Vec<u8>> {
        let mut mail: Vec<_> = self.unread(place, *cursor, now).cloned().collect();
        mail.reverse();
        *cursor = self.stored;
        mail
    }
}
