//! Reads the lists and the history.

use jiff::Timestamp;
use rusqlite::{OptionalExtension, Row, params};

use super::code::Code;
use super::database::{Database, stamp};
use super::packs;

/// Scans are read this many at a time, so that a slow reader of `history` never holds up a writer.
const PAGE: i64 = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ListId(pub(super) i64);

/// One product on a list.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Item {
    pub code: Code,
    pub count: u32,
    /// The codes that were scanned on the packs that it counts, which may differ in date and batch.
    pub scanned: Vec<Code>,
}

/// One entry of the history.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Scan {
    pub time: Timestamp,
    pub code: Code,
    pub source: String,
    /// `None` once the list is deleted, and for a 2D code that joined none.
    pub list: Option<String>,
    pub undone: bool,
    /// Whether it took a pack off its list.
    pub taken_off: bool,
    /// Whether it is a further code on a pack that an earlier scan has counted.
    pub is_same_pack: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct ScanFilter {
    pub list: Option<ListId>,
    pub since: Option<Timestamp>,
}

impl Database {
    /// The names of the lists, in alphabetical order.
    pub fn list_names(&self) -> anyhow::Result<Vec<String>> {
        let mut query = self.connection.prepare("SELECT name FROM lists ORDER BY name")?;
        Ok(query.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?)
    }

    pub fn find_list(&self, name: &str) -> anyhow::Result<Option<ListId>> {
        let query = "SELECT id FROM lists WHERE name = ?";
        Ok(self.connection.query_row(query, [name], |row| row.get(0).map(ListId)).optional()?)
    }

    /// `None` once it is deleted.
    #[cfg(feature = "desktop")]
    pub fn name_of_list(&self, ListId(id): ListId) -> anyhow::Result<Option<String>> {
        Ok(self
            .connection
            .query_row("SELECT name FROM lists WHERE id = ?", [id], |row| row.get(0))
            .optional()?)
    }

    /// What is on a list, with the last scanned at the end. A list that does not exist is empty.
    pub fn items(&self, list: &str) -> anyhow::Result<Vec<Item>> {
        let mut query = self.connection.prepare_cached(
            "SELECT items.* FROM items JOIN lists ON lists.id = list
             WHERE name = ? AND count > 0 ORDER BY position",
        )?;
        let items = query.query_map([list], |row| {
            let count = row.get("count")?;
            Ok(Item {
                code: Code::of_row(row)?,
                count,
                scanned: packs::scanned(&self.connection, row.get("id")?)?,
            })
        })?;
        Ok(items.collect::<Result<_, _>>()?)
    }

    /// Hands the history to `visit`, oldest first.
    pub fn each_scan(
        &self,
        filter: ScanFilter,
        mut visit: impl FnMut(Scan) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut query = self.connection.prepare(
            "SELECT scans.*, name FROM scans LEFT JOIN lists ON lists.id = list
             WHERE scans.id > ?1 AND (?2 IS NULL OR list = ?2) AND (?3 IS NULL OR time >= ?3)
             ORDER BY scans.id LIMIT ?4",
        )?;
        let mut after = 0_i64;
        loop {
            let values = params![after, filter.list.map(|list| list.0), filter.since.map(stamp), PAGE];
            let page = query.query_and_then(values, |row| anyhow::Ok((row.get("id")?, scan(row)?)))?;
            let page: Vec<_> = page.collect::<Result<_, _>>()?;
            let Some(&(last, _)) = page.last() else { return Ok(()) };
            after = last;
            page.into_iter().try_for_each(|(_, scan)| visit(scan))?;
        }
    }
}

fn scan(row: &Row<'_>) -> anyhow::Result<Scan> {
    Ok(Scan {
        time: row.get::<_, String>("time")?.parse()?,
        code: Code::of_row(row)?,
        source: row.get("source")?,
        list: row.get("name")?,
        undone: row.get("undone")?,
        taken_off: row.get("taken_off")?,
        is_same_pack: row.get::<_, Option<i64>>("same_pack")?.is_some(),
    })
}
