//! Changes the lists. Each change of a count is a step that can be undone, also after a restart.

use jiff::Timestamp;
use rusqlite::{OptionalExtension, Transaction, params};

use super::code::Code;
use super::counts::count;
use super::database::{Database, stamp};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ScanId(i64);

/// How a code came to be on a list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Camera,
    Typed,
    /// Read in the Folder view.
    File,
}

impl Source {
    fn id(self) -> &'static str {
        match self {
            Self::Camera => "camera",
            Self::Typed => "typed",
            Self::File => "file",
        }
    }
}

impl Database {
    /// Does `work`, whose scans were made at `time`.
    pub fn backdated<T>(&mut self, time: Timestamp, work: impl FnOnce(&mut Self) -> T) -> T {
        self.scan_time = Some(time);
        let result = work(self);
        self.scan_time = None;
        result
    }

    fn time_of_scan(&self) -> Timestamp {
        self.scan_time.unwrap_or_else(Timestamp::now)
    }

    /// Makes the list if it is not there.
    pub fn ensure_list(&mut self, name: &str) -> anyhow::Result<()> {
        self.write(|transaction| Ok(ensure_list(transaction, name).map(drop)?))
    }

    pub fn rename_list(&mut self, old: &str, new: &str) -> anyhow::Result<()> {
        self.execute("UPDATE lists SET name = ?2 WHERE name = ?1", [old, new])
    }

    /// Deletes a list for good. Its scans stay in the history.
    pub fn delete_list(&mut self, name: &str) -> anyhow::Result<()> {
        self.execute("DELETE FROM lists WHERE name = ?", [name])
    }

    /// Puts a scan in the history and on a list, which is made if it is not there.
    pub fn add_scan(&mut self, list: &str, code: &Code, source: Source) -> anyhow::Result<ScanId> {
        let time = self.time_of_scan();
        self.write(|transaction| {
            let list = ensure_list(transaction, list)?;
            let scan = log(transaction, Some(list), code, source, time)?;
            count(transaction, list, begin_step(transaction, list, Some(scan))?, code, 1)?;
            Ok(ScanId(scan))
        })
    }

    /// Puts a scan in the history, and takes one of its product off a list. `None` if that has none.
    pub fn take_off(&mut self, list: &str, code: &Code, source: Source) -> anyhow::Result<Option<ScanId>> {
        let time = self.time_of_scan();
        self.write(|transaction| {
            let query = "SELECT list FROM items JOIN lists ON lists.id = list
                         WHERE name = ? AND key = ? AND count > 0";
            let holder = transaction.query_row(query, [list, &code.key], |row| row.get(0)).optional()?;
            let scan = log(transaction, holder, code, source, time)?;
            if let Some(list) = holder {
                transaction.execute("UPDATE scans SET taken_off = 1 WHERE id = ?", [scan])?;
                let step = begin_step(transaction, list, Some(scan))?;
                count(transaction, list, step, code, -1)?;
            }
            Ok(holder.map(|_| ScanId(scan)))
        })
    }

    /// Puts a scan in the history alone.
    pub fn log_scan(&mut self, code: &Code) -> anyhow::Result<()> {
        let time = self.time_of_scan();
        self.write(|transaction| Ok(log(transaction, None, code, Source::Camera, time).map(drop)?))
    }

    /// Stores a further code of the pack that `first` counted. If it has the pack's weight or price, the
    /// pack goes by it from now on.
    pub fn add_to_pack(&mut self, ScanId(first): ScanId, code: &Code) -> anyhow::Result<()> {
        let time = self.time_of_scan();
        self.write(|transaction| {
            let scan = log(transaction, None, code, Source::Camera, time)?;
            transaction.execute(
                "UPDATE scans SET same_pack = first.id, list = first.list, undone = first.undone,
                                  taken_off = first.taken_off
                 FROM scans AS first WHERE first.id = ? AND scans.id = ?",
                [first, scan],
            )?;
            if code.gtin().is_some_and(|gtin| gtin != code.key) {
                move_pack(transaction, first, code)?;
            }
            Ok(())
        })
    }

    /// Adds to the count of one product or, with no key, of all. Counts stop at 0, which takes a
    /// product off the list. A difference, unlike a new count, loses no scan from another process.
    pub fn add_to_count(&mut self, list: &str, key: Option<&str>, added: i64) -> anyhow::Result<()> {
        self.write(|transaction| {
            let list = ensure_list(transaction, list)?;
            let step = begin_step(transaction, list, None)?;
            let changed = transaction.execute(
                "INSERT INTO changes SELECT ?1, id, max(?2, -count) FROM items
                 WHERE list = ?3 AND (?4 IS NULL OR key = ?4) AND max(?2, -count) != 0",
                params![step, added, list, key],
            )?;
            if changed == 0 {
                transaction.execute("DELETE FROM steps WHERE id = ?", [step])?;
            }
            Ok(apply(transaction, step, 1)?)
        })
    }

