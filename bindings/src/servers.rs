//! Where a device reads, and which contacts' servers it does not reach.

use std::time::{Duration, SystemTime};

use apollo_recovery as core;

use crate::convert::{all, contact_ids, duration, system_time, twins};

/// Where this device reads, and which contacts' servers it does not reach.
#[derive(uniffi::Record)]
pub struct Servers {
    /// The ntfy server on which it reads its mailbox, if it knows of one.
    #[uniffi(default = None)]
    pub own: Option<String>,
    /// Whether it states that address, and writes to contacts on theirs.
    #[uniffi(default = false)]
    pub allows_others: bool,
    /// What to give a contact. While the device states no address, it is the card's link alone.
    #[uniffi(default = "")]
    pub invitation: String,
    /// How long it asks holders to wait before they release to a new phone. Zero leaves that to
    /// each holder.
    #[uniffi(default)]
    pub wait_length: Duration,
    /// The servers that it has left and still reads, the oldest first.
    #[uniffi(default = [])]
    pub former: Vec<FormerServer>,
    /// The servers that keep contacts from hearing it.
    #[uniffi(default = [])]
    pub troubles: Vec<ServerTrouble>,
}

/// A server that this device has left. It is read for 90 days, and for as long as a contact is
/// heard only there.
#[derive(uniffi::Record)]
pub struct FormerServer {
    /// Its address.
    pub server: String,
    /// When the device left it.
    pub left_at: SystemTime,
    /// Whether the last try to read it failed. No wait ends until it is read or given up.
    pub is_unread: bool,
}

/// Contacts whom this device's messages do not reach, and the server that is the cause.
#[derive(uniffi::Record)]
pub struct ServerTrouble {
    /// Its address, which a contact has chosen. Show it as text, and never as a link.
    pub server: String,
    /// What is wrong.
    pub problem: ServerProblem,
    /// Who reads there. Some may be removed contacts.
    pub contacts: Vec<i64>,
    /// Since when it has failed, if it has been tried.
    pub since: Option<SystemTime>,
    /// Whether an objection or a report is among what has not got through.
    pub holds_warning: bool,
}

/// What is wrong with a contact's server.
#[derive(uniffi::Enum)]
pub enum ServerProblem {
    /// It is not this device's own, and other servers are off. Allow them.
    OtherServersOff,
    /// Its address is not HTTPS, or is private while this device's own is not. She must move.
    AddressRefused,
    /// It does not answer as it should. If she has moved, get her new invitation.
    Unreachable,
    /// It takes messages only from its own users. Its operator must let everyone write.
    Closed,
    /// It asks for fewer messages. If that lasts, its operator must raise the limits.
    Busy,
    /// She states no address, and was heard on a server that this device no longer reads. She must
    /// move to this device's, or allow other servers and link its invitation.
    GivenUp,
}

twins!(ServerProblem, core::ServerProblem, {
    OtherServersOff = OtherServersOff,
    AddressRefused = AddressRefused,
    Unreachable = Unreachable,
    Closed = Closed,
    Busy = Busy,
    GivenUp = GivenUp,
});

impl From<core::Servers> for Servers {
    fn from(servers: core::Servers) -> Self {
        let former = servers.former.into_iter().map(|former| FormerServer {
            server: former.server,
            left_at: system_time(former.left_at),
            is_unread: former.is_unread,
        });
        Self {
            own: servers.own,
            allows_others: servers.allows_others,
            invitation: servers.invitation,
            wait_length: duration(servers.wait),
            former: former.collect(),
            troubles: all(servers.troubles),
        }
    }
}

impl From<core::ServerTrouble> for ServerTrouble {
    fn from(trouble: core::ServerTrouble) -> Self {
        Self {
            server: trouble.server,
            problem: trouble.problem.into(),
            contacts: contact_ids(trouble.contacts),
            since: trouble.since.map(system_time),
            holds_warning: trouble.holds_warning,
        }
    }
}
