//! A server that keeps contacts from hearing this device.

use crate::{CarrierFault, ContactId, Timestamp};

/// What is wrong with a contact's server. Its text says what to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum ServerProblem {
    /// It is not this device's own, and other servers are off.
    #[error("other servers are off on this device; allow them")]
    OtherServersOff,
    /// Its address is not HTTPS, or is on a private network while this device's own is not.
    #[error("its address is not a public one with HTTPS; ask them to move to one that is")]
    AddressRefused,
    /// It does not answer, or not as an ntfy server that takes Apollo's messages.
    #[error("it does not answer as it should; if they have moved, get their new invitation")]
    Unreachable,
    /// It takes messages only from its own users.
    #[error("it takes no messages from outside; its operator must let everyone write to apollo-*")]
    Closed,
    /// It asks for fewer messages, or a quota is used up.
    #[error("it takes no more messages for now; if that lasts, its operator must raise the limits")]
    Busy,
    /// They state no address, and were heard on a server that this device no longer reads.
    #[error(
        "this device no longer reads there; they must move to its server, or allow others and link its invitation"
    )]
    GivenUp,
}

impl ServerProblem {
    pub(crate) fn of(fault: CarrierFault) -> Self {
        use CarrierFault::{MailboxDenied, QuotaUsed, RateLimited, RecipientRefused, TokenRefused};
        match fault {
            CarrierFault::AddressRefused => Self::AddressRefused,
            TokenRefused | MailboxDenied | RecipientRefused => Self::Closed,
            RateLimited | QuotaUsed => Self::Busy,
            _ => Self::Unreachable,
        }
    }

    /// Whether it lasts until someone changes a setting.
    pub fn needs_user(self) -> bool {
        !matches!(self, Self::Unreachable | Self::Busy)
    }
}

/// Contacts whom this device's messages do not reach, and the server that is the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ServerTrouble {
    /// Its address, which a contact has chosen. It is ASCII without spaces.
    pub server: String,
    /// What is wrong.
    pub problem: ServerProblem,
    /// Who reads there. Some may be removed contacts, and in no list any more.
    pub contacts: Vec<ContactId>,
    /// Since when it has failed, if it has been tried.
    pub since: Option<Timestamp>,
    /// Whether an objection or a report is among what has not got through.
    pub holds_warning: bool,
}
