//! Another server than the device's present one.

use crate::Secret;
use crate::server_address::ServerAddress;

/// A contact's server, or one that the device has left. Only a sync names one.
#[derive(Clone, Debug)]
pub struct OtherServer {
    address: ServerAddress,
    is_former: bool,
    token: Option<Secret>,
}

impl OtherServer {
    pub(crate) fn of_contact(address: ServerAddress) -> Self {
        Self { address, is_former: false, token: None }
    }

    pub(crate) fn former(address: ServerAddress, token: Option<Secret>) -> Self {
        Self { address, is_former: true, token }
    }

    /// Its address.
    pub fn address(&self) -> &str {
        self.address.as_str()
    }

    pub(crate) fn server(&self) -> &ServerAddress {
        &self.address
    }

    /// The user chose such a one herself, so its address is not checked.
    pub(super) fn is_former(&self) -> bool {
        self.is_former
    }

    /// Empty if there is none.
    pub(super) fn token(&self) -> &str {
        self.token.as_ref().and_then(|it| str::from_utf8(it.expose()).ok()).unwrap_or_default()
    }
}
