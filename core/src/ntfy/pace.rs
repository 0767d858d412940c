//! When the next request may be made. It outlasts messages and syncs, because ntfy's operators ban
//! addresses that keep asking after a refusal.

use std::time::{Duration, SystemTime};

use super::step::Failure;
use super::verdict::{Kind, Remedy};

/// A phone has about half a minute in the background, so a longer pause ends the sync.
const LONGEST_PAUSE: Duration = Duration::from_secs(20);
const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LONGEST_BACK_OFF: Duration = Duration::from_secs(15 * 60);
const WIDEST_SPACING: Duration = Duration::from_secs(16);
/// After so long without a request, the server allows a whole burst again.
const IDLE: Duration = Duration::from_secs(10 * 60);
/// A quota's `Retry-After` can reach to the next day, but it is for one network address, and an
/// objection cannot wait so long. So a long hold is put to the test this often.
const RETEST: Duration = Duration::from_secs(30 * 60);
/// Requests in a row that meet an outage before a sync gives up.
pub(super) const OUTAGE_ATTEMPTS: u32 = 3;

/// The pause after that many failures in a row, the first included.
pub(super) fn back_off(failures: u32) -> Duration {
    (FIRST_PAUSE * (1 << failures.saturating_sub(1).min(16))).min(LONGEST_BACK_OFF)
}

/// Nothing is left if the clock has been set back, which would otherwise stop all syncs.
fn left(length: Duration, from: SystemTime, now: SystemTime) -> Duration {
    now.duration_since(from).map_or(Duration::ZERO, |passed| length.saturating_sub(passed))
}

#[derive(Clone)]
struct Hold {
    from: SystemTime,
    length: Duration,
    cause: Failure,
}

impl Hold {
    /// One that ends soon anyway is waited out.
    fn is_due_for_test(&self, now: SystemTime) -> bool {
        left(RETEST, self.from, now).is_zero() && left(self.length, self.from, now) > RETEST
    }
}

#[derive(Default)]
pub(super) struct Pace {
    /// Doubles with each "too many requests" and shrinks with each success, and so settles near
    /// the server's rate.
    spacing: Duration,
    last_reply: Option<SystemTime>,
    refusals_in_a_row: u32,
    /// One for each kind of request.
    holds: [Option<Hold>; 2],
}

impl Pace {
    pub(super) fn is_slowed(&self) -> bool {
        !self.spacing.is_zero()
    }

    /// How long to wait before a request, or why none is made for now.
    pub(super) fn pause(&mut self, kind: Kind, now: SystemTime) -> Result<Duration, Failure> {
        let last_reply = self.last_reply.unwrap_or(now);
        if now.duration_since(last_reply).is_ok_and(|idle| idle >= IDLE) {
            self.spacing = Duration::ZERO;
        }
        for slot in &mut self.holds {
            slot.take_if(|hold| hold.is_due_for_test(now));
        }
        let spaced = left(self.spacing, last_reply, now);
        let Some(hold) = &self.holds[kind as usize] else { return Ok(spaced) };
        match left(hold.length, hold.from, now) {
            held if held > LONGEST_PAUSE => Err(hold.cause.clone()),
            held => Ok(held.max(spaced)),
        }
    }

    pub(super) fn succeeded(&mut self, kind: Kind, now: SystemTime) {
        let narrower = self.spacing - self.spacing / 16;
        self.spacing = if narrower < FIRST_PAUSE / 4 { Duration::ZERO } else { narrower };
        self.last_reply = Some(now);
        self.refusals_in_a_row = 0;
        self.holds[kind as usize] = None;
    }

    /// Returns whether to try again.
    pub(super) fn refused(
        &mut self,
        kind: Kind,
        (cause, remedy): (&Failure, Remedy),
        retry_after: Option<Duration>,
        now: SystemTime,
    ) -> bool {
        self.last_reply = Some(now);
        let hold = |length| Some(Hold { from: now, length, cause: cause.clone() });
        match remedy {
            Remedy::GiveUp => return false,
            Remedy::Rest(usual) => {
                self.holds[kind as usize] = hold(retry_after.unwrap_or(usual).max(FIRST_PAUSE));
                return false;
            }
            Remedy::SlowDown => {
                self.spacing = (self.spacing * 2).clamp(FIRST_PAUSE, WIDEST_SPACING)
            }
            Remedy::BackOff => {}
        }
        self.refusals_in_a_row = self.refusals_in_a_row.saturating_add(1);
        let length = back_off(self.refusals_in_a_row).max(retry_after.unwrap_or_default());
        for slot in &mut self.holds {
            if slot.as_ref().is_none_or(|held| left(held.length, held.from, now) < length) {
                *slot = hold(length);
            }
        }
        matches!(remedy, Remedy::SlowDown) || self.refusals_in_a_row < OUTAGE_ATTEMPTS
    }
}
