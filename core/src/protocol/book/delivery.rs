//! What the host has reported of its carrier.

use serde::{Deserialize, Serialize};

use super::advice::Advice;
use crate::protocol::call::Call;
use crate::store::{Address, record};
use crate::time::{DAY, HOUR};
use crate::twin::{self, twinned};
use crate::{CarrierFault, Result, Timestamp};

/// Below this, a phone that syncs once a week misses its mail.
const SHORT_RETENTION: u64 = 7 * DAY;
const MOST_PROVEN_CARRIERS: usize = 8;

/// How syncing has gone, as far as the host has [reported](crate::Device::report_sync) it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivery {
    /// When a sync last ended without a fault.
    pub last_good_sync: Option<Timestamp>,
    /// Why the last sync failed, if it did.
    pub fault: Option<CarrierFault>,
    /// Since when every sync has failed.
    pub failing_since: Option<Timestamp>,
    /// For how many seconds the carrier keeps a message, if it has said so.
    pub retention: Option<u32>,
}

impl Delivery {
    /// Whether a mailbox that was last read at that time may have dropped a message since.
    pub(crate) fn may_have_lost_mail(self, last_read: Option<Timestamp>, now: Timestamp) -> bool {
        let known = last_read.zip(self.retention);
        known.is_some_and(|(last, retention)| now.since(last) > retention.into())
    }

    pub(crate) fn advice(self, now: Timestamp) -> impl Iterator<Item = Advice> {
        let has_lasted = self.failing_since.is_some_and(|since| now.since(since) >= DAY);
        let fault = self.fault.filter(|fault| fault.needs_user() || has_lasted);
        let short = self.retention.filter(|&seconds| u64::from(seconds) < SHORT_RETENTION);
        fault.map(Advice::DeliveryFails).into_iter().chain(short.map(Advice::ShortRetention))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "CarrierFault")]
enum StoredFault {
    Unreachable,
    ServerDown,
    RateLimited,
    QuotaUsed,
    TokenRefused,
    MailboxDenied,
    RecipientRefused,
    WrongAddress,
    Redirected,
    BadReply,
    MessageTooLong,
    MessagesMissed,
    AddressRefused,
    UntrustedCertificate,
}
twinned!(CarrierFault, StoredFault);

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Reports {
    last_good_sync: Option<Timestamp>,
    #[serde(with = "twin")]
    fault: Option<CarrierFault>,
    failing_since: Option<Timestamp>,
    retention: Option<u32>,
    /// Messages have been sent while the device's own mailbox was denied.
    is_unread: bool,
    /// The latest time, to the hour, from which a resend was timed.
    timed_from: Timestamp,
    /// The device has moved here, and the carrier may have a cursor of the one that it replaced.
    needs_rewind: bool,
    /// The blinded names of the last carriers that have brought a message.
    proven_carriers: Vec<i64>,
}
record!(Reports, Delivery, 64);

#[derive(Clone, Copy)]
pub(crate) struct Deliveries<'a>(pub(crate) &'a Call<'a>);

impl Deliveries<'_> {
    fn reports(self) -> Result<Reports> {
        self.0.records.get_or_default(Address::ONLY)
    }

    /// Writes only a change, so that the same report at every sync costs no commit.
    fn update(self, change: impl FnOnce(&mut Reports)) -> Result<()> {
        self.0.records.update_if_changed(Address::ONLY, change)
    }

    pub(crate) fn get(self) -> Result<Delivery> {
        let Reports { last_good_sync, fault, failing_since, retention, .. } = self.reports()?;
        Ok(Delivery {
            last_good_sync: self.0.postscript.borrow().last_good_sync.or(last_good_sync),
            fault,
            failing_since,
            retention,
        })
    }

    pub(crate) fn note_good_sync(self, time: Timestamp) -> Result<()> {
        self.0.postscript.borrow_mut().last_good_sync = Some(time);
        self.update(|reports| (reports.fault, reports.failing_since) = (None, None))
    }

    pub(crate) fn note_sync(self, fault: Option<CarrierFault>) -> Result<()> {
        let now = self.0.now;
        let Some(fault) = fault else { return self.note_good_sync(now) };
        self.update(|reports| {
            reports.fault = Some(fault);
            reports.failing_since = Some(reports.failing_since.unwrap_or(now).min(now));
        })
    }

    pub(crate) fn store_good_sync(self, time: Timestamp) -> Result<()> {
        self.update(|reports| reports.last_good_sync = Some(time))
    }

    pub(crate) fn set_retention(self, retention: Option<u32>) -> Result<()> {
        self.update(|reports| reports.retention = retention)
    }

    /// Whether anyone is known to write to this device there. Nobody does in a mistyped folder.
    pub(crate) fn is_proven(self, carrier: &str) -> Result<bool> {
        Ok(self.reports()?.proven_carriers.contains(&self.0.records.blind(carrier.as_bytes())))
    }

    pub(crate) fn note_mail_through(self, carrier: &str) -> Result<()> {
        let name = self.0.records.blind(carrier.as_bytes());
        self.update(|Reports { proven_carriers: names, .. }| {
            names.extend((!names.contains(&name)).then_some(name));
            names.drain(..names.len().saturating_sub(MOST_PROVEN_CARRIERS));
        })
    }

    pub(crate) fn needs_rewind(self) -> Result<bool> {
        Ok(self.reports()?.needs_rewind)
    }

    pub(crate) fn set_needs_rewind(self, needs_rewind: bool) -> Result<()> {
        self.update(|reports| reports.needs_rewind = needs_rewind)
    }

    pub(crate) fn is_unread(self) -> Result<bool> {
        Ok(self.reports()?.is_unread)
    }

    pub(crate) fn set_unread(self, is_unread: bool) -> Result<()> {
        self.update(|reports| reports.is_unread = is_unread)
    }

    pub(super) fn note_timing(self) -> Result<()> {
        if self.0.now.since(self.reports()?.timed_from) < HOUR {
            return Ok(());
        }
        self.update(|reports| reports.timed_from = self.0.now)
    }

    /// Whether resends were timed by a clock that ran ahead. It says so once.
    pub(super) fn take_clock_fault(self) -> Result<bool> {
        let went_back = self.reports()?.timed_from.since(self.0.now) > HOUR;
        if went_back {
            self.update(|reports| reports.timed_from = self.0.now)?;
        }
        Ok(went_back)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_fault_has_the_number_that_version_2_stored() {
        use CarrierFault::*;
        let faults = [
            Unreachable,
            ServerDown,
            RateLimited,
            QuotaUsed,
            TokenRefused,
            MailboxDenied,
            RecipientRefused,
            WrongAddress,
            Redirected,
            BadReply,
            MessageTooLong,
            MessagesMissed,
        ];
        for (place, fault) in faults.into_iter().enumerate() {
            assert_eq!(fault as usize, place);
            assert_eq!(*crate::encoding::encode(&twin::Encoded(&fault), 1).unwrap(), [place as u8]);
        }
    }
}
