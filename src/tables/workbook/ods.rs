//! ODS, cell by cell. calamine has no such reader for it, and fills the gap up to a stray cell.

use std::io::{BufRead, BufReader, Cursor, Read};

use anyhow::{Context, ensure};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use zip::ZipArchive;

use super::cells::{MAX_COLUMNS, Sheet, number_text, to_cents};
use crate::tables::money::parse_price;
use crate::tables::row::{DATE, MAX_ROWS};

/// A million rows as LibreOffice writes them. Past this, the archive is built to burst.
const MAX_XML_BYTES: u64 = 1_000_000_000;
/// As long as a cell's text may be in a spreadsheet.
const MAX_SPACES: usize = 32_767;

type Xml<R> = Reader<BufReader<R>>;

/// `None` if the archive holds no ODS.
pub fn sheets(bytes: &[u8]) -> Option<anyhow::Result<Vec<Sheet>>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let content = archive.by_name("content.xml").ok()?;
    let mut xml = Reader::from_reader(BufReader::new(content.take(MAX_XML_BYTES)));
    xml.config_mut().expand_empty_elements = true;
    match read_sheets(&mut xml) {
        // What is locked with a password is no XML.
        Err(error) if error.is::<quick_xml::Error>() => None,
        Ok(sheets) if sheets.is_empty() => None,
        other => Some(other),
    }
}

fn read_sheets(xml: &mut Xml<impl Read>) -> anyhow::Result<Vec<Sheet>> {
    let (mut sheets, mut buffer) = (Vec::<Sheet>::new(), Vec::new());
    let (mut rows, mut column, mut is_open) = (0..0_usize, 0_usize, false);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "table" => {
                    sheets.push(Sheet::new(attribute(&tag, "table:name")?.unwrap_or_default()));
                    (rows, is_open) = (0..0, true);
                }
                "table-row" => {
                    let end = rows.end.saturating_add(count(&tag, "table:number-rows-repeated")?);
                    (rows, column) = (rows.end..end.min(MAX_ROWS), 0);
                }
                "table-cell" | "covered-table-cell" => {
                    let end = column.saturating_add(count(&tag, "table:number-columns-repeated")?);
                    let (columns, text) = (column..end.min(MAX_COLUMNS), cell_text(&tag, xml)?);
                    column = end;
                    let sheet = sheets.last_mut().context("a cell lies outside every sheet")?;
                    if !text.is_empty() && !columns.is_empty() {
                        for row in rows.clone() {
                            columns.clone().try_for_each(|column| sheet.put(row, column, text.clone()))?;
                        }
                    }
                }
                _ => {}
            },
            Event::End(tag) if tag.local_name().as_ref() == "table" => is_open = false,
            Event::Eof => {
                ensure!(!is_open, "it ends in the middle of a sheet; save it again");
                return Ok(sheets);
            }
            _ => {}
        }
    }
}

/// Reads to the end of a cell.
fn cell_text(cell: &BytesStart<'_>, xml: &mut Xml<impl Read>) -> anyhow::Result<String> {
    let shown = shown_text(xml)?;
    if let Some(value) = attribute(cell, "office:value")? {
        let number: f64 = value.parse().with_context(|| format!("{value:?} is not a number"))?;
        let cents = to_cents(number);
        let shows_cents = parse_price(&shown, None).is_ok_and(|(money, _)| money.0 as f64 / 100.0 == cents);
        return Ok(number_text(if shows_cents { cents } else { number }));
    }
    if attribute(cell, "office:date-value")?.or(attribute(cell, "office:time-value")?).is_some() {
        return Ok(DATE.into());
    }
    Ok(attribute(cell, "office:string-value")?.filter(|text| !text.is_empty()).unwrap_or(shown))
}

/// The paragraphs of a cell, without its comments and drawings.
fn shown_text(xml: &mut Reader<impl BufRead>) -> anyhow::Result<String> {
    let (mut text, mut buffer, mut depth) = (String::new(), Vec::new(), 0_usize);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer)? {
            Event::Start(tag) if !tag.name().as_ref().starts_with("text:") => {
                xml.read_to_end_into(tag.name(), &mut Vec::new())?;
            }
            Event::Start(tag) => {
                depth += 1;
                match tag.local_name().as_ref() {
                    "p" if !text.is_empty() => text.push('\n'),
                    "line-break" => text.push('\n'),
                    "tab" => text.push('\t'),
                    "s" if text.len() < MAX_SPACES => {
                        text.push_str(&" ".repeat(count(&tag, "text:c")?.min(MAX_SPACES)));
                    }
                    _ => {}
                }
            }
            Event::Text(words) if depth > 0 => text.push_str(&words),
            Event::GeneralRef(entity) => text.push_str(&escape::unescape(&format!("&{};", &*entity))?),
            Event::End(_) if depth > 0 => depth -= 1,
            Event::End(_) | Event::Eof => return Ok(text),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> anyhow::Result<Option<String>> {
    let Some(found) = tag.try_get_attribute(name)? else { return Ok(None) };
    Ok(Some(escape::unescape(&found.value)?.into_owned()))
}

/// How often something is repeated; once, unless the attribute says more.
fn count(tag: &BytesStart<'_>, name: &str) -> anyhow::Result<usize> {
    Ok(attribute(tag, name)?.and_then(|count| count.parse().ok()).unwrap_or(1))
}
