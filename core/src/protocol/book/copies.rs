//! The outbox across servers: a message's copies, and messages that wait for a server that fails.
//!
//! A copy is a row of its own, which is paced by itself, so that no server holds up another.

use super::conversations::Conversations;
use super::delivery::Deliveries;
use super::outbox::{Due, Outbox, OutgoingId, Queued, Sending};
use super::pacing::{self, FIRST_REAL_TIME, LONGEST_RETRY, NEAR_RETRY, Priority};
use super::servers::directory::Directory;
use crate::protocol::call::Call;
use crate::protocol::wire::message::{Body, Subject};
use crate::server_address::ServerAddress;
use crate::store::{Address, Row};
use crate::{CardId, CarrierFault, Result};

impl Outbox<'_> {
    fn copy_address(self, original: Address, server: &ServerAddress) -> Address {
        let name = [b"copy", &original.key.to_le_bytes()[..], server.as_str().as_bytes()].concat();
        Address { key: self.0.records.blind(&name), ..original }
    }

    /// The message at this place, and then its copies.
    pub(super) fn with_copies(self, at: Address) -> Result<Vec<Row<Queued>>> {
        let Some(original) = self.0.records.row::<Queued>(at)? else { return Ok(Vec::new()) };
        let mut rows = Vec::new();
        for server in &original.record.copies {
            rows.extend(self.0.records.row(self.copy_address(at, server))?);
        }
        rows.insert(0, original);
        Ok(rows)
    }

    pub(super) fn delete_with_copies(self, at: Address) -> Result<()> {
        let rows = self.with_copies(at)?;
        rows.iter().try_for_each(|row| self.0.records.delete::<Queued>(row.address))
    }

    /// The answer may be from a second copy of the card, on a server of its own. So what has yet to
    /// leave for another server still does.
    pub(super) fn end_warning(self, at: Address) -> Result<()> {
        let rows = self.with_copies(at)?;
        let has_copies = rows.len() > 1;
        for Row { address, due, mut record, .. } in rows {
            if has_copies && record.taken_by.is_none() {
                record.is_last = true;
                self.0.records.put_due(address, &record, due)?;
            } else {
                self.0.records.delete::<Queued>(address)?;
            }
        }
        Ok(())
    }

    /// Gives a message a copy for each of `servers`, and for no other. Returns whether any is new.
    pub(crate) fn set_copies(self, due: &Due, servers: Vec<ServerAddress>) -> Result<bool> {
        let (records, at) = (self.0.records, due.address);
        let Some(row) = records.row::<Queued>(at)?.filter(|it| it.record.copies != servers) else {
            return Ok(false);
        };
        let (had, mut has_new) = (&row.record.copies, false);
        for gone in had.iter().filter(|it| !servers.contains(it)) {
            records.delete::<Queued>(self.copy_address(at, gone))?;
        }
        for server in servers.iter().filter(|it| !had.contains(it)) {
            let mut copy = row.record.clone();
            (copy.via, copy.copies) = (Some(server.clone()), Vec::new());
            (copy.attempts, copy.taken_by) = (0, None);
            records.delete::<Queued>(self.copy_address(at, server))?;
            records.put_due(self.copy_address(at, server), &copy, row.due)?;
            has_new = true;
        }
        records.update_in_place(at, |original: &mut Queued| original.copies = servers)?;
        Ok(has_new)
    }

    /// Drops a copy whose server the card is no longer tried on. It is made anew if that changes.
    pub(crate) fn drop_copy(self, copy: &Due) -> Result<()> {
        self.0.records.delete::<Queued>(copy.address)?;
        // An answer's subject leads to this device's own question.
        if matches!(copy.message.body, Body::Answer { .. }) {
            return Ok(());
        }
        let at = self.address(copy.to.id(), copy.message.subject())?;
        self.0.records.update_in_place(at, |original: &mut Queued| {
            original.copies.retain(|server| Some(server) != copy.via.as_ref());
        })
    }

    /// The servers that have taken the question which waits.
    pub(crate) fn takers(self, card: CardId, subject: Subject) -> Result<Vec<ServerAddress>> {
        let rows = self.with_copies(self.address(card, subject)?)?;
        Ok(rows.into_iter().filter_map(|row| row.record.taken_by).collect())
    }

    /// Whether the card has yet to answer an objection or a report.
    pub(crate) fn has_warning_for(self, card: CardId) -> Result<bool> {
        let waiting = self.0.records.scan::<Queued>(card.scope(self.0.records))?;
        Ok(waiting.iter().any(|it| it.message.body.is_users_warning() && !it.is_last))
    }

    /// All that is due, or only the warnings, the most pressing first. No row is opened for it.
    pub(crate) fn due_ids(self, sending: Sending, only_warnings: bool) -> Result<Vec<OutgoingId>> {
        if sending == Sending::Objections {
            return Ok(self.due(sending, usize::MAX)?.into_iter().map(|due| due.id).collect());
        }
        let by = if only_warnings {
            Priority::Warning.as_due()
        } else {
            self.0.now.max(FIRST_REAL_TIME)
        };
        let (ids, sent) = (self.0.records.due_ids::<Queued>(by)?, &self.0.postscript.borrow());
        Ok(ids.into_iter().filter(|id| !sent.sent_answers.contains(id)).map(OutgoingId).collect())
    }

    /// The message, if it is still due.
    pub(crate) fn due_by_id(self, id: OutgoingId) -> Result<Option<Due>> {
        let is_due =
            |row: &Row<Queued>| row.due.is_some_and(|at| at <= self.0.now.max(FIRST_REAL_TIME));
        Ok(self.0.records.by_id::<Queued>(id.0)?.filter(is_due).map(Due::of))
    }

    /// Puts off a message that another server has not taken. That is no attempt, since no copy of
    /// it lies anywhere. If it is a question that still waits, its card and subject are returned.
    pub(crate) fn postpone(
        self,
        id: OutgoingId,
        server: &ServerAddress,
        fault: CarrierFault,
    ) -> Result<Option<(CardId, Subject)>> {
        let Call { records, now, .. } = *self.0;
        let Some(Row { address, mut record, .. }) = records.by_id::<Queued>(id.0)? else {
            return Ok(None);
        };
        let card = record.to.id();
        let since = Directory(self.0).update(card, |it| it.note_setback(server, fault, now))?;
        if record.message.body.is_question() {
            Conversations(self.0).note_question(card)?;
        } else if now.since(since) >= LONGEST_RETRY && !record.message.body.is_warning() {
            // The question comes again if the answer is lost.
            return records.delete::<Queued>(address).map(|()| None);
        }
        record.is_postponed = true;
        Deliveries(self.0).note_timing()?;
        let pause = pacing::retry_pause(&record.message.body, now.since(since));
        records.put_due(address, &record, Some(now.after(pause)))?;
        Ok(record.message.body.is_question().then_some((card, record.message.subject())))
    }

    /// Makes due what waits for a server that has only just failed, or else for any that has.
    pub(crate) fn retry_postponed(self, only_recent: bool) -> Result<()> {
        let Call { records, now, .. } = *self.0;
        let latest = now.after(if only_recent { NEAR_RETRY } else { LONGEST_RETRY });
        let rows = records.due_between::<Queued>(now.after(1), latest, usize::MAX)?;
        let mut postponed = rows.iter().filter(|row| row.record.is_postponed);
        postponed.try_for_each(|row| self.set_due(row.address, Some(now)))
    }
}