    /// Takes back the last step on a list, if there is one.
    pub fn undo(&mut self, list: &str) -> anyhow::Result<()> {
        self.write(|transaction| {
            let Some(step) = last_step(transaction, list)? else { return Ok(()) };
            apply(transaction, step, -1)?;
            transaction.execute(
                "WITH counted AS (SELECT scan FROM steps WHERE id = ?)
                 UPDATE scans SET undone = 1 WHERE id IN counted OR same_pack IN counted",
                [step],
            )?;
            transaction.execute("DELETE FROM steps WHERE id = ?", [step])?;
            Ok(())
        })
    }

    pub fn can_undo(&self, list: &str) -> anyhow::Result<bool> {
        Ok(last_step(&self.connection, list)?.is_some())
    }

    /// A number that changes whenever another connection has written.
    pub fn outside_changes(&self) -> anyhow::Result<i64> {
        Ok(self.connection.query_row("PRAGMA data_version", [], |row| row.get(0))?)
    }

    /// Takes over all that is in the file of `other`. This database must be empty.
    pub fn copy_from(&mut self, other: &Self) -> anyhow::Result<()> {
        // Enough for another's write to end. A lock that has just made `other` fail would be waited for in vain.
        self.connection.busy_timeout(std::time::Duration::from_millis(500))?;
        self.connection.execute("ATTACH ? AS other", [other.connection.path()])?;
        let copied = ["lists", "scans", "items", "steps", "changes", "products", "looked_up"]
            .map(|table| format!("INSERT INTO main.{table} SELECT * FROM other.{table};"))
            .concat();
        let copied = self.connection.execute_batch(&copied);
        self.connection.execute("DETACH other", [])?;
        Ok(copied?)
    }
}

fn ensure_list(transaction: &Transaction<'_>, name: &str) -> rusqlite::Result<i64> {
    let statement = "INSERT INTO lists (name) VALUES (?) ON CONFLICT DO UPDATE SET name = name RETURNING id";
    transaction.query_row(statement, [name], |row| row.get(0))
}

fn log(
    transaction: &Transaction<'_>,
    list: Option<i64>,
    code: &Code,
    source: Source,
    time: Timestamp,
) -> rusqlite::Result<i64> {
    let Code { key, symbology, text, addon, gs1, bytes, part } = code;
    transaction.execute(
        "INSERT INTO scans (time, source, list, key, symbology, text, addon, gs1, bytes, part)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        params![stamp(time), source.id(), list, key, symbology, text, addon, gs1, bytes, part],
    )?;
    Ok(transaction.last_insert_rowid())
}

/// Moves the pack that `scan` counted to the item of `code`, unless it was since undone or taken off.
fn move_pack(transaction: &Transaction<'_>, scan: i64, code: &Code) -> rusqlite::Result<()> {
    let query = "SELECT list, step, item FROM steps JOIN changes AS own ON step = id WHERE scan = ? AND added = 1
                 AND NOT EXISTS (SELECT 1 FROM changes WHERE item = own.item AND step > own.step AND added < 0)";
    let counted = transaction.query_row(query, [scan], |row| <(i64, i64, i64)>::try_from(row)).optional()?;
    let Some((list, step, item)) = counted else { return Ok(()) };
    transaction.execute("DELETE FROM changes WHERE step = ?", [step])?;
    transaction.execute("UPDATE items SET count = count - 1 WHERE id = ?", [item])?;
    count(transaction, list, step, code, 1)
}

fn begin_step(transaction: &Transaction<'_>, list: i64, scan: Option<i64>) -> rusqlite::Result<i64> {
    transaction.execute("INSERT INTO steps (list, scan) VALUES (?, ?)", params![list, scan])?;
    Ok(transaction.last_insert_rowid())
}

fn last_step(connection: &rusqlite::Connection, list: &str) -> rusqlite::Result<Option<i64>> {
    let query = "SELECT id FROM steps WHERE list = (SELECT id FROM lists WHERE name = ?) ORDER BY id DESC";
    connection.query_row(query, [list], |row| row.get(0)).optional()
}

/// Makes the changes of a step (1), or takes them back (-1).
fn apply(transaction: &Transaction<'_>, step: i64, direction: i64) -> rusqlite::Result<()> {
    let statement = "UPDATE items SET count = count + ?2 * added FROM changes WHERE step = ?1 AND item = id";
    transaction.execute(statement, [step, direction]).map(drop)
}
