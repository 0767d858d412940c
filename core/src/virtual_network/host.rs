//! A made-up host's settings and cursors.

use std::collections::BTreeMap;

use super::servers::Server;
use crate::Timestamp;

/// What a host keeps beside its device's file.
#[derive(Default)]
pub(crate) struct Host {
    pub(super) mailbox: String,
    pub(super) server: Server,
    /// The other servers that it asked for mail in its last sync. New mail there wakes it.
    pub(super) former: Vec<Server>,
    pub(super) cursors: BTreeMap<Server, u64>,
    /// Its own server is dead, so all that is due stays due. It tries again then.
    pub(super) rests_until: Timestamp,
}

impl Host {
    pub(super) fn new(mailbox: String, server: Server) -> Self {
        Self { mailbox, server, ..Self::default() }
    }
}
