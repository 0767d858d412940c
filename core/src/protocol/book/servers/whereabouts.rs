//! What is known of where one card reads, and of how long it wants holders to wait.

use serde::{Deserialize, Serialize};

use super::own::{AFTERLIFE, MOST_FORMER};
use crate::protocol::wire::message::counter_at;
use crate::protocol::wire::statement::Statement;
use crate::server_address::ServerAddress;
use crate::time::DAY;
use crate::{CarrierFault, Timestamp, twin};

/// A server that did not take the last message for this card.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setback {
    pub(crate) server: ServerAddress,
    #[serde(with = "twin")]
    pub(crate) fault: CarrierFault,
    pub(crate) since: Timestamp,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Whereabouts {
    stated: Statement,
    /// Its addresses before the present one, each with the time until which it was in force.
    earlier: Vec<(ServerAddress, Timestamp)>,
    /// Until when it had no address, and so read on one of this device's servers.
    unaddressed_until: Timestamp,
    /// A wait that it has shortened, and until when that still holds.
    longer_wait: (u32, Timestamp),
    /// From an invitation, which anyone could have written.
    pub(crate) hint: Option<ServerAddress>,
    /// The former server of this device on which it was last heard. `None` is the present one.
    /// It stays if that server is given up, since the card may read nowhere else.
    pub(crate) heard_on: Option<ServerAddress>,
    /// Each such server on which it has been heard, from its last answer on. A replay can change
    /// `heard_on`, but only adds to these.
    pub(crate) needs: Vec<ServerAddress>,
    /// The present server would not be among them.
    is_unheard_here: bool,
    /// It has answered although nothing gets to its address, so it reads ours too.
    pub(crate) answers_anyway: bool,
    setbacks: Vec<Setback>,
}

impl Whereabouts {
    pub(crate) fn address(&self) -> Option<&ServerAddress> {
        self.stated.address.as_ref()
    }

    /// Where it reads by its own word, or else by that of an invitation if it has never spoken.
    pub(crate) fn likeliest_address(&self, has_been_heard: bool) -> Option<&ServerAddress> {
        self.address().or(self.hint.as_ref().filter(|_| !has_been_heard))
    }

    pub(super) fn recent_addresses(&self, now: Timestamp) -> impl Iterator<Item = &ServerAddress> {
        self.earlier.iter().filter(move |it| now.since(it.1) < AFTERLIFE).map(|it| &it.0)
    }

    /// Whether it has had no address at some time in the last 90 days.
    pub(super) fn was_unaddressed_lately(&self, now: Timestamp) -> bool {
        self.address().is_none() || now.since(self.unaddressed_until) < AFTERLIFE
    }

    /// `None` is the present server.
    pub(crate) fn note_heard_on(&mut self, former: Option<ServerAddress>) {
        match &former {
            Some(server) => self.add_need(server),
            None => self.is_unheard_here = false,
        }
        self.heard_on = former;
    }

    /// A full list has servers that were given up, so that no wait starts anyway.
    fn add_need(&mut self, server: &ServerAddress) {
        if !self.needs.contains(server) && self.needs.len() < 2 * MOST_FORMER {
            self.needs.push(server.clone());
        }
    }

    /// The message that was last heard is a fresh answer, so the card reads there.
    pub(crate) fn note_answer(&mut self) {
        self.needs = self.heard_on.iter().cloned().collect();
        self.is_unheard_here = self.heard_on.is_some();
    }

    /// This device has moved from one server `to` another, after it had heard the card.
    pub(crate) fn note_own_move(&mut self, left: &ServerAddress, to: &ServerAddress) {
        self.heard_on = self.heard_on.take().or(Some(left.clone())).filter(|it| it != to);
        if !self.is_unheard_here {
            self.add_need(left);
        }
        self.is_unheard_here = self.needs.extract_if(.., |it| it == to).count() == 0;
    }

    /// The seconds that it asks of a wait which starts at `start`.
    pub(crate) fn wait_from(&self, start: Timestamp) -> u32 {
        let (longer, until) = self.longer_wait;
        self.stated.wait.max(if start < until { longer } else { 0 })
    }

    pub(crate) fn setback(&self, server: &ServerAddress) -> Option<&Setback> {
        self.setbacks.iter().find(|it| it.server == *server)
    }

    /// Notes that `server` has not taken a message, and returns since when it has failed.
    pub(crate) fn note_setback(
        &mut self,
        server: &ServerAddress,
        fault: CarrierFault,
        now: Timestamp,
    ) -> Timestamp {
        let since = self.setback(server).map_or(now, |it| it.since.min(now));
        self.setbacks.retain(|it| it.server != *server);
        self.setbacks.drain(..self.setbacks.len().saturating_sub(2 * MOST_FORMER));
        self.setbacks.push(Setback { server: server.clone(), fault, since });
        since
    }

    pub(crate) fn note_taken(&mut self, server: &ServerAddress) {
        self.setbacks.retain(|it| it.server != *server);
        self.answers_anyway &= self.address() != Some(server);
    }

    /// Takes a statement, unless it is a replay.
    pub(crate) fn take(&mut self, new: &Statement, now: Timestamp) {
        // A serial from a clock that ran ahead must not make all later statements count as replays.
        let gives_way = self.stated.serial > counter_at(now.after(DAY));
        if new.serial <= self.stated.serial && !gives_way {
            return;
        }
        let old = std::mem::replace(&mut self.stated, new.clone());
        if new.wait < old.wait {
            let (longer, until) =
                Some(self.longer_wait).filter(|it| now < it.1).unwrap_or_default();
            self.longer_wait = (longer.max(old.wait), until.max(now.after(old.wait.into())));
        }
        if self.hint == new.address {
            self.hint = None;
        }
        if old.address == new.address {
            return;
        }
        self.answers_anyway = false;
        self.earlier.retain(|(_, until)| now.since(*until) < AFTERLIFE);
        let Some(left) = old.address else {
            self.unaddressed_until = now;
            return;
        };
        // The oldest stay, or a second copy of the card could push the real one out with new ones.
        let has_room = self.earlier.len() < MOST_FORMER;
        match self.earlier.iter_mut().find(|(address, _)| *address == left) {
            Some((_, until)) => *until = now,
            None => self.earlier.extend(has_room.then_some((left, now))),
        }
    }
}
