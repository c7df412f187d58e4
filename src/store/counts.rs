//! The one way in which a step puts a code on a list.

use rusqlite::{Connection, params};

use super::code::Code;

/// Adds to the count of a code's item, which is made if need be, and notes that as a change of `step`.
pub(super) fn count(
    connection: &Connection,
    list: i64,
    step: i64,
    code: &Code,
    added: i64,
) -> rusqlite::Result<()> {
    let Code { key, symbology, text, addon, gs1, bytes, part } = code;
    let item: i64 = connection.query_row(
        "INSERT INTO items (list, key, symbology, text, addon, gs1, bytes, part, count, position)
         VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, max(?9, 0), ?10)
         ON CONFLICT DO UPDATE SET count = count + ?9, position = max(position, iif(?9 > 0, ?10, 0))
         RETURNING id",
        params![list, key, symbology, text, addon, gs1, bytes, part, added, step],
        |row| row.get(0),
    )?;
    let change = "INSERT INTO changes VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET added = added + ?3";
    connection.execute(change, [step, item, added]).map(drop)
}
