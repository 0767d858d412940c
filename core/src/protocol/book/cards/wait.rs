//! When the wait of a remote confirmation begins.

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

    /// It takes the notices too, or a holder who was offline would release before an old phone
    /// could object.
    pub(crate) fn starts_at(&self) -> Option<Timestamp> {
        self.confirmed_at.zip(self.told_at).map(|(confirmed, told)| confirmed.max(told))
    }

    pub(crate) fn confirm(&mut self, now: Timestamp) {
        self.confirmed_at.get_or_insert(now);
    }

    pub(crate) fn void_confirmation(&mut self) {
        self.confirmed_at = None;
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

    pub(crate) fn forget_notices(&mut self) {
        (self.told_at, self.told) = (None, Vec::new());
    }

    pub(crate) fn latest_time(&self) -> Option<Timestamp> {
        self.confirmed_at.max(self.told_at)
    }

    /// For times that were taken while the clock ran ahead.
    pub(crate) fn bring_back_to(&mut self, now: Timestamp) {
        for time in [&mut self.confirmed_at, &mut self.told_at].into_iter().flatten() {
            *time = now.min(*time);
        }
    }
}
