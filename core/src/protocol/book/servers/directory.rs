//! The records of where this device and each card read.

use std::collections::HashSet;

use rand::RngExt;

use super::own::OwnServers;
use super::routes::Routes;
use super::whereabouts::Whereabouts;
use crate::protocol::book::conversations::{Conversations, LONGEST_STEP};
use crate::protocol::call::Call;
use crate::protocol::wire::message::counter_at;
use crate::server_address::ServerAddress;
use crate::store::{Address, record};
use crate::{CardId, Result};

record!(OwnServers, OwnServers, 512);
// It names no card and outlives the contact, so that a replay restores nothing if she comes back.
record!(Whereabouts, Whereabouts, 256);

#[derive(Clone, Copy)]
pub(crate) struct Directory<'a>(pub(crate) &'a Call<'a>);

impl Directory<'_> {
    pub(crate) fn own(self) -> Result<OwnServers> {
        self.0.records.get_or_default(Address::ONLY)
    }

    /// Writes only a change, so that the same news at every sync costs no commit.
    pub(crate) fn update_own<T>(self, change: impl FnOnce(&mut OwnServers) -> T) -> Result<T> {
        self.0.records.update_if_changed(Address::ONLY, change)
    }

    /// Puts the statement under a serial above that of any other copy of this device. The step is
    /// random, so that two copies never state different things under one serial.
    pub(crate) fn renew_statement(self) -> Result<()> {
        let step = self.0.random().random_range(1..=LONGEST_STEP);
        self.update_own(|own| {
            own.serial = own.serial.max(counter_at(self.0.now)).saturating_add(step);
            own.has_stated |= own.stated_address().is_some() || own.wait > 0;
        })
    }

    pub(crate) fn of(self, card: CardId) -> Result<Whereabouts> {
        self.0.records.get_or_default(card.address(self.0.records))
    }

    pub(crate) fn update<T>(
        self,
        card: CardId,
        change: impl FnOnce(&mut Whereabouts) -> T,
    ) -> Result<T> {
        self.0.records.update_if_changed(card.address(self.0.records), change)
    }

    /// A quick test of whether anything is known of a card, for those who go through them all.
    pub(crate) fn knows(self) -> Result<impl Fn(CardId) -> bool> {
        let places = self.0.records.addresses::<Whereabouts>()?;
        let keys: HashSet<i64> = places.into_iter().map(|at| at.key).collect();
        Ok(move |card: CardId| !keys.is_empty() && keys.contains(&card.address(self.0.records).key))
    }

    pub(crate) fn routes<'o>(
        self,
        (own, home): (&'o OwnServers, &'o ServerAddress),
        card: CardId,
    ) -> Result<Routes<'o>> {
        let conversations = Conversations(self.0);
        Ok(Routes {
            own,
            home,
            card: self.of(card)?,
            has_been_heard: conversations.version(card)? > 0,
            is_silent: conversations.is_unheard_for_weeks(card)?,
            now: self.0.now,
        })
    }
}
