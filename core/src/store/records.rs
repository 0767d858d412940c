//! Typed access to the records, inside a transaction.

use rusqlite::{Params, params_from_iter};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::kind::Kind;
use super::rows::{Address, Rows};
use crate::{Error, Result, Timestamp, encoding};

const MISSING: Error = Error::DamagedStore("a record is missing");

/// A value in postcard, whose layout is therefore part of the file format.
pub(crate) trait Record: Serialize + DeserializeOwned {
    const KIND: Kind;
    /// Values are padded to a multiple of this. Where a size would betray a trustee or a vault,
    /// one block holds the largest ordinary value.
    const BLOCK: usize;
}

/// A record that every device has exactly once, whether or not it has a vault.
pub(crate) trait Singleton: Record {}

/// Declares where a type is stored, and to which size it is padded.
macro_rules! record {
    ($type:ident, $kind:ident, $block:expr) => {
        impl crate::store::Record for $type {
            const KIND: crate::store::Kind = crate::store::Kind::$kind;
            const BLOCK: usize = $block;
        }
    };
    (singleton $type:ident, $kind:ident, $block:expr) => {
        record!($type, $kind, $block);
        impl crate::store::Singleton for $type {}
    };
}
pub(crate) use record;

pub(crate) struct Row<R> {
    /// Never used again once the row is deleted.
    pub(crate) id: i64,
    pub(crate) address: Address,
    pub(crate) due: Option<Timestamp>,
    pub(crate) record: R,
}

pub(crate) struct Records<'a>(pub(super) Rows<'a>);

fn to_sql(time: Timestamp) -> i64 {
    i64::try_from(time.0).unwrap_or(i64::MAX)
}

fn from_sql(time: i64) -> Timestamp {
    Timestamp(time.max(0).unsigned_abs())
}

