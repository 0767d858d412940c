//! What every carrier does.

use anyhow::Result;
use apollo_recovery::host::Report;
use apollo_recovery::ntfy::Failure;
use apollo_recovery::{CarrierFault, Device, Error, Receipt};

use super::http::NoReply;

/// Messages that are stored in one transaction, and the most that are in memory at once.
pub const FETCH_BATCH: usize = 500;

/// Stores a batch, and returns a receipt for each message.
pub type Handler<'h> = dyn FnMut(&[Vec<u8>]) -> Result<Vec<Receipt>> + 'h;

/// Why a fetch or a send failed, unless it was the device that did.
pub fn fault_of(error: &anyhow::Error) -> Option<CarrierFault> {
    match error.downcast_ref::<Failure>() {
        _ if matches!(error.downcast_ref(), Some(NoReply::Untrusted(_))) => {
            Some(CarrierFault::UntrustedCertificate)
        }
        Some(failure) => Some(failure.fault),
        None => (!error.is::<Error>()).then_some(CarrierFault::Unreachable),
    }
}

/// A sync that has run to its end, well or not.
pub struct Synced {
    pub report: Report,
    /// What the carrier said of the report's failure.
    pub error: Option<anyhow::Error>,
    /// What went wrong on other servers, which fails no sync.
    pub other_errors: Vec<anyhow::Error>,
}

pub trait Carrier {
    /// Fails only if the device does.
    fn sync(&mut self, device: &mut Device) -> Result<Synced>;

    /// For how many seconds it keeps a message, if it knows.
    fn retention(&self) -> Option<u32> {
        None
    }
}
