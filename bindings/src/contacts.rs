use std::time::SystemTime;

use apollo_recovery as core;

use crate::channels::ContactChannel;
use crate::convert::{all, count, system_time, twins};
use crate::error::Result;
use crate::recommend::Preference;
use crate::standing::Standing;

/// What someone needs to write to a device.
#[derive(uniffi::Record)]
pub struct Card {
    /// The whole card, to share as a link or a QR code.
    pub link: String,
    /// The name that its maker chose. It proves nothing.
    pub name: String,
    /// Its hash, which names it in requests and alerts.
    pub id: String,
    /// Where its device receives.
    pub mailbox: String,
    /// The invitation that it was read from, if that names a server. Pass it to `addContact` or
    /// `linkCard` in place of the link, so that they know where to find the device.
    #[uniffi(default = None)]
    pub invitation: Option<String>,
    /// The server that its invitation names. Anyone could have written that.
    #[uniffi(default = None)]
    pub server: Option<String>,
    /// Whether the invitation's address is cut short or mistyped. The card itself is whole, but
    /// its device may not be reached: ask for the invitation again.
    #[uniffi(default = false)]
    pub has_damaged_server: bool,
}

impl From<core::Card> for Card {
    fn from(card: core::Card) -> Self {
        Self {
            link: card.to_string(),
            name: card.name().to_owned(),
            id: card.id().to_string(),
            mailbox: card.mailbox(),
            invitation: card.server().map(|_| card.invitation()),
            server: card.server().map(str::to_owned),
            has_damaged_server: card.has_damaged_server(),
        }
    }
}

/// Reads a scanned or opened link or invitation.
#[uniffi::export]
pub fn parse_card(link: &str) -> Result<Card> {
    Ok(link.parse::<core::Card>()?.into())
}

/// Someone to add to the address book.
#[derive(uniffi::Record)]
pub struct NewContact {
    /// What the user calls her, in at most 200 bytes.
    pub name: String,
    /// Her invitation, or her card's link. Without one, she is someone to invite.
    #[uniffi(default = None)]
    pub card_link: Option<String>,
    /// Her phone number, in at most 40 bytes. Only hints use it.
    #[uniffi(default = "")]
    pub number: String,
    /// The app's own key for her. Importing it again updates the same contact.
    #[uniffi(default = "")]
    pub reference: String,
}

impl NewContact {
    pub fn into_core(self) -> Result<core::NewContact> {
        let mut contact =
            core::NewContact::new(&self.name, self.card_link.map(|link| link.parse()).transpose()?);
        (contact.number, contact.reference) = (self.number, self.reference);
        Ok(contact)
    }
}

/// How the user made sure that a new card is her contact's.
#[derive(uniffi::Enum)]
pub enum Confirmation {
    /// She saw the person and her phone. Releases at once.
    InPerson,
    /// They compared the safety code over a call. The old phone first gets time to object.
    Remote,
}

twins!(Confirmation, core::Confirmation, { InPerson = InPerson, Remote = Remote });

/// One device of a contact.
#[derive(uniffi::Record)]
pub struct LinkedDevice {
    /// Its card's id.
    pub card_id: String,
    /// When it was linked.
    pub linked_at: SystemTime,
    /// How many of its generations are held here.
    pub generations_held: i32,
    /// The name on its card.
    #[uniffi(default = "")]
    pub name: String,
}

impl From<core::LinkedDevice> for LinkedDevice {
    fn from(device: core::LinkedDevice) -> Self {
        Self {
            card_id: device.card.to_string(),
            linked_at: system_time(device.linked_at),
            generations_held: count(device.generations_held),
            name: device.name,
        }
    }
}

/// An entry of the address book.
#[derive(uniffi::Record)]
pub struct Contact {
    /// Names her in other calls.
    pub id: i64,
    /// What the user calls her.
    pub name: String,
    /// Her number, or empty.
    pub number: String,
    /// The app's own key for her, or empty.
    pub reference: String,
    /// The digits that her phone shows too. Absent if she has no card, and is one to invite.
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
    pub packets_returned: i32,
    /// The ids of cards that pose as her, by the word of her phone.
    #[uniffi(default = [])]
    pub objects_to: Vec<String>,
    /// Where this phone stands with her.
    pub standing: Standing,
    /// Six digits to read out to her, while her phone waits for her to confirm this one.
    #[uniffi(default = None)]
    pub call_code: Option<String>,
    /// How packets travel to her.
    pub channel: ContactChannel,
    /// The server that her phone has stated, or that her invitation names while it has not spoken.
    #[uniffi(default = None)]
    pub server: Option<String>,
}

impl From<core::Contact> for Contact {
    fn from(contact: core::Contact) -> Self {
        Self {
            id: contact.id.0.into(),
            name: contact.name,
            number: contact.number,
            reference: contact.reference,
            safety_code: contact.safety_code,
            devices: all(contact.devices),
            is_trustee: contact.is_trustee,
            preference: contact.preference.into(),
            holds_packet: contact.holds_packet,
            is_silent: contact.is_silent,
            packets_returned: count(contact.packets_returned),
            objects_to: contact.objects_to.iter().map(ToString::to_string).collect(),
            standing: contact.standing.into(),
            call_code: contact.call_code,
            channel: contact.channel.into(),
            server: contact.server,
        }
    }
}

/// A removed contact whose packets are still kept.
#[derive(uniffi::Record)]
pub struct RemovedContact {
    /// For restoring or erasing her.
    pub id: i64,
    /// What the user called her.
    pub name: String,
    /// Her devices.
    pub devices: Vec<LinkedDevice>,
    /// When she was removed.
    pub removed_at: SystemTime,
    /// When her packets will be erased, at the earliest.
    pub kept_until: SystemTime,
}

impl From<core::RemovedContact> for RemovedContact {
    fn from(contact: core::RemovedContact) -> Self {
        Self {
            id: contact.id.0.into(),
            name: contact.name,
            devices: all(contact.devices),
            removed_at: system_time(contact.removed_at),
            kept_until: system_time(contact.kept_until),
        }
    }
}

/// The contact who has a card, or whose name it bears.
#[derive(uniffi::Record)]
pub struct CardMatch {
    /// The contact's id.
    pub contact: i64,
    /// What the user calls her.
    pub name: String,
    /// Whether the card is linked to her. If not, only the name is the same: it may be her new
    /// phone, which must be linked to her and not added.
    pub is_linked: bool,
    /// Whether she has been removed.
    pub is_removed: bool,
}

impl From<core::CardMatch> for CardMatch {
    fn from(found: core::CardMatch) -> Self {
        Self {
            contact: found.contact.0.into(),
            name: found.name,
            is_linked: found.is_linked,
            is_removed: found.is_removed,
        }
    }
}
