//! The servers that this device reads, and what it states to its contacts.

use serde::{Deserialize, Serialize};

use crate::protocol::wire::statement::Statement;
use crate::server_address::ServerAddress;
use crate::time::DAY;
use crate::{Secret, Timestamp};

/// For so long a device reads an address that it has left, and is warned there.
pub(crate) const AFTERLIFE: u64 = 90 * DAY;
/// Former addresses, both of this device and of each card.
pub(crate) const MOST_FORMER: usize = 8;
const MOST_TOKEN_MARKS: usize = 16;

/// A server that this device has left, and still reads.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Former {
    pub(crate) address: ServerAddress,
    pub(crate) token: Option<Secret>,
    pub(crate) left_at: Timestamp,
    /// When to look whether it is still needed.
    pub(crate) review_at: Timestamp,
    /// It has been read at this time, and perhaps a little later.
    pub(crate) read_at: Option<Timestamp>,
    pub(crate) retention: Option<u32>,
    /// Since when every try to read it has failed.
    pub(crate) failing_since: Option<Timestamp>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct OwnServers {
    pub(crate) allows_others: bool,
    pub(crate) present: Option<ServerAddress>,
    /// The present server's, kept for when it is a former one.
    pub(crate) token: Option<Secret>,
    /// Since when the present server has seemed to take nothing, until it is read again.
    pub(crate) down_since: Option<Timestamp>,
    /// The oldest first. There are none while other servers are off.
    pub(crate) former: Vec<Former>,
    pub(crate) wait: u32,
    /// Zero until there is a statement.
    pub(crate) serial: u64,
    /// Whether it has ever stated an address or a wait.
    pub(crate) has_stated: bool,
    /// The last tokens that it has used, blinded, each with its server.
    token_marks: Vec<(i64, ServerAddress)>,
}

impl OwnServers {
    /// Its server, if it writes to others too.
    pub(crate) fn home(&self) -> Option<&ServerAddress> {
        self.present.as_ref().filter(|_| self.allows_others)
    }

    pub(crate) fn stated_address(&self) -> Option<&ServerAddress> {
        self.home().filter(|it| it.can_be_stated())
    }

    pub(crate) fn statement(&self) -> Option<Statement> {
        let address = self.stated_address().cloned();
        (self.serial > 0).then_some(Statement { serial: self.serial, address, wait: self.wait })
    }

    pub(crate) fn former_addresses(&self) -> impl Iterator<Item = &ServerAddress> {
        self.former.iter().map(|it| &it.address)
    }

    /// The server that a carrier's name stands for. A sync may outlast a change of server.
    pub(crate) fn name_of<'a>(&'a self, carrier: &'a str) -> &'a str {
        let is_former = self.former_addresses().any(|it| it.as_str() == carrier);
        self.home().filter(|_| is_former).map_or(carrier, ServerAddress::as_str)
    }

    pub(crate) fn is_token_marked(&self, mark: i64) -> bool {
        self.token_marks
            .iter()
            .any(|(it, server)| *it == mark && Some(server) == self.present.as_ref())
    }

    /// Notes that the token with this mark is the present server's.
    pub(crate) fn mark_token(&mut self, mark: i64) {
        if let Some(present) = self.present.clone().filter(|_| !self.is_token_marked(mark)) {
            self.token_marks.push((mark, present));
            self.token_marks.drain(..self.token_marks.len().saturating_sub(MOST_TOKEN_MARKS));
        }
    }

    /// The earlier server whose token this is, unless it is the present one's too.
    pub(crate) fn other_server_of_token(&self, mark: i64) -> Option<&ServerAddress> {
        let (_, server) = self.token_marks.iter().rfind(|(it, _)| *it == mark)?;
        // A device that has never had the setting uses its one token anywhere, as version 2 did.
        (self.has_stated && !self.is_token_marked(mark)).then_some(server)
    }

    /// Makes `address` the present server. With `keeps_reading`, the last one becomes a former
    /// one. Returns whether the oldest of those had to be given up for that.
    pub(crate) fn move_to(
        &mut self,
        address: ServerAddress,
        keeps_reading: bool,
        (read_at, retention): (Option<Timestamp>, Option<u32>),
        now: Timestamp,
    ) -> bool {
        let returned_to = self.former.iter().position(|it| it.address == address);
        let known = returned_to.map(|place| self.former.remove(place));
        let (its_token, its_outage) = known.map_or((None, None), |it| (it.token, it.failing_since));
        let token = std::mem::replace(&mut self.token, its_token);
        let failing_since = std::mem::replace(&mut self.down_since, its_outage);
        let left = self.present.replace(address).filter(|_| self.allows_others && keeps_reading);
        self.former.extend(left.map(|address| Former {
            address,
            token,
            left_at: now,
            review_at: now.after(AFTERLIFE),
            read_at,
            retention,
            failing_since,
        }));
        self.former.drain(..self.former.len().saturating_sub(MOST_FORMER)).count() > 0
    }

    /// By when every mailbox in which an objection could lie had been read, if each has been. The
    /// one on `carrier` was read `as_of`, and `others` at their times.
    pub(crate) fn all_read_at(
        &self,
        (carrier, as_of): (&str, Timestamp),
        others: &[(ServerAddress, Timestamp)],
    ) -> Option<Timestamp> {
        // A carrier that knows no addresses has taken the notice itself, and brings the objection.
        let (Some(home), Ok(carrier)) = (self.home(), carrier.parse::<ServerAddress>()) else {
            return Some(as_of);
        };
        let mut rest = self.former_addresses().chain([home]).filter(|&it| *it != carrier);
        rest.try_fold(as_of, |earliest, server| {
            Some(earliest.min(others.iter().find(|(read, _)| read == server)?.1))
        })
    }
}
