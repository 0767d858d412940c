//! The ntfy policy, for the two `NtfyCarrier`s. Apps use those.

use apollo_recovery::host::CursorFile;
use apollo_recovery::ntfy::{self, Client};
use zeroize::Zeroizing;

use crate::carrier_fault::CarrierFault;
use crate::error::{ApolloError, Result};

/// Not part of the API. Use `NtfyCarrier`.
#[derive(uniffi::Object)]
pub struct NativeNtfy(pub(crate) Client);

#[uniffi::export]
impl NativeNtfy {
    #[uniffi::constructor]
    pub fn new(server: String, token: Option<String>) -> Result<Self> {
        let token = token.map(Zeroizing::new);
        let client = Client::new(&server, token.as_ref().map(|token| token.as_str()));
        client.map(Self).map_err(|failure| ApolloError::InvalidInput(failure.to_string()))
    }

    pub fn address(&self) -> String {
        self.0.address().into()
    }

    pub fn retention_seconds(&self) -> Option<i64> {
        self.0.retention().map(i64::from)
    }
}

/// Not part of the API.
#[uniffi::export]
pub fn native_read_cursor(path: String) -> String {
    CursorFile::new(path).read()
}

/// Not part of the API. Without a cursor, it rewinds.
#[uniffi::export]
pub fn native_save_cursor(path: String, cursor: Option<String>) -> Result<()> {
    let file = CursorFile::new(path);
    let saved = cursor.map_or_else(|| file.rewind(), |cursor| file.save(&cursor));
    saved.map_err(|cause| ApolloError::SystemFailure(format!("the cursor was not saved: {cause}")))
}

/// Not part of the API.
#[uniffi::export]
pub fn native_ntfy_fault(status: i32) -> CarrierFault {
    ntfy::fault_of_status(http_status(status)).into()
}

pub fn http_status(status: i32) -> u16 {
    status.try_into().unwrap_or(u16::MAX)
}
