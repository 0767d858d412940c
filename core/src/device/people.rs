//! Contacts, and their requests.

use super::Device;
use crate::host::attention::news::{self, Dismissed};
use crate::limits::MAX_CONTACTS;
use crate::protocol::book::cards::roster::Change;
use crate::protocol::book::matching::{Extent, Listing};
use crate::protocol::flows::{address_book, addresses, cards, pairing, removal, strangers};
use crate::recommend::Preference;
use crate::{Card, CardId, CodeCheck, Confirmation, ContactId, NewContact, Result, Timestamp};

/// # Contacts and reconnection
impl Device {
    /// Adds a contact, and asks her phone for whatever it holds of this user's earlier ones.
    ///
    /// For a known contact's new phone, use [`link_card`](Self::link_card):
    /// [`match_card`](Self::match_card) tells if the card may be one. A removed contact's card
    /// restores her.
    pub fn add_contact(&mut self, contact: &NewContact, now: Timestamp) -> Result<ContactId> {
        self.write_at(now, |roles| pairing::add_contact(roles, contact))
    }

    /// As [`add_contact`](Self::add_contact), once the user has said that the card is not that of
    /// the contact whose name it bears. She is then not asked again.
    pub fn add_someone_else(&mut self, contact: &NewContact, now: Timestamp) -> Result<ContactId> {
        self.write_at(now, |roles| {
            let id = pairing::add_contact(roles, contact)?;
            roles.contacts.update(id, |contact| contact.is_distinct = true).map(|()| id)
        })
    }

    /// Adds or updates a whole address book, and returns each entry's id.
    ///
    /// An entry with a known reference or card, or with a known name and number, updates that
    /// contact. A new card for a known contact becomes a request: a directory cannot approve one.
    /// An entry with another contact's card is added without it, and opens a
    /// [dispute](crate::Status::disputes).
    pub fn import_contacts(
        &mut self,
        contacts: &[NewContact],
        now: Timestamp,
    ) -> Result<Vec<ContactId>> {
        let listing = |entry: &NewContact| Listing {
            entry: entry.clone(),
            other_numbers: &[],
            known_as: None,
        };
        let listings: Vec<Listing<'_>> =
            contacts.iter().take(MAX_CONTACTS + 1).map(listing).collect();
        self.write_at(now, |roles| address_book::import(roles, &listings, Extent::Part))
    }

    /// Gives a contact a card. Her first one is used at once. A later one becomes a request that
    /// waits for [`approve`](Self::approve), and is made known to her old phone. A card that waited
    /// before is an unlinked request again.
    ///
    /// A new invitation for the card that she has already tells this device where to look for her.
    pub fn link_card(&mut self, contact: ContactId, card: &Card, now: Timestamp) -> Result<()> {
        self.write_at(now, |roles| {
            pairing::link(roles, contact, &card.0)?;
            addresses::take_hint(roles, card)
        })
    }

    /// Removes a contact, and starts a round without her. Her packets are kept for a year.
    /// Such rounds are at least a week apart; [`back_up_now`](Self::back_up_now) does not wait.
    pub fn remove_contact(&mut self, contact: ContactId, now: Timestamp) -> Result<()> {
        self.write_at(now, |roles| cards::apply(roles, Change::Remove(contact)))
    }

    /// Brings a removed contact back with her cards and packets, but not into the plan.
    pub fn restore_contact(&mut self, contact: ContactId, now: Timestamp) -> Result<()> {
        self.write_at(now, |roles| removal::restore(roles, contact))
    }

    /// Erases a removed contact **and the packets held for her** before their year is over.
    /// Her phone can then no longer warn the user of someone who asks it for the user's packets.
    /// An alert that it has raised stays until she dismisses it, and her objection still goes out.
    pub fn erase_removed_contact(&mut self, contact: ContactId) -> Result<()> {
        self.write(|roles| cards::apply(roles, Change::Erase { contact, has_expired: false }))
    }

    /// Makes one contact of two, under the name of the first, and returns her id. Either may be a
    /// removed one. It approves nothing: the card that was linked later becomes a request, and
    /// the earlier one gets no packets until that is answered.
    pub fn merge_contacts(
        &mut self,
        first: ContactId,
        second: ContactId,
        now: Timestamp,
    ) -> Result<ContactId> {
        self.write_at(now, |roles| removal::merge(roles, first, second))
    }

