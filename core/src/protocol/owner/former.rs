//! Phones that may hold the user's packets, and are no contact's current card: a removed contact's,
//! or one that a merge has made a request again.
//!
//! Their holders can still be asked for those packets, and start a wait. So their notices are
//! heard, and the user's objection goes to them.

use serde::{Deserialize, Serialize};

use super::notices::{NoticeLog, Notices};
use crate::protocol::call::Call;
use crate::protocol::wire::card::CardFields;
use crate::store::record;
use crate::{CardId, ContactId, Result};

/// It has the card, with its name, only once the phone has something to say.
#[derive(Serialize, Deserialize)]
pub(super) struct FormerHolder {
    /// The contact who last had the card, and who may be in no list any more.
    pub(super) contact: ContactId,
    pub(super) card: Option<CardFields>,
    pub(super) said: Notices,
    /// The user has erased the contact, so this ends with the last of its alerts.
    is_erased: bool,
}
record!(FormerHolder, FormerHolder, 512);

#[derive(Clone, Copy)]
pub(crate) struct FormerHolders<'a>(pub(crate) &'a Call<'a>);

impl FormerHolders<'_> {
    pub(super) fn get(self, card: CardId) -> Result<Option<FormerHolder>> {
        self.0.records.get(card.address(self.0.records))
    }

    pub(crate) fn has(self, card: CardId) -> Result<bool> {
        Ok(self.get(card)?.is_some())
    }

    pub(super) fn all(self) -> Result<Vec<FormerHolder>> {
        self.0.records.scan(0)
    }

    /// Those that have told of a claim, and so may be owed an objection.
    pub(crate) fn informants(self) -> Result<Vec<(ContactId, CardId)>> {
        Ok(self.all()?.into_iter().filter_map(|it| Some((it.contact, it.card?.id()))).collect())
    }

    pub(super) fn put(self, card: CardId, holder: &FormerHolder) -> Result<()> {
        self.0.records.put(card.address(self.0.records), holder)
    }

    /// What the phone said while it was current comes along, since its claim goes on.
    pub(crate) fn add(self, card: &CardFields, contact: ContactId) -> Result<()> {
        let (records, id) = (self.0.records, card.id());
        let earlier = records.get::<Notices>(contact.address())?.filter(|it| it.is_from(id));
        let (card, said) = match (earlier, self.get(id)?) {
            (Some(said), _) => {
                records.delete::<Notices>(contact.address())?;
                (Some(card.clone()), said)
            }
            (None, Some(known)) => (known.card, known.said),
            (None, None) => (None, Notices::default()),
        };
        self.put(id, &FormerHolder { contact, card, said, is_erased: false })
    }

    /// The card is the contact's current one again.
    pub(crate) fn give_back(self, card: CardId, contact: ContactId) -> Result<()> {
        let Some(holder) = self.get(card)? else { return Ok(()) };
        if holder.card.is_some() {
            self.0.records.put(contact.address(), &holder.said)?;
        }
        self.forget(card)
    }

    /// Forgets the card, as soon as none of its alerts is shown any more.
    pub(crate) fn hear_out(self, card: CardId) -> Result<()> {
        let Some(holder) = self.get(card)? else { return Ok(()) };
        for claimant in holder.said.claimants() {
            if !NoticeLog(self.0).response(claimant)?.dismissed {
                return self.put(card, &FormerHolder { is_erased: true, ..holder });
            }
        }
        self.forget(card)
    }

    /// The user has put an alert away, which may have been an erased contact's last.
    pub(super) fn review_erased(self) -> Result<()> {
        let erased = self.all()?.into_iter().filter(|it| it.is_erased);
        erased.filter_map(|it| it.card).try_for_each(|card| self.hear_out(card.id()))
    }

    pub(crate) fn forget(self, card: CardId) -> Result<()> {
        self.0.records.delete::<FormerHolder>(card.address(self.0.records))
    }
}
