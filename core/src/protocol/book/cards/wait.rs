//! When the wait of a remote confirmation begins and ends.

use serde::{Deserialize, Serialize};

use super::transitions::Cards;
use crate::{CardId, Timestamp};

const MOST_OUTAGES: usize = 16;

#[derive(Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Wait {
    confirmed_at: Option<Timestamp>,
    /// When the carrier took the last of the notices.
    told_at: Option<Timestamp>,
    /// The phones whose notices it has taken, in order.
    told: Vec<CardId>,
    /// The phones that have answered, and so know of the claim wherever they read from then on.
    answered: Vec<CardId>,
    /// From when to when some server of the holder's was down, in order and without overlap.
    outages: Vec<(Timestamp, Timestamp)>,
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
        let start = self.starts_at()?;
        let (mut up_since, mut missing) = (start, u64::from(length / 2));
        for &(from, to) in &self.outages {
            if from.since(up_since) >= missing {
                break;
            }
            (up_since, missing) = (to, missing - from.since(up_since));
        }
        Some(start.after(length.into()).max(up_since.after(missing)))
    }

    /// A server is back `now`, and may have taken no objection `since` that time.
    pub(crate) fn note_outage(&mut self, since: Timestamp, now: Timestamp) {
        let Some(start) = self.starts_at() else { return };
        // A clock that has been set back cannot say when it began.
        let mut from = if since > now { start } else { since.max(start) };
        while let Some((earlier, _)) = self.outages.pop_if(|(_, to)| *to >= from) {
            from = from.min(earlier);
        }
        self.outages.push((from, now));
        if self.outages.len() > MOST_OUTAGES {
            // The sum stays. Moving lost time earlier can only lengthen the wait.
            let (from, to) = self.outages.remove(1);
            self.outages[0].1 = self.outages[0].1.after(to.since(from));
        }
    }

    pub(crate) fn confirm(&mut self, now: Timestamp) {
        self.confirmed_at.get_or_insert(now);
    }

    pub(crate) fn void_confirmation(&mut self) {
        (self.confirmed_at, self.outages) = (None, Vec::new());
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
        self.confirmed_at.max(self.told_at).max(self.outages.last().map(|&(_, to)| to))
    }

    /// For times that were taken while the clock ran ahead.
    pub(crate) fn bring_back_to(&mut self, now: Timestamp) {
        let outages = self.outages.iter_mut().flat_map(|(from, to)| [from, to]);
        for time in self.confirmed_at.iter_mut().chain(&mut self.told_at).chain(outages) {
            *time = now.min(*time);
        }
    }
}
