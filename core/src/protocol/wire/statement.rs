//! What a device tells its contacts of where it reads, and of how long they should wait for it.

use serde::{Deserialize, Serialize};

use crate::limits::MAX_WAIT;
use crate::server_address::ServerAddress;

#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Statement {
    /// A time, on the scale of the counters. Only a higher one replaces it.
    pub(crate) serial: u64,
    /// Without one, the last address is withdrawn.
    pub(crate) address: Option<ServerAddress>,
    /// In seconds. Zero asks for nothing.
    pub(crate) wait: u32,
}

impl Statement {
    /// For one that has just been decoded. It is void if its address is not well formed.
    pub(super) fn checked(self) -> Option<Self> {
        let address = match self.address {
            Some(unchecked) => Some(ServerAddress::stated(unchecked.as_str())?),
            None => None,
        };
        Some(Self { address, wait: self.wait.min(MAX_WAIT), ..self })
    }
}
