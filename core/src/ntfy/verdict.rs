//! What each refusal means.

use std::time::Duration;

use crate::CarrierFault;

/// ntfy forgives one wrong token, and allows one new topic, each minute.
const MINUTE: Duration = Duration::from_secs(60);
/// ntfy does not say when a quota is renewed. Asking this often gets no address banned.
const QUOTA_REST: Duration = Duration::from_secs(15 * 60);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Poll,
    Publish,
}

#[derive(Clone, Copy)]
pub(super) enum Remedy {
    /// Try again, and leave more time between all requests.
    SlowDown,
    /// Try again a few times, after ever longer pauses.
    BackOff,
    /// Make no request of this kind for so long. A used-up quota must not stop the reading.
    Rest(Duration),
    GiveUp,
}

/// `code` is ntfy's own, or zero.
pub(super) fn judge(kind: Kind, status: u16, code: u64) -> (CarrierFault, Remedy) {
    match (status, code) {
        // Topics on the server, traffic in a day, and messages in a day.
        (429, 42904 | 42905 | 42908) => (CarrierFault::QuotaUsed, Remedy::Rest(QUOTA_REST)),
        // To a poll, a server with too many topics says that this one is invalid, which none is.
        (400, 40009) if kind == Kind::Poll => (CarrierFault::QuotaUsed, Remedy::Rest(QUOTA_REST)),
        // The latter comes after too many of the former.
        (401, _) | (429, 42909) => (CarrierFault::TokenRefused, Remedy::Rest(MINUTE)),
        // Too many new topics.
        (429, 42911) => (CarrierFault::RateLimited, Remedy::Rest(MINUTE)),
        (429, _) => (CarrierFault::RateLimited, Remedy::SlowDown),
        (403, _) if kind == Kind::Poll => (CarrierFault::MailboxDenied, Remedy::GiveUp),
        (403, _) => (CarrierFault::RecipientRefused, Remedy::GiveUp),
        // ntfy takes a long message for an attachment, and 40014 says that it allows none.
        (413, _) | (400, 40014) => (CarrierFault::MessageTooLong, Remedy::GiveUp),
        // The network wants a login, or something else has answered in the server's place.
        (..300 | 407 | 511 | 600.., _) => (CarrierFault::BadReply, Remedy::GiveUp),
        (300..400, _) => (CarrierFault::Redirected, Remedy::GiveUp),
        (408 | 500..600, _) => (CarrierFault::ServerDown, Remedy::BackOff),
        (400..500, _) => (CarrierFault::WrongAddress, Remedy::GiveUp),
    }
}

/// What it means if a poll is refused with this HTTP status and nothing more is known.
pub fn fault_of_status(status: u16) -> CarrierFault {
    judge(Kind::Poll, status, 0).0
}
