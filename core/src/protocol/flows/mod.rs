//! What takes more than one role. Only this layer combines them.

pub(crate) mod address_book;
pub(crate) mod addresses;
mod agreement;
pub(crate) mod cards;
mod consequences;
pub(crate) mod contacts;
pub(crate) mod inbox;
pub(crate) mod moving;
pub(crate) mod opening;
pub(crate) mod own_servers;
pub(crate) mod pairing;
pub(crate) mod postscript;
pub(crate) mod recovery;
pub(crate) mod removal;
pub(crate) mod repair;
pub(crate) mod sending;
pub(crate) mod server_status;
pub(crate) mod sorting;
pub(crate) mod standing;
pub(crate) mod status;
pub(crate) mod strangers;
pub(crate) mod timers;
mod warnings;

use std::cell::OnceCell;

use super::book::channels::Channels;
use super::book::contacts::Contacts;
use super::book::conversations::Conversations;
use super::book::delivery::Deliveries;
use super::book::disputes::Disputes;
use super::book::events::Events;
use super::book::introductions::Introductions;
use super::book::namesakes::NameIndex;
use super::book::outbox::Outbox;
use super::book::removed::Removed;
use super::book::servers::directory::Directory;
use super::call::Call;
use super::holder::Holder;
use super::owner::Owner;
use super::recoverer::Recoverer;
use crate::Result;
use crate::server_address::ServerAddress;

/// The three roles and what they share, for the length of one call.
pub(crate) struct Roles<'a> {
    pub(crate) call: &'a Call<'a>,
    /// The carrier that has brought this call's messages, if that is known.
    pub(crate) source: OnceCell<String>,
    /// The server on which they lay, if it was one.
    pub(crate) source_server: OnceCell<ServerAddress>,
    /// Made once for a whole batch of strangers' cards.
    name_index: OnceCell<NameIndex>,
    pub(crate) contacts: Contacts<'a>,
    pub(crate) removed: Removed<'a>,
    disputes: Disputes<'a>,
    conversations: Conversations<'a>,
    pub(crate) channels: Channels<'a>,
    pub(crate) deliveries: Deliveries<'a>,
    pub(crate) directory: Directory<'a>,
    introductions: Introductions<'a>,
    pub(crate) outbox: Outbox<'a>,
    pub(crate) events: Events<'a>,
    pub(crate) owner: Owner<'a>,
    pub(crate) holder: Holder<'a>,
    pub(crate) recoverer: Recoverer<'a>,
}

impl<'a> Roles<'a> {
    pub(crate) fn new(call: &'a Call<'a>) -> Self {
        Self {
            call,
            source: OnceCell::new(),
            source_server: OnceCell::new(),
            name_index: OnceCell::new(),
            contacts: Contacts(call),
            removed: Removed(call),
            disputes: Disputes(call),
            conversations: Conversations(call),
            channels: Channels(call),
            deliveries: Deliveries(call),
            directory: Directory(call),
            introductions: Introductions(call),
            outbox: Outbox(call),
            events: Events(call),
            owner: Owner::new(call),
            holder: Holder::new(call),
            recoverer: Recoverer::new(call),
        }
    }

    /// Writes the records that every device has, where they are missing. Returns whether the
    /// vaults were.
    pub(crate) fn create_missing(&self) -> Result<bool> {
        self.contacts.rebuild(&self.removed.contacts()?)?;
        self.events.create_missing()?;
        self.holder.create_missing()?;
        self.recoverer.create_missing()?;
        self.owner.choices.create_missing()
    }
}
