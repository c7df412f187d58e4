//! XLS. calamine lays out the whole rectangle around a sheet's cells, which for one stray cell is
//! half a gigabyte. So it is shown a copy in which the empty rows and columns are closed up.

use std::collections::BTreeSet;
use std::io::{Cursor, Read, Write};

use calamine::{Reader, Xls};

use super::cells::{self, Sheet};

/// The records that hold a value: Formula, RString, LabelSst, Number, Label, BoolErr and RK. Each
/// begins with its row and column.
const CELL_RECORDS: [u16; 7] = [0x0006, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];
/// MulRk, which holds numbers side by side, and ends in its last column.
const RUN_OF_CELLS: u16 = 0x00bd;
/// A record's kind and its length.
const RECORD_HEADER_BYTES: usize = 4;

/// A workbook's closed-up copy, and where each of its rows and columns was.
struct ClosedUp {
    bytes: Vec<u8>,
    rows: Vec<u16>,
    columns: Vec<u16>,
}

/// Where a record keeps its row, and its first and last column.
struct Places {
    row: usize,
    columns: [usize; 2],
}

pub fn sheets(bytes: &[u8]) -> Option<anyhow::Result<Vec<Sheet>>> {
    // calamine forgives more faults in the container than its library does, so it also gets those files.
    let closed_up = close_up(bytes);
    let mut workbook = Xls::new(Cursor::new(closed_up.as_ref().map_or(bytes, |copy| &copy.bytes))).ok()?;
    let restore = |row: usize, column: usize| {
        let copy = closed_up.as_ref()?;
        Some((usize::from(*copy.rows.get(row)?), usize::from(*copy.columns.get(column)?)))
    };
    let read = |(name, range): (String, calamine::Range<_>)| {
        let (mut sheet, (top, left)) = (Sheet::new(name), range.start().unwrap_or_default());
        for (row, column, value) in range.used_cells() {
            let place = (top as usize + row, left as usize + column);
            let (row, column) = restore(place.0, place.1).unwrap_or(place);
            sheet.put(row, column, cells::text(value))?;
        }
        Ok(sheet)
    };
    let names = workbook.sheet_names();
    Some(names.into_iter().map(|name| read((name.clone(), workbook.worksheet_range(&name)?))).collect())
}

fn close_up(bytes: &[u8]) -> Option<ClosedUp> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes.to_vec())).ok()?;
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name))?;
    let mut records = Vec::new();
    file.open_stream(name).ok()?.take(bytes.len() as u64).read_to_end(&mut records).ok()?;

    let places = cell_places(&records);
    let (mut rows, mut columns) = (BTreeSet::new(), BTreeSet::new());
    for Places { row, columns: [first, last] } in &places {
        rows.insert(number(&records, *row)?);
        columns.extend(number(&records, *first)?..=number(&records, *last)?.min(u8::MAX.into()));
    }
    let (rows, columns) = (Vec::from_iter(rows), Vec::from_iter(columns));
    let mut changed = records.clone();
    for Places { row, columns: [first, last] } in places {
        for (place, used) in [(row, &rows), (first, &columns), (last, &columns)] {
            let rank = used.binary_search(&number(&records, place)?).ok()? as u16;
            changed[place..][..2].copy_from_slice(&rank.to_le_bytes());
        }
    }
    let mut stream = file.open_stream(name).ok()?;
    stream.write_all(&changed).and_then(|()| stream.flush()).ok()?;
    drop(stream);
    Some(ClosedUp { bytes: file.into_inner().into_inner(), rows, columns })
}

fn cell_places(records: &[u8]) -> Vec<Places> {
    let (mut places, mut start) = (Vec::new(), 0);
    while let Some((kind, length)) = number(records, start).zip(number(records, start + 2)) {
        let row = start + RECORD_HEADER_BYTES;
        start = row + usize::from(length);
        match kind {
            RUN_OF_CELLS => places.push(Places { row, columns: [row + 2, start - 2] }),
            _ if CELL_RECORDS.contains(&kind) => places.push(Places { row, columns: [row + 2; 2] }),
            _ => {}
        }
    }
    places
}

fn number(bytes: &[u8], place: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(place..)?.first_chunk()?))
}