    /// Says that a contact is not the earlier one whose name her card bears, which ends
    /// [`Advice::PossibleTwin`](crate::Advice::PossibleTwin).
    pub fn keep_apart(&mut self, contact: ContactId) -> Result<()> {
        self.write(|roles| roles.contacts.update(contact, |contact| contact.is_distinct = true))
    }

    /// Says whose a disputed card is. It goes to that contact with its packets. If she has cards
    /// already, those that were linked later become a request.
    pub fn settle_dispute(
        &mut self,
        card: CardId,
        contact: ContactId,
        now: Timestamp,
    ) -> Result<()> {
        self.write_at(now, |roles| pairing::settle_dispute(roles, card, contact))
    }

    /// Drops one of a contact's devices **and the packets held for it**. Dropping the newest
    /// goes back to the one before, which undoes a mistaken approval for the future.
    pub fn drop_device(&mut self, contact: ContactId, card: CardId, now: Timestamp) -> Result<()> {
        self.write_at(now, |roles| cards::apply(roles, Change::Drop(contact, card)))
    }

    /// Remembers the user's edit of a recommendation. It does not change the plan.
    pub fn set_preference(&mut self, contact: ContactId, preference: Preference) -> Result<()> {
        self.write(|roles| {
            roles.contacts.update(contact, |contact| contact.preference = preference)
        })
    }

    /// Confirms that a linked card is the contact's, so that it gets her earlier packets. In
    /// person, it also overrules an objection that came after the approval.
    pub fn approve(
        &mut self,
        card: CardId,
        confirmation: Confirmation,
        now: Timestamp,
    ) -> Result<()> {
        self.write_at(now, |roles| cards::approve(roles, card, confirmation))
    }

    /// Confirms a linked card remotely if `digits` are those that the caller's phone shows: the six
    /// of its call code, or the forty of the safety code. Spaces and hyphens are ignored.
    ///
    /// A right code proves that the card is on the caller's phone, and not who the caller is.
    pub fn approve_with_code(
        &mut self,
        card: CardId,
        digits: &str,
        now: Timestamp,
    ) -> Result<CodeCheck> {
        self.write_at(now, |roles| cards::approve_with_code(roles, card, digits))
    }

    /// Turns a request down, and ignores that card unless the user links it again.
    pub fn refuse(&mut self, card: CardId) -> Result<()> {
        self.write(|roles| cards::refuse(roles, card))
    }

    /// Refuses every unlinked card that bears no contact's name or number, and returns how many
    /// there were. With a `namesake`, it refuses those that bear hers instead.
    pub fn refuse_strangers(&mut self, namesake: Option<ContactId>) -> Result<usize> {
        self.write(|roles| strangers::refuse_all(roles, namesake))
    }

    /// Refuses a linked card, and alerts the contact whom it claimed to be.
    pub fn report(&mut self, card: CardId, now: Timestamp) -> Result<()> {
        self.write_at(now, |roles| cards::report(roles, card))
    }

    /// "That is not me." Every contact is told, and then releases to the card only after a
    /// confirmation in person. It also works for an alert that was dismissed.
    pub fn object(&mut self, card: CardId, now: Timestamp) -> Result<()> {
        self.write_even_if_retired(now, |roles| roles.owner.alerts.object(card))
    }

    /// "That is my new phone." It hides the alert, and this device starts no more routine rounds.
    pub fn confirm_new_phone(&mut self, card: CardId, now: Timestamp) -> Result<()> {
        self.write_even_if_retired(now, |roles| roles.owner.alerts.confirm_new_phone(card))
    }

    /// Hides the alert about a card, until a contact approves or reports it.
    pub fn dismiss_alert(&mut self, card: CardId) -> Result<()> {
        self.write_even_if_retired(Timestamp::UNKNOWN, |roles| {
            roles.owner.alerts.dismiss_alert(card)?;
            news::forget(roles, Dismissed::Claim(card))
        })
    }

    /// Sets how long later remote confirmations wait. The default is 24 hours.
    pub fn set_release_delay(&mut self, seconds: u32) -> Result<()> {
        self.write(|roles| roles.holder.set_release_delay(seconds))
    }
}
