//! Why a sync failed.

use apollo_recovery as core;

use crate::convert::twins;

/// Why a sync failed, whatever the carrier.
#[derive(Clone, Copy, uniffi::Enum)]
pub enum CarrierFault {
    /// The carrier cannot be reached, or the connection broke off.
    Unreachable,
    /// The server reports trouble of its own.
    ServerDown,
    /// The server asks for fewer requests for a while.
    RateLimited,
    /// The quota of messages or traffic is used up.
    QuotaUsed,
    /// The server needs a token, or does not accept the one given.
    TokenRefused,
    /// This device may not read its own mailbox.
    MailboxDenied,
    /// The server takes no messages for one of the contacts.
    RecipientRefused,
    /// There is no carrier at this address.
    WrongAddress,
    /// The server has moved to another address.
    Redirected,
    /// The reply is not the carrier's, as behind a captive portal.
    BadReply,
    /// The server does not take messages as long as Apollo's.
    MessageTooLong,
    /// The server left out some of the waiting messages.
    MessagesMissed,
    /// A contact's server has an address to which nothing may be sent.
    AddressRefused,
    /// The server's certificate is unknown, out of date or for another name.
    UntrustedCertificate,
}

twins!(CarrierFault, core::CarrierFault, {
    Unreachable = Unreachable,
    ServerDown = ServerDown,
    RateLimited = RateLimited,
    QuotaUsed = QuotaUsed,
    TokenRefused = TokenRefused,
    MailboxDenied = MailboxDenied,
    RecipientRefused = RecipientRefused,
    WrongAddress = WrongAddress,
    Redirected = Redirected,
    BadReply = BadReply,
    MessageTooLong = MessageTooLong,
    MessagesMissed = MessagesMissed,
    AddressRefused = AddressRefused,
    UntrustedCertificate = UntrustedCertificate,
});

/// What is wrong and what to change, in English.
#[uniffi::export]
pub fn describe_carrier_fault(fault: CarrierFault) -> String {
    core::CarrierFault::from(fault).to_string()
}
