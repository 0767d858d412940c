//! To which servers a message goes, and which must take a notice.

use super::own::OwnServers;
use super::whereabouts::Whereabouts;
use crate::Timestamp;
use crate::protocol::wire::message::Body;
use crate::server_address::ServerAddress;

/// What a message is, as far as its way depends on that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Errand {
    Warning,
    Offer,
    Ordinary,
}

impl Errand {
    pub(crate) fn of(body: &Body) -> Self {
        match body {
            Body::Offer { .. } => Self::Offer,
            _ if body.is_warning() => Self::Warning,
            _ => Self::Ordinary,
        }
    }
}

/// The ways to one card.
pub(crate) struct Routes<'a> {
    pub(crate) own: &'a OwnServers,
    /// The server through which this device syncs.
    pub(crate) home: &'a ServerAddress,
    pub(crate) card: Whereabouts,
    pub(crate) has_been_heard: bool,
    /// It has left a question unanswered for weeks.
    pub(crate) is_silent: bool,
    pub(crate) now: Timestamp,
}

impl Routes<'_> {
    /// Where every message goes.
    pub(crate) fn first(&self) -> &ServerAddress {
        let is_read = |server: &&ServerAddress| self.own.former_addresses().any(|it| it == *server);
        self.card.address().or(self.card.heard_on.as_ref().filter(is_read)).unwrap_or(self.home)
    }

    /// Where its copies go.
    pub(crate) fn others(&self, errand: Errand) -> Vec<ServerAddress> {
        let mut servers = Vec::new();
        if !self.has_been_heard || errand == Errand::Offer {
            servers.extend(&self.card.hint);
        }
        if self.is_silent || self.card.setback(self.first()).is_some() {
            servers.push(self.home);
        }
        if errand == Errand::Warning {
            // A second copy of the card could otherwise divert it by stating an address.
            servers.extend(self.card.recent_addresses(self.now));
            if self.card.was_unaddressed_lately(self.now) {
                servers.extend(self.own.former_addresses().chain([self.home]));
            }
        }
        servers.retain(|&it| it != self.first());
        servers.sort();
        servers.dedup();
        servers.into_iter().cloned().collect()
    }

    /// Whether the card may read only on this server, which the device no longer reads.
    pub(crate) fn is_given_up(&self, server: &ServerAddress) -> bool {
        let is_read = self.own.former_addresses().chain([self.home]).any(|it| it == server);
        self.card.address().is_none() && self.card.needs.contains(server) && !is_read
    }

    /// The card has been told once all of these have taken its notice.
    pub(crate) fn must_take_notice(&self) -> Vec<&ServerAddress> {
        let mut servers = vec![self.first()];
        if self.card.address().is_none() {
            // A replay can fake where it was last heard.
            servers.push(self.home);
            // If one has been given up, its objection could not arrive, and only a meeting works.
            servers.extend(&self.card.needs);
            servers.extend(self.card.likeliest_address(self.has_been_heard));
        }
        servers
    }
}