impl Records<'_> {
    pub(crate) fn blind(&self, name: &[u8]) -> i64 {
        self.0.keys.blind(name)
    }

    fn execute(&self, statement: &str, params: impl Params) -> Result<()> {
        self.0.execute(statement, params).map(drop)
    }

    fn select<R: Record>(
        &self,
        filter: &'static str,
        params: impl AsRef<[i64]>,
    ) -> Result<Vec<Row<R>>> {
        let mut found = Vec::new();
        self.0.visit(&format!("WHERE kind = ?1 {filter}"), params, |row| {
            let record = row.plain.and_then(|plain| encoding::decode_record(&plain));
            let record = record.ok_or(Error::DamagedStore("a record fails its authentication"))?;
            found.push(Row {
                id: row.id,
                address: row.address,
                due: row.due.map(from_sql),
                record,
            });
            Ok(true)
        })?;
        Ok(found)
    }

    /// A row whose place has rotted is simply not found, and its absence could mean "nobody has
    /// objected". Its spare shows that it should be there.
    fn expect_no_more<R: Record>(&self, found: usize, filter: &str, place: &[i64]) -> Result<()> {
        let Some(spare) = R::KIND.spare() else { return Ok(()) };
        let query = format!("SELECT count(*) FROM records WHERE kind = ?1 {filter}");
        let params = params_from_iter(std::iter::once(spare.into()).chain(place.iter().copied()));
        let spares: u32 =
            self.0.connection.prepare_cached(&query)?.query_row(params, |row| row.get(0))?;
        if spares as usize > found { Err(MISSING) } else { Ok(()) }
    }

    pub(crate) fn row<R: Record>(&self, at: Address) -> Result<Option<Row<R>>> {
        let filter = "AND scope = ?2 AND key = ?3";
        let row = self.select(filter, [R::KIND as i64, at.scope, at.key])?.pop();
        if row.is_none() {
            self.expect_no_more::<R>(0, filter, &[at.scope, at.key])?;
        }
        Ok(row)
    }

    pub(crate) fn get<R: Record>(&self, at: Address) -> Result<Option<R>> {
        Ok(self.row(at)?.map(|row| row.record))
    }

    pub(crate) fn require<R: Record>(&self, at: Address) -> Result<R> {
        self.get(at)?.ok_or(MISSING)
    }

    pub(crate) fn load<R: Singleton>(&self) -> Result<R> {
        self.require(Address::ONLY)
    }

    pub(crate) fn by_id<R: Record>(&self, id: i64) -> Result<Option<Row<R>>> {
        Ok(self.select("AND id = ?2", [R::KIND as i64, id])?.pop())
    }

    /// The records of a scope, in order of key.
    pub(crate) fn scan<R: Record>(&self, scope: i64) -> Result<Vec<R>> {
        let rows = self.select("AND scope = ?2 ORDER BY key", [R::KIND as i64, scope])?;
        self.expect_no_more::<R>(rows.len(), "AND scope = ?2", &[scope])?;
        Ok(rows.into_iter().map(|row| row.record).collect())
    }

    /// The records of every scope, with their places.
    pub(crate) fn rows<R: Record>(&self) -> Result<Vec<Row<R>>> {
        let mut rows = self.select("", [R::KIND as i64])?;
        self.expect_no_more::<R>(rows.len(), "", &[])?;
        // Asked for this order, SQLite may walk the whole table.
        rows.sort_by_key(|row| row.id);
        Ok(rows)
    }

    /// The records of a scope that were added after the row `after`, in the order of adding.
    pub(crate) fn added_since<R: Record>(&self, scope: i64, after: i64) -> Result<Vec<Row<R>>> {
        // Sorting in SQLite would copy every value once more.
        let mut rows =
            self.select("AND scope = ?2 AND +id > ?3", [R::KIND as i64, scope, after])?;
        rows.sort_by_key(|row| row.id);
        Ok(rows)
    }

    pub(crate) fn scopes<R: Record>(&self) -> Result<Vec<i64>> {
        let query = "SELECT DISTINCT scope FROM records WHERE kind = ?1";
        let mut statement = self.0.connection.prepare_cached(query)?;
        let scopes = statement.query_map([R::KIND as i64], |row| row.get(0))?;
        Ok(scopes.collect::<rusqlite::Result<_>>()?)
    }

    /// Where the records of a kind are, without opening them.
    pub(crate) fn addresses<R: Record>(&self) -> Result<Vec<Address>> {
        self.select_addresses("SELECT scope, key FROM records WHERE kind = ?1", [R::KIND as i64])
    }

    fn select_addresses(&self, query: &str, params: impl Params) -> Result<Vec<Address>> {
        let mut statement = self.0.connection.prepare_cached(query)?;
        let address =
            |row: &rusqlite::Row<'_>| Ok(Address { scope: row.get(0)?, key: row.get(1)? });
        Ok(statement.query_map(params, address)?.collect::<rusqlite::Result<_>>()?)
    }

    pub(crate) fn count<R: Record>(&self) -> Result<usize> {
        let mut statement =
            self.0.connection.prepare_cached("SELECT count(*) FROM records WHERE kind = ?1")?;
        Ok(statement.query_row([R::KIND as i64], |row| row.get::<_, u32>(0))? as usize)
    }

    pub(crate) fn count_in<R: Record>(&self, scope: i64) -> Result<usize> {
        let query = "SELECT count(*) FROM records WHERE kind = ?1 AND scope = ?2";
        let mut statement = self.0.connection.prepare_cached(query)?;
        Ok(statement.query_row([R::KIND as i64, scope], |row| row.get::<_, u32>(0))? as usize)
    }

    /// As [`Self::due`], without opening them.
    pub(crate) fn due_addresses<R: Record>(&self, now: Timestamp) -> Result<Vec<Address>> {
        let query = "SELECT scope, key FROM records WHERE kind = ?1 AND due <= ?2 ORDER BY due, id";
        self.select_addresses(query, [R::KIND as i64, to_sql(now)])
    }

    /// As [`Self::due`], with only each row's id.
    pub(crate) fn due_ids<R: Record>(&self, now: Timestamp) -> Result<Vec<i64>> {
        let query = "SELECT id FROM records WHERE kind = ?1 AND due <= ?2 ORDER BY due, id";
        let mut statement = self.0.connection.prepare_cached(query)?;
        let ids = statement.query_map([R::KIND as i64, to_sql(now)], |row| row.get(0))?;
        Ok(ids.collect::<rusqlite::Result<_>>()?)
    }

    /// The records that are due, the longest-waiting first.
    pub(crate) fn due<R: Record>(&self, now: Timestamp, limit: usize) -> Result<Vec<Row<R>>> {
        self.due_between(Timestamp::EARLIEST, now, limit)
    }

    pub(crate) fn due_between<R: Record>(
        &self,
        from: Timestamp,
        to: Timestamp,
        limit: usize,
    ) -> Result<Vec<Row<R>>> {
        let limit = i64::try_from(limit).unwrap_or(i64::MAX);
        self.select(
            "AND due BETWEEN ?2 AND ?3 ORDER BY due, id LIMIT ?4",
            [R::KIND as i64, to_sql(from), to_sql(to), limit],
        )
    }

    pub(crate) fn next_due<R: Record>(&self) -> Result<Option<Timestamp>> {
        let query = "SELECT min(due) FROM records WHERE kind = ?1 AND due IS NOT NULL";
        let due: Option<i64> = self
            .0
            .connection
            .prepare_cached(query)?
            .query_row([R::KIND as i64], |row| row.get(0))?;
        Ok(due.map(from_sql))
    }

    pub(crate) fn put<R: Record>(&self, at: Address, record: &R) -> Result<()> {
        self.put_due(at, record, None)
    }

    pub(crate) fn save<R: Singleton>(&self, record: &R) -> Result<()> {
        self.put(Address::ONLY, record)
    }

    /// Writes `blank` if the record is missing, and says whether it was.
    pub(crate) fn save_if_missing<R: Singleton>(&self, blank: &R) -> Result<bool> {
        let is_missing = self.get::<R>(Address::ONLY)?.is_none();
        if is_missing {
            self.save(blank)?;
        }
        Ok(is_missing)
    }

    pub(crate) fn get_or_default<R: Record + Default>(&self, at: Address) -> Result<R> {
        Ok(self.get(at)?.unwrap_or_default())
    }

    /// Reads, changes and writes a record, which starts from its default.
    pub(crate) fn update<R: Record + Default, T>(
        &self,
        at: Address,
        change: impl FnOnce(&mut R) -> T,
    ) -> Result<T> {
        let mut record = self.get(at)?.unwrap_or_default();
        let result = change(&mut record);
        self.put(at, &record)?;
        Ok(result)
    }

    /// As [`Self::update`], but it writes nothing unless the record has changed.
    pub(crate) fn update_if_changed<R: Record + Default + Clone + PartialEq, T>(
        &self,
        at: Address,
        change: impl FnOnce(&mut R) -> T,
    ) -> Result<T> {
        let before: R = self.get_or_default(at)?;
        let mut after = before.clone();
        let result = change(&mut after);
        if after != before {
            self.put(at, &after)?;
        }
        Ok(result)
    }

    /// Changes a record if there is one, and leaves the time at which it is due.
    pub(crate) fn update_in_place<R: Record>(
        &self,
        at: Address,
        change: impl FnOnce(&mut R),
    ) -> Result<()> {
        let Some(mut row) = self.row(at)? else { return Ok(()) };
        change(&mut row.record);
        self.put_due(at, &row.record, row.due)
    }

    pub(crate) fn update_only<R: Singleton, T>(
        &self,
        change: impl FnOnce(&mut R) -> T,
    ) -> Result<T> {
        let mut record = self.load()?;
        let result = change(&mut record);
        self.save(&record)?;
        Ok(result)
    }

    /// Gives a record a new ciphertext, so that two copies of the file do not show if it changed.
    pub(crate) fn reseal<R: Singleton>(&self) -> Result<()> {
        self.save(&self.load::<R>()?)
    }

    pub(crate) fn put_due<R: Record>(
        &self,
        at: Address,
        record: &R,
        due: Option<Timestamp>,
    ) -> Result<()> {
        self.put_layout((R::KIND, R::BLOCK), at, record, due)
    }

    /// Writes any value as a record of this kind and block size. Migrations need no more.
    pub(crate) fn put_layout(
        &self,
        (kind, block): (Kind, usize),
        at: Address,
        record: &impl Serialize,
        due: Option<Timestamp>,
    ) -> Result<()> {
        let plain =
            encoding::encode(record, encoding::encoded_len(record)?.next_multiple_of(block))?;
        kind.numbers().try_for_each(|number| self.0.write(number, at, due.map(to_sql), &plain))
    }

    /// Makes a record due without opening it, and says whether there is one.
    pub(crate) fn make_due<R: Record>(&self, at: Address, now: Timestamp) -> Result<bool> {
        self.set_due::<R>(at, Some(now))
    }

    /// As [`Self::make_due`]. With `None`, the record waits until its scope is woken.
    pub(crate) fn set_due<R: Record>(&self, at: Address, due: Option<Timestamp>) -> Result<bool> {
        let statement = "UPDATE records SET due = ?4 WHERE kind = ?1 AND scope = ?2 AND key = ?3";
        Ok(self.0.execute(statement, (R::KIND as i64, at.scope, at.key, due.map(to_sql)))? > 0)
    }

    /// Makes the records due that have no time, in one scope or in all.
    pub(crate) fn wake<R: Record>(&self, scope: Option<i64>, now: Timestamp) -> Result<()> {
        let (kind, now) = (R::KIND as i64, to_sql(now));
        match scope {
            Some(scope) => self.execute(
                "UPDATE records SET due = ?3 WHERE kind = ?1 AND scope = ?2 AND +due IS NULL",
                [kind, scope, now],
            ),
            None => self.execute(
                "UPDATE records SET due = ?2 WHERE kind = ?1 AND due IS NULL",
                [kind, now],
            ),
        }
    }

    /// Makes everything due at `now` that was due after `later_than`.
    pub(crate) fn bring_forward<R: Record>(
        &self,
        later_than: Timestamp,
        now: Timestamp,
    ) -> Result<()> {
        let statement = "UPDATE records SET due = ?3 WHERE kind = ?1 AND due > ?2";
        self.execute(statement, [R::KIND as i64, to_sql(later_than), to_sql(now)])
    }

    pub(crate) fn bring_scope_forward<R: Record>(&self, scope: i64, now: Timestamp) -> Result<()> {
        let statement =
            "UPDATE records SET due = min(ifnull(due, ?3), ?3) WHERE kind = ?1 AND scope = ?2";
        self.execute(statement, [R::KIND as i64, scope, to_sql(now)])
    }

    pub(crate) fn delete<R: Record>(&self, at: Address) -> Result<()> {
        let statement = "DELETE FROM records WHERE kind = ?1 AND scope = ?2 AND key = ?3";
        R::KIND.numbers().try_for_each(|kind| self.execute(statement, (kind, at.scope, at.key)))
    }

    pub(crate) fn delete_all<R: Record>(&self) -> Result<()> {
        let statement = "DELETE FROM records WHERE kind = ?1";
        R::KIND.numbers().try_for_each(|kind| self.execute(statement, [kind]))
    }

    pub(crate) fn delete_scope<R: Record>(&self, scope: i64) -> Result<()> {
        let statement = "DELETE FROM records WHERE kind = ?1 AND scope = ?2";
        R::KIND.numbers().try_for_each(|kind| self.execute(statement, (kind, scope)))
    }
}
