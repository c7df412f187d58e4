//! Gives the GS1-128 scans of schema 1 their present keys.
//!
//! Schema 1 found a GTIN only in the first field, and a price only before the first field that it did not
//! know. So one item could hold labels of different prices, and one product could be several items.
//! Each such item is built again from its steps, which keeps its count and what undo takes back.

use std::collections::BTreeSet;

use rusqlite::Connection;

use super::code::Code;
use super::counts::count;

/// What one step did to an item.
struct Change {
    list: i64,
    step: i64,
    code: Code,
    added: i64,
}

pub(super) fn run(connection: &Connection) -> rusqlite::Result<()> {
    let mut items = BTreeSet::from_iter(outdated(connection, "items")?.into_iter().map(|(id, _)| id));
    let mut counted_on =
        connection.prepare("SELECT item FROM changes JOIN steps ON id = step WHERE scan = ?")?;
    for (scan, key) in outdated(connection, "scans")? {
        connection.execute("UPDATE scans SET key = ? WHERE id = ?", (key, scan))?;
        for item in counted_on.query_map([scan], |row| row.get(0))? {
            items.insert(item?);
        }
    }
    let mut changes = Vec::new();
    for item in items {
        changes.extend(changes_by_label(connection, item)?);
        connection.execute("DELETE FROM changes WHERE item = ?", [item])?;
        connection.execute("DELETE FROM items WHERE id = ?", [item])?;
    }
    changes.sort_by_key(|change| change.step);
    changes
        .iter()
        .try_for_each(|change| count(connection, change.list, change.step, &change.code, change.added))
}

/// The id and the new key of each row whose key has changed.
fn outdated(connection: &Connection, table: &str) -> rusqlite::Result<Vec<(i64, String)>> {
    let mut query = connection.prepare(&format!("SELECT * FROM {table} WHERE gs1"))?;
    let rows = query.query_map([], |row| {
        let (id, old, new): (i64, String, _) =
            (row.get("id")?, row.get("key")?, Code::of_row(row)?.keyed().key);
        Ok((old != new).then_some((id, new)))
    })?;
    rows.filter_map(Result::transpose).collect()
}

/// The changes of an item, each put down to a label. One by hand goes to the last label that is left.
fn changes_by_label(connection: &Connection, item: i64) -> rusqlite::Result<Vec<Change>> {
    let (list, own): (i64, _) = connection.query_row("SELECT * FROM items WHERE id = ?", [item], |row| {
        Ok((row.get("list")?, Code::of_row(row)?))
    })?;
    let own = if own.gs1 { own.keyed() } else { own };
    let mut query = connection.prepare(
        "SELECT step, added, scans.* FROM changes JOIN steps ON steps.id = step LEFT JOIN scans ON scans.id = scan
         WHERE item = ? ORDER BY step",
    )?;
    let (mut rows, mut changes, mut left) = (query.query([item])?, Vec::new(), Vec::<(Code, i64)>::new());
    while let Some(row) = rows.next()? {
        let (step, mut added): (i64, i64) = (row.get("step")?, row.get("added")?);
        if added > 0 {
            let scanned = row.get::<_, Option<i64>>("id")?.map(|_| Code::of_row(row)).transpose()?;
            let code = scanned.unwrap_or_else(|| left.last().map_or(&own, |(code, _)| code).clone());
            left.push((code.clone(), added));
            changes.push(Change { list, step, code, added });
        }
        while added < 0
            && let Some((code, held)) = left.pop()
        {
            let taken = held.min(-added);
            left.extend((taken < held).then(|| (code.clone(), held - taken)));
            changes.push(Change { list, step, code, added: -taken });
            added += taken;
        }
    }
    Ok(changes)
}

#[cfg(all(test, feature = "desktop"))]
mod tests {
    use super::super::database::Database;
    use super::super::editing::Source;
    use super::*;

    #[test]
    fn counts_changed_by_hand_and_undo_survive_the_split_of_an_item() {
        const GTIN: &str = "08710400045533";
        let mut database = Database::in_memory().unwrap();
        for cents in [499, 520] {
            let (symbology, text) = (Some("Code 128".into()), format!("01{GTIN}7007260901\x1d3922{cents}"));
            let code = Code { key: GTIN.into(), symbology, text, gs1: true, ..Code::default() };
            database.add_scan("List", &code, Source::Camera).unwrap();
            database.add_to_count("List", Some(GTIN), 1).unwrap();
        }
        database.add_to_count("List", Some(GTIN), -3).unwrap();
        run(&database.connection).unwrap();
        for counts in [&[1][..], &[2, 2], &[2, 1], &[2], &[1], &[]] {
            assert_eq!(Vec::from_iter(database.items("List").unwrap().iter().map(|item| item.count)), counts);
            database.undo("List").unwrap();
        }
    }
}
