//! What the virtual network does to its own phones. None of it is public, since seeded keys are no
//! secret.

use std::path::Path;

use super::Device;
use crate::archive::stream::Opener;
use crate::migration::SCHEMA_VERSION;
use crate::protocol::book::cards::transitions::Cards;
use crate::random::Entropy;
use crate::sharing::Packet;
use crate::store::Store;
use crate::{CardId, Error, MoveKey, Result, StoreKey, Timestamp};

impl Device {
    /// Opens a device with repeatable randomness, after creating it if a `name` is given. Its
    /// commits are not flushed to the disk.
    pub(crate) fn open_seeded(
        path: &Path,
        key: &StoreKey,
        name: Option<&str>,
        seed: u64,
    ) -> Result<Self> {
        let mut store = Store::connect(path, key, name.is_some())?;
        store.skip_flushing()?;
        let entropy = Entropy::seeded(seed);
        match name {
            Some(name) => Self::create_in(store, name, entropy),
            None => Self::open_in(store, entropy),
        }
    }

    /// Imports an archive into a device like those of [`open_seeded`](Self::open_seeded).
    pub(crate) fn import_seeded(
        path: &Path,
        key: &StoreKey,
        (archive, move_key): (&[u8], &MoveKey),
        now: Timestamp,
        seed: u64,
    ) -> Result<Self> {
        let (mut store, opened) =
            (Store::connect(path, key, true)?, Opener::start(archive, move_key, SCHEMA_VERSION)?);
        store.skip_flushing()?;
        Self::import_in(store, opened, Entropy::seeded(seed), now)
    }

    /// Each contact's cards.
    pub(crate) fn made_up_cards(&self) -> Result<Vec<Cards>> {
        self.require_made_up()?;
        self.read(|roles| Ok(roles.contacts.all()?.iter().map(|it| it.cards().clone()).collect()))
    }

    /// A caller can put a real device in a phone's place, and the network must not harm that.
    pub(crate) fn require_made_up(&self) -> Result<()> {
        match self.entropy {
            Entropy::Seeded { .. } => Ok(()),
            Entropy::Os => Err(Error::Internal("a virtual network was given a real device")),
        }
    }

    /// Replaces each packet held for a card, or loses it where `change` returns `None`.
    pub(crate) fn change_held(
        &mut self,
        owner: CardId,
        mut change: impl FnMut(Packet) -> Option<Packet>,
    ) -> Result<()> {
        self.write(|roles| roles.holder.tamper(owner, &mut change))
    }
}
