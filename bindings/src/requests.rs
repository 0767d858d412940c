//! Cards that wait for the user's word.

use std::time::{Duration, SystemTime};

use apollo_recovery as core;

use crate::codes::CodeEntry;
use crate::contacts::Card;
use crate::convert::{contact_ids, duration, system_time};
use crate::servers::ServerTrouble;

/// A card that waits for the user's answer.
#[derive(uniffi::Record)]
pub struct ContactRequest {
    /// The card.
    pub card: Card,
    /// The contact it is linked to; for an unlinked card, one of the same name if there is one.
    pub contact: Option<i64>,
    /// The digits that the other phone must show too.
    pub safety_code: String,
    /// When it arrived or was linked.
    pub since: SystemTime,
    /// What it waits for.
    pub state: RequestState,
    /// The names on the cards whose packets an approval sends to this one. Always show them.
    #[uniffi(default = [])]
    pub releases: Vec<String>,
    /// Whether one of those names is not the contact's, so that the packets may be someone else's.
    #[uniffi(default = false)]
    pub releases_other_name: bool,
    /// The contacts whose phones say that this card is not theirs.
    #[uniffi(default = [])]
    pub objected_by: Vec<i64>,
    /// The card was approved before the objection came. Confirm it in person, or drop the device.
    #[uniffi(default = false)]
    pub is_approved: bool,
    /// For an unlinked card, a removed contact of the same name. Linking to her restores her.
    #[uniffi(default = None)]
    pub removed_contact: Option<i64>,
    /// Which code confirms it over a call.
    pub code_entry: CodeEntry,
    /// How long a remote confirmation waits: the longer of the user's own delay and the wait that
    /// the contact has asked for. It is zero unless the card claims to be a contact.
    #[uniffi(default)]
    pub wait_length: Duration,
    /// The server that keeps the old phone from being told, so that no wait can start. A
    /// confirmation in person still works.
    #[uniffi(default = None)]
    pub notice_trouble: Option<ServerTrouble>,
}

/// What a request waits for.
#[derive(uniffi::Enum)]
pub enum RequestState {
    /// To be added as a new contact, linked to a known one, or refused.
    Unlinked,
    /// To be approved, refused or reported.
    Unconfirmed,
    /// For the old phone's time to object to run out.
    Waiting {
        /// Absent until the old phone's notice has been sent.
        until: Option<SystemTime>,
    },
    /// For a confirmation in person, because the old phone has objected.
    Objected,
    /// For one of the contact's earlier devices to be dropped.
    NeedsRoom,
}

/// Another card claims to be this user.
#[derive(uniffi::Record)]
pub struct ClaimAlert {
    /// The card's id.
    pub card_id: String,
    /// The name on it.
    pub name: String,
    /// When the first contact told of it.
    pub since: SystemTime,
    /// The contacts whom it has approached.
    pub approached: Vec<i64>,
    /// Those of them who reported it as an impostor.
    pub reported_by: Vec<i64>,
    /// Whether the user has objected.
    pub objected: bool,
    /// The contacts who have approved it, and so take no more from this device.
    #[uniffi(default = [])]
    pub approved_by: Vec<i64>,
    /// Whether the user has said that it is her new phone.
    #[uniffi(default = false)]
    pub is_own_phone: bool,
}

/// A card that more than one contact claims. Nothing held for it is released meanwhile.
#[derive(uniffi::Record)]
pub struct Dispute {
    /// The card.
    pub card: Card,
    /// The digits that its true owner's phone shows for this user.
    pub safety_code: String,
    /// Those who claim it, first the one who has it. She may be a removed contact.
    pub claimants: Vec<i64>,
}

impl From<core::Request> for ContactRequest {
    fn from(request: core::Request) -> Self {
        Self {
            card: request.card.into(),
            contact: request.contact.map(|id| id.0.into()),
            safety_code: request.safety_code,
            since: system_time(request.since),
            state: match request.state {
                core::RequestState::Unlinked => RequestState::Unlinked,
                core::RequestState::Unconfirmed => RequestState::Unconfirmed,
                core::RequestState::Waiting(until) => {
                    RequestState::Waiting { until: until.map(system_time) }
                }
                core::RequestState::Objected => RequestState::Objected,
                core::RequestState::NeedsRoom => RequestState::NeedsRoom,
            },
            releases: request.releases,
            releases_other_name: request.releases_other_name,
            objected_by: contact_ids(request.objected_by),
            is_approved: request.is_approved,
            removed_contact: request.removed_contact.map(|id| id.0.into()),
            code_entry: request.code_entry.into(),
            wait_length: duration(request.wait),
            notice_trouble: request.notice_trouble.map(Into::into),
        }
    }
}

impl From<core::Alert> for ClaimAlert {
    fn from(alert: core::Alert) -> Self {
        Self {
            card_id: alert.card.to_string(),
            name: alert.name,
            since: system_time(alert.since),
            approached: contact_ids(alert.approached),
            reported_by: contact_ids(alert.reported_by),
            objected: alert.objected,
            approved_by: contact_ids(alert.approved_by),
            is_own_phone: alert.is_own_phone,
        }
    }
}

impl From<core::Dispute> for Dispute {
    fn from(dispute: core::Dispute) -> Self {
        Self {
            card: dispute.card.into(),
            safety_code: dispute.safety_code,
            claimants: contact_ids(dispute.claimants),
        }
    }
}
