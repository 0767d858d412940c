//! What is known of the conversation with each card.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::contacts::Contacts;
use crate::protocol::call::Call;
use crate::protocol::wire::message::{counter_at, counter_order};
use crate::store::record;
use crate::time::DAY;
use crate::{CardId, Result, Timestamp};

/// A sixteenth of a second's counters.
pub(super) const LONGEST_STEP: u64 = 1 << 24;
/// A card that has let this many messages go unanswered for this long gets only probes.
const GONE_AFTER: (u8, u64) = (3, 60 * DAY);
/// What was sent longer ago may have left the carrier's cache.
const LONG_ABSENCE: u64 = 25 * DAY;
/// A card that has been unheard for this long may have left the server that it stated.
const WEEKS_UNHEARD: u64 = 14 * DAY;

/// It names no card and outlives the contact, so that counters go on if she is added again.
#[derive(Default, Serialize, Deserialize)]
struct Conversation {
    sent: u64,
    /// Zero if the card is known to have asked, but not with which counter.
    newest_ask: Option<u64>,
    /// The highest protocol version that it has stated, or zero.
    version: u8,
    /// When the first question left that nothing from the card has followed, and how many did.
    unheard_since: Timestamp,
    unheard: u8,
}
record!(Conversation, Conversation, 32);

/// What a message from a card has shown.
pub(crate) struct Heard {
    pub(crate) has_new_version: bool,
    /// It had left a question unanswered for weeks.
    pub(crate) is_back: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Conversations<'a>(pub(crate) &'a Call<'a>);

impl Conversations<'_> {
    fn get(self, card: CardId) -> Result<Conversation> {
        self.0.records.get_or_default(card.address(self.0.records))
    }

    fn update<T>(self, card: CardId, change: impl FnOnce(&mut Conversation) -> T) -> Result<T> {
        self.0.records.update(card.address(self.0.records), change)
    }

    /// A card that asked while it was linked before need not ask again.
    pub(crate) fn open(self, card: CardId, has_asked: bool) -> Result<()> {
        let floor = Contacts(self.0).census()?.counter_floor;
        self.update(card, |known| {
            (known.sent, known.unheard) = (known.sent.max(floor), 0);
            known.newest_ask = (has_asked || known.newest_ask.is_some()).then_some(0);
        })
    }

    /// Following the clock keeps counters fresh even if the file is restored from a copy. The
    /// step is random, or two copies would use one counter, and take each other's answers.
    pub(super) fn next_counter(self, card: CardId) -> Result<u64> {
        let step = self.0.random().random_range(1..=LONGEST_STEP);
        self.update(card, |known| {
            known.sent = counter_order(known.sent).max(counter_at(self.0.now)).saturating_add(step);
            known.sent
        })
    }

    /// Later counters will be above this one.
    pub(crate) fn skip_counters(self, card: CardId, up_to: u64) -> Result<()> {
        self.update(card, |known| known.sent = known.sent.max(up_to))
    }

    pub(crate) fn has_stated_version_2(self, card: CardId) -> Result<bool> {
        Ok(self.get(card)?.version >= 2)
    }

    /// Whether this device has ever asked the card anything.
    pub(crate) fn was_linked(self, card: CardId) -> Result<bool> {
        Ok(self.get(card)?.sent > 0)
    }

    /// Zero if it has stated none.
    pub(crate) fn version(self, card: CardId) -> Result<u8> {
        Ok(self.get(card)?.version)
    }

    /// Notes a message from the card. Its version never falls back.
    pub(crate) fn note_heard(self, card: CardId, version: u8) -> Result<Heard> {
        let known = self.get(card)?;
        if known.version < version || known.unheard > 0 {
            self.update(card, |known| {
                (known.version, known.unheard) = (known.version.max(version), 0)
            })?;
        }
        Ok(Heard {
            has_new_version: known.version < version,
            is_back: known.unheard > 0 && self.0.now.since(known.unheard_since) >= LONG_ABSENCE,
        })
    }

    pub(super) fn note_question(self, card: CardId) -> Result<()> {
        let now = self.0.now;
        self.update(card, |known| {
            known.unheard_since =
                if known.unheard == 0 { now } else { known.unheard_since.min(now) };
            known.unheard = known.unheard.saturating_add(1);
        })
    }

    /// The user wants the card tried again, however long it has been silent.
    pub(crate) fn forget_silence(self, card: CardId) -> Result<()> {
        self.update(card, |known| known.unheard = 0)
    }

    pub(crate) fn is_unheard_for_weeks(self, card: CardId) -> Result<bool> {
        let known = self.get(card)?;
        Ok(known.unheard > 0 && self.0.now.since(known.unheard_since) >= WEEKS_UNHEARD)
    }

    pub(crate) fn seems_gone(self, card: CardId) -> Result<bool> {
        let known = self.get(card)?;
        Ok(known.unheard >= GONE_AFTER.0 && self.0.now.since(known.unheard_since) >= GONE_AFTER.1)
    }

    pub(crate) fn newest_ask(self, card: CardId) -> Result<Option<u64>> {
        Ok(self.get(card)?.newest_ask)
    }

    pub(crate) fn note_ask(self, card: CardId, counter: u64) -> Result<()> {
        self.update(card, |known| known.newest_ask = Some(counter))
    }
}
