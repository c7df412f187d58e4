//! Which packs an item still counts, for their dates and batches.

use rusqlite::Connection;

use super::code::Code;

/// Packs that came onto a list in one step.
struct Lot {
    count: i64,
    scan: Option<i64>,
}

/// The codes on an item's packs, those of the newest first. A scan that takes a pack off and has its date or
/// batch takes that very pack. Anything else that lowers the count takes those that came last.
pub(super) fn scanned(connection: &Connection, item: i64) -> rusqlite::Result<Vec<Code>> {
    let mut changes = connection.prepare_cached(
        "SELECT added, scan FROM changes JOIN steps ON id = step WHERE item = ? ORDER BY step",
    )?;
    let mut lots = Vec::new();
    for change in changes.query_map([item], |row| <(i64, Option<i64>)>::try_from(row))? {
        match change? {
            (count @ 1.., scan) => lots.push(Lot { count, scan }),
            (added, scan) => match same_pack(connection, &lots, scan)? {
                Some(place) => _ = lots.remove(place),
                None => take_last(&mut lots, -added),
            },
        }
    }
    let codes = lots.iter().rev().map(|lot| codes_of(connection, lot.scan));
    Ok(codes.collect::<Result<Vec<_>, _>>()?.concat())
}

fn take_last(lots: &mut Vec<Lot>, mut count: i64) {
    while let Some(lot) = lots.pop_if(|lot| lot.count <= count) {
        count -= lot.count;
    }
    if let Some(lot) = lots.last_mut() {
        lot.count -= count;
    }
}

/// The place of a pack with the same GS1 fields as the one that `scan` took off.
fn same_pack(connection: &Connection, lots: &[Lot], scan: Option<i64>) -> rusqlite::Result<Option<usize>> {
    let mut telling = codes_of(connection, scan)?;
    telling.retain(|code| code.gs1 || code.bytes.is_some());
    if telling.is_empty() {
        return Ok(None);
    }
    for (place, lot) in lots.iter().enumerate().rev() {
        if codes_of(connection, lot.scan)?.iter().any(|code| telling.iter().any(|it| it.text == code.text)) {
            return Ok(Some(place));
        }
    }
    Ok(None)
}

/// The code of a scan, and the others that were read on its pack.
fn codes_of(connection: &Connection, scan: Option<i64>) -> rusqlite::Result<Vec<Code>> {
    let mut query = connection.prepare_cached("SELECT * FROM scans WHERE id = ?1 OR same_pack = ?1")?;
    query.query_map([scan], Code::of_row)?.collect()
}
