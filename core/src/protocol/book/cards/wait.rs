//! When the wait of a remote confirmation begins and ends.

use serde::{Deserialize, Serialize};

use super::transitions::Cards;
use crate::{CardId, Timestamp};

#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Wait {
    confirmed_at: Option<Timestamp>,
    /// When the carrier took the last of the notices.
    told_at: Option<Timestamp>,
    /// The phones whose notices it has taken, in order.
    told: Vec<CardId>,
    /// The phones that have answered, and so know of the claim wherever they read from then on.
    answered: Vec<CardId>,
    /// When the last outage of a server of the holder's ended, and how many seconds of the wait had
    /// been without one by then.
    resumed: Option<(Timestamp, u64)>,
}

impl Wait {
    pub(crate) fn is_confirmed(&self) -> bool {
        self.confirmed_at.is_some()
    }

    pub(crate) fn has_told_all(&self) -> bool {
        self.told_at.is_some()
    }

    pub(crate) fn has_told(&self, phone: CardId) -> bool {
        self.has_told_all() || self.told.contains(&phone)
    }

    pub(crate) fn is_answered_by(&self, phone: CardId) -> bool {
        self.answered.contains(&phone)
    }

    /// It takes the notices too, or a holder who was offline would release before an old phone
    /// could object.
    pub(crate) fn starts_at(&self) -> Option<Timestamp> {
        self.confirmed_at.zip(self.told_at).map(|(confirmed, told)| confirmed.max(told))
    }

    /// An objection must have been able to arrive for half of its `length`. Starting over after an
    /// outage would never end for a holder who is offline every night, since that looks the same.
    pub(crate) fn ends_at(&self, length: u32) -> Option<Timestamp> {
        let (end, half) = (self.starts_at()?.after(length.into()), u64::from(length / 2));
        let short = self.resumed.filter(|&(_, up)| up < half);
        Some(short.map_or(end, |(at, up)| end.max(at.after(half - up))))
    }

    /// A server is back `now`, and may have taken no objection `since` that time.
    pub(crate) fn note_outage(&mut self, since: Timestamp, now: Timestamp) {
        let Some(start) = self.starts_at() else { return };
        let (since, (last, up)) = (since.min(now).max(start), self.resumed.unwrap_or((start, 0)));
        // It may have begun before another server's outage ended.
        let up = up.saturating_add(since.since(last)).saturating_sub(last.since(since));
        self.resumed = Some((now, up));
    }

    pub(crate) fn confirm(&mut self, now: Timestamp) {
        self.confirmed_at.get_or_insert(now);
    }

    pub(crate) fn void_confirmation(&mut self) {
        (self.confirmed_at, self.resumed) = (None, None);
    }

    /// Notes that the notice of the present claimant has left for `phone`.
    pub(crate) fn note_told(&mut self, cards: &Cards, phone: CardId, now: Timestamp) {
        if let Err(place) = self.told.binary_search(&phone) {
            self.told.insert(place, phone);
        }
        if cards.phones_to_tell().all(|it| self.told.contains(&it.id())) {
            self.told_at.get_or_insert(now);
        }
    }

    pub(crate) fn note_answer(&mut self, phone: CardId) {
        self.answered.extend((!self.is_answered_by(phone)).then_some(phone));
    }

    pub(crate) fn forget_notices(&mut self) {
        *self = Self { confirmed_at: self.confirmed_at, ..Self::default() };
    }

    pub(crate) fn latest_time(&self) -> Option<Timestamp> {
        self.confirmed_at.max(self.told_at).max(self.resumed.map(|(at, _)| at))
    }

    /// For times that were taken while the clock ran ahead.
    pub(crate) fn bring_back_to(&mut self, now: Timestamp) {
        let resumed_at = self.resumed.as_mut().map(|(at, _)| at);
        for time in
            [self.confirmed_at.as_mut(), self.told_at.as_mut(), resumed_at].into_iter().flatten()
        {
            *time = now.min(*time);
        }
    }
}
