//! In which order messages leave, and when each is sent again.

use crate::Timestamp;
use crate::protocol::wire::message::{Body, Message};
use crate::time::{DAY, HOUR, MINUTE};

const FIRST_RESEND: u64 = 10 * MINUTE;
/// Just over six days, so that resends drift through a contact's days and weeks.
const LONGEST_RESEND: u64 = 151 * HOUR;
/// A notice usually goes to a lost phone. This many attempts take about six weeks.
pub(super) const NOTICE_ATTEMPTS: u32 = 12;
/// An objection must be in the mailbox whenever a holder with a claim comes back, so for 60 days it
/// is resent well within the 12 hours for which a push server keeps it.
const URGENT_RESEND: u64 = 4 * HOUR;
pub(super) const URGENT_ATTEMPTS: u32 = 360;
/// Nobody answers an announcement. This many attempts take about a week.
const ANNOUNCEMENT_ATTEMPTS: u32 = 8;
/// Between two probes. A phone that comes back speaks first, so they can be this rare.
pub(super) const LONGEST_PAUSE: u64 = 180 * DAY;
/// After a move or a rollback, a later copy has this long to retire a stale one before it asks.
pub(crate) const QUIET_BEFORE_ASKING: u64 = 3 * DAY;
/// A carrier's word counts only within these bounds, so it can neither flood nor stall us.
const RETENTION_BOUNDS: (u64, u64) = (4 * HOUR, 30 * DAY);
/// After this many attempts, a short retention no longer keeps a message in the mailbox all the time.
const UNBROKEN_ATTEMPTS: u32 = 14;

/// The order in which messages leave. The outbox stores it in place of a ready message's time, so
/// that the store's index sorts them.
#[derive(Clone, Copy)]
pub(super) enum Priority {
    Warning,
    Introduction,
    Reply,
    Upkeep,
}

/// The earliest stored time that is a time, and not a priority.
pub(super) const FIRST_REAL_TIME: Timestamp = Timestamp(Priority::Upkeep as u64 + 1);

impl Priority {
    pub(super) fn of(message: &Message) -> Self {
        match message.body {
            Body::Objection { .. } | Body::Notice { .. } | Body::Moved(_) => Self::Warning,
            Body::Ask if message.is_probe() => Self::Upkeep,
            Body::Ask | Body::Agreement { .. } | Body::Offer { .. } => Self::Introduction,
            Body::Release(_) | Body::Answer { .. } | Body::Claim(_) => Self::Reply,
            Body::Deposit { .. } | Body::Challenge { .. } => Self::Upkeep,
        }
    }

    pub(super) fn as_due(self) -> Timestamp {
        Timestamp(self as u64)
    }
}

fn growing(first: u64, factor: u64, attempts: u32) -> u64 {
    first.saturating_mul(factor.saturating_pow(attempts.saturating_sub(1)))
}

/// How long to wait after this many attempts, or `None` if that was the last.
///
/// A carrier that keeps a message needs no repeats: it gets one after a quarter of its retention,
/// in case the answer was lost, and then one shortly before each copy expires. What someone is
/// waiting for, as in a recovery, is repeated quickly all the same.
pub(super) fn pause(
    message: &Message,
    attempts: u32,
    is_urgent: bool,
    retention: Option<u32>,
) -> Option<u64> {
    let quickly = growing(FIRST_RESEND, 3, attempts);
    let kept = retention.map(|it| u64::from(it).clamp(RETENTION_BOUNDS.0, RETENTION_BOUNDS.1));
    Some(match (&message.body, kept) {
        (Body::Answer { .. }, _) => return None,
        (Body::Notice { .. }, _) if attempts >= NOTICE_ATTEMPTS => return None,
        (Body::Moved(_), _) if attempts >= ANNOUNCEMENT_ATTEMPTS => return None,
        _ if is_urgent && attempts <= URGENT_ATTEMPTS => quickly.min(URGENT_RESEND),
        (_, None) if message.is_probe() => quickly.min(LONGEST_PAUSE),
        (_, Some(kept)) if message.is_probe() => {
            growing((kept / 4).max(DAY), 2, attempts).min(LONGEST_PAUSE)
        }
        (Body::Notice { .. } | Body::Moved(_) | Body::Release(_), _)
        | (Body::Claim(_) | Body::Offer { .. }, _)
        | (_, None) => quickly.min(LONGEST_RESEND),
        (_, Some(kept)) if attempts == 1 => kept / 4,
        (_, Some(kept)) if attempts <= UNBROKEN_ATTEMPTS => kept - kept / 8,
        (_, Some(kept)) => (kept - kept / 8).max(LONGEST_RESEND),
    })
}

/// Each sync tries a failed server again if its turn is this near, as it is in the first hour.
pub(super) const NEAR_RETRY: u64 = HOUR / 8;
pub(super) const LONGEST_RETRY: u64 = DAY;

/// How long a message waits for another server, which has been failing for so many seconds.
pub(super) fn retry_pause(body: &Body, failing_for: u64) -> u64 {
    (failing_for / 8).clamp(MINUTE, if body.is_warning() { URGENT_RESEND } else { LONGEST_RETRY })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pauses(message: &Message, retention: Option<u64>) -> [u64; 4] {
        [1, 2, 3, 40].map(|n| pause(message, n, false, retention.map(|it| it as u32)).unwrap())
    }

    #[test]
    fn a_question_is_resent_before_its_copy_expires_whatever_the_carrier_claims() {
        let ask = Message { counter: 1, ..Message::probe() };
        assert_eq!(pauses(&ask, None), [10 * MINUTE, 30 * MINUTE, 90 * MINUTE, 151 * HOUR]);
        assert_eq!(pauses(&ask, Some(8 * HOUR)), [2 * HOUR, 7 * HOUR, 7 * HOUR, 151 * HOUR]);
        assert_eq!(pauses(&ask, Some(30 * DAY)), [180 * HOUR, 630 * HOUR, 630 * HOUR, 630 * HOUR]);
        assert_eq!(pauses(&ask, Some(u32::MAX.into())), pauses(&ask, Some(30 * DAY)));
        assert_eq!(pauses(&ask, Some(0))[0], HOUR);
    }

    #[test]
    fn probes_get_rarer() {
        let expected = [180 * HOUR, 15 * DAY, 30 * DAY, 180 * DAY];
        assert_eq!(pauses(&Message::probe(), Some(30 * DAY)), expected);
    }
}
