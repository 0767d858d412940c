//! Unknown cards that have asked us. They get nothing, not even an answer.

use serde::{Deserialize, Serialize};

use super::events::{Event, Events};
use crate::limits::MAX_INTRODUCTIONS;
use crate::protocol::call::Call;
use crate::protocol::wire::card::{CardFields, CardId};
use crate::protocol::wire::message::Greeting;
use crate::protocol::wire::statement::Statement;
use crate::server_address::ServerAddress;
use crate::store::record;
use crate::time::DAY;
use crate::{Rejection, Result, Timestamp};

/// A real contact's phone asks again, so only abandoned introductions stay away.
const LIFETIME: u64 = 60 * DAY;

#[derive(Serialize, Deserialize)]
pub(crate) struct Introduction {
    pub(crate) card: CardFields,
    pub(crate) since: Timestamp,
    /// The highest that it has stated.
    pub(crate) version: u8,
    /// That of its newest ask, with the counter.
    pub(crate) greeting: Option<(u64, Greeting)>,
    /// Its newest. Nothing is sent to the address unless the user links the card.
    pub(crate) statement: Option<Statement>,
    /// The former server of this device on which it last asked.
    pub(crate) heard_on: Option<ServerAddress>,
}
record!(Introduction, Introduction, 128);

impl Introduction {
    fn bare(card: CardFields, since: Timestamp, version: u8) -> Self {
        Self { card, since, version, greeting: None, statement: None, heard_on: None }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Introductions<'a>(pub(crate) &'a Call<'a>);

impl Introductions<'_> {
    pub(crate) fn all(self) -> Result<Vec<Introduction>> {
        self.0.records.scan(0)
    }

    fn get(self, card: CardId) -> Result<Option<Introduction>> {
        self.0.records.get(card.address(self.0.records))
    }

    pub(crate) fn has(self, card: CardId) -> Result<bool> {
        Ok(self.get(card)?.is_some())
    }

    pub(crate) fn is_full(self) -> Result<bool> {
        Ok(self.0.records.count::<Introduction>()? >= MAX_INTRODUCTIONS)
    }

    pub(crate) fn add(
        self,
        card: CardFields,
        version: u8,
        greeting: Option<(u64, Greeting)>,
    ) -> Result<()> {
        let (Call { records, now, .. }, id) = (self.0, card.id());
        if let Some(known) = self.get(id)? {
            let counter = |greeting: &Option<(u64, Greeting)>| greeting.as_ref().map(|it| it.0);
            let is_newer = counter(&greeting) > counter(&known.greeting);
            if !is_newer && version <= known.version {
                return Ok(());
            }
            return records.update_in_place(id.address(records), |it: &mut Introduction| {
                it.version = it.version.max(version);
                if is_newer {
                    it.greeting = greeting;
                }
            });
        }
        if self.is_full()? {
            return Err(Rejection::OverLimit.into());
        }
        let introduction = Introduction { greeting, ..Introduction::bare(card, *now, version) };
        records.put_due(id.address(records), &introduction, Some(now.after(LIFETIME)))?;
        Events(self.0).raise(Event::RequestWaiting(id))
    }

    /// Notes where a listed card reads, for when the user links it.
    pub(crate) fn note_whereabouts(
        self,
        card: CardId,
        statement: Option<Statement>,
        heard_on: Option<ServerAddress>,
    ) -> Result<()> {
        let Some(known) = self.get(card)? else { return Ok(()) };
        let serial = |statement: &Option<Statement>| statement.as_ref().map(|it| it.serial);
        let is_newer = serial(&statement) > serial(&known.statement);
        if !is_newer && heard_on == known.heard_on {
            return Ok(());
        }
        self.0.records.update_in_place(card.address(self.0.records), |it: &mut Introduction| {
            it.heard_on = heard_on;
            if is_newer {
                it.statement = statement;
            }
        })
    }

    /// Lists a card that the user had linked. It does not expire, since it will not ask again.
    pub(crate) fn add_displaced(
        self,
        card: CardFields,
        since: Timestamp,
        version: u8,
    ) -> Result<()> {
        let at = card.id().address(self.0.records);
        self.0.records.put(at, &Introduction::bare(card, since, version))
    }

    pub(crate) fn remove(self, card: CardId) -> Result<Option<Introduction>> {
        let had = self.get(card)?;
        self.0.records.delete::<Introduction>(card.address(self.0.records))?;
        Ok(had)
    }

    pub(crate) fn expire(self) -> Result<()> {
        let due = self.0.records.due::<Introduction>(self.0.now, MAX_INTRODUCTIONS)?;
        due.iter().try_for_each(|row| self.0.records.delete::<Introduction>(row.address))
    }
}
