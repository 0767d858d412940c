//! What has really happened in each sync through servers, for checks that trust no status.

use super::phone::Phone;
use super::servers::Server;
use crate::{CardId, Timestamp};

/// One sync of one phone.
#[derive(Clone, Debug)]
pub struct SyncRecord {
    /// The phone.
    pub phone: Phone,
    /// The true time.
    pub at: Timestamp,
    /// The time on its own clock.
    pub clock: Timestamp,
    /// Its own server.
    pub home: Server,
    /// The cards of its contacts and of their claimants. It is empty for another release.
    pub linked: Vec<CardId>,
    /// In the order in which they happened.
    pub deeds: Vec<Deed>,
}

/// Something that a phone has done in a sync.
#[derive(Clone, Debug)]
pub enum Deed {
    /// It asked this server for its mail, and got these messages, or else no answer.
    Fetched(Server, Option<Vec<Vec<u8>>>),
    /// It offered a message to a server.
    Offered {
        /// The server.
        server: Server,
        /// A phone that reads the mailbox, on whichever server.
        to: Phone,
        /// The message.
        bytes: Vec<u8>,
        /// Whether it was marked as a notice or an objection.
        is_urgent: bool,
        /// Whether the server took it. It may be lost all the same.
        is_taken: bool,
    },
    /// A wait ended.
    Approved {
        /// The card that has become its contact's current one.
        card: CardId,
        /// The one that it replaces, and those that were approved with it.
        displaced: Vec<CardId>,
    },
}
