//! People, as a screen shows them.

use super::Roles;
use super::server_status::server_of;
use super::standing::{Standing, standing};
use crate::protocol::book::cards::linked::LinkedCard;
use crate::protocol::book::channels::Channel;
use crate::protocol::book::contacts::ContactRecord;
use crate::protocol::book::namesakes::Namesakes;
use crate::protocol::book::removed::Removal;
use crate::protocol::owner::status::Seat;
use crate::recommend::Preference;
use crate::{Card, CardId, ContactId, Result, Timestamp};

/// An entry of the address book.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contact {
    /// Names her in other calls.
    pub id: ContactId,
    /// What the user calls her.
    pub name: String,
    /// Her number, or empty.
    pub number: String,
    /// The host's own key for her, or empty.
    pub reference: String,
    /// The digits that her phone shows too. `None` if she has no card, and is one to invite.
    pub safety_code: Option<String>,
    /// Her approved devices, the current one last.
    pub devices: Vec<LinkedDevice>,
    /// Whether she is in the plan.
    pub is_trustee: bool,
    /// The user's standing edit of recommendations.
    pub preference: Preference,
    /// Whether she has acknowledged her packet of the newest round.
    pub holds_packet: bool,
    /// Whether she has not answered for two months.
    pub is_silent: bool,
    /// How many packets of this user's earlier phones she has returned.
    pub packets_returned: usize,
    /// Cards that pose as her, by the word of her phone.
    pub objects_to: Vec<CardId>,
    /// How far a reconnection with her has come.
    pub standing: Standing,
    /// The six digits to read to her, while she has linked this phone's card and not approved it.
    /// Without them, the safety code serves.
    pub call_code: Option<String>,
    /// How packets travel to her.
    pub channel: Channel,
    /// The server that her phone has stated, or that her invitation names while it has not spoken.
    pub server: Option<String>,
}

/// One device of a contact.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkedDevice {
    /// Its card.
    pub card: CardId,
    /// When it was linked.
    pub linked_at: Timestamp,
    /// How many of its generations are held here.
    pub generations_held: usize,
    /// The name on its card.
    pub name: String,
}

/// A contact whom the user has removed, and whose packets are still kept.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RemovedContact {
    /// For restoring or erasing her.
    pub id: ContactId,
    /// What the user called her.
    pub name: String,
    /// Her devices.
    pub devices: Vec<LinkedDevice>,
    /// When she was removed.
    pub removed_at: Timestamp,
    /// When her packets will be erased, at the earliest.
    pub kept_until: Timestamp,
}

/// The contact to whom a card belongs, or whose name it bears.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CardMatch {
    /// The contact.
    pub contact: ContactId,
    /// What the user calls her.
    pub name: String,
    /// Whether the card is linked to her. If not, only the name is the same: it may be her new
    /// phone, which must be linked to her and not added.
    pub is_linked: bool,
    /// Whether she has been removed.
    pub is_removed: bool,
}

fn devices(roles: &Roles<'_>, contact: &ContactRecord) -> Result<Vec<LinkedDevice>> {
    let device = |LinkedCard { card, linked_at, .. }: &LinkedCard| {
        let generations_held = roles.holder.generations_held(card.id())?;
        Ok(LinkedDevice {
            card: card.id(),
            linked_at: *linked_at,
            generations_held,
            name: card.name.clone(),
        })
    };
    contact.cards().approved().iter().map(device).collect()
}

pub(crate) fn describe(roles: &Roles<'_>, contacts: Vec<ContactRecord>) -> Result<Vec<Contact>> {
    let own_card = roles.call.own_card.id();
    let seats = roles.owner.reports.seats(&contacts)?;
    let is_known = roles.directory.knows()?;
    let contact = |(record, seat): (ContactRecord, Seat)| {
        let (standing, call_code) = standing(roles, &record, seat.holds_packet)?;
        let located = record.current().map(|card| card.id()).filter(|&card| is_known(card));
        Ok(Contact {
            server: located.map(|card| server_of(roles, card)).transpose()?.flatten(),
            id: record.id,
            safety_code: record.current().map(|card| own_card.safety_code(card.id())),
            devices: devices(roles, &record)?,
            is_trustee: seat.is_trustee,
            preference: record.preference,
            holds_packet: seat.holds_packet,
            is_silent: seat.is_silent,
            packets_returned: roles.recoverer.packets_returned(record.id)?,
            objects_to: record.cards().objections().to_vec(),
            standing,
            call_code,
            channel: roles.channels.channel(&record)?,
            name: record.name,
            number: record.number,
            reference: record.reference,
        })
    };
    contacts.into_iter().zip(seats).map(contact).collect()
}

pub(crate) fn removed(roles: &Roles<'_>) -> Result<Vec<RemovedContact>> {
    let describe = |removal: Removal| {
        Ok(RemovedContact {
            id: removal.contact.id,
            devices: devices(roles, &removal.contact)?,
            removed_at: removal.removed_at,
            kept_until: removal.kept_until(),
            name: removal.contact.name,
        })
    };
    roles.removed.all()?.into_iter().map(describe).collect()
}

pub(crate) fn match_card(roles: &Roles<'_>, card: &Card) -> Result<Option<CardMatch>> {
    let (contacts, removed) = (roles.contacts.all()?, roles.removed.contacts()?);
    let owner = roles.contacts.card_owner(card.id())?;
    let namesake = || Namesakes::new(&contacts, &removed).of(&card.0).next().map(|it| it.contact);
    let linked = contacts.iter().chain(&removed).find(|contact| Some(contact.id) == owner);
    Ok(linked.or_else(namesake).map(|contact| CardMatch {
        contact: contact.id,
        name: contact.name.clone(),
        is_linked: linked.is_some(),
        is_removed: removed.iter().any(|removed| removed.id == contact.id),
    }))
}
