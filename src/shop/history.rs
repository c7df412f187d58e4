//! The history with names and local times, to be searched.

use std::collections::HashMap;

use guardbar_codes::meaning::Region;
use jiff::tz::TimeZone;

use super::number;
use super::receipt::{Line, Name};
use crate::store::{Database, Item, Scan, ScanFilter};

pub struct Entry {
    pub scan: Scan,
    pub name: Name,
    /// On the user's clock, such as 2026-03-01 14:30.
    pub time: String,
    /// All that a search looks in, in lower case.
    words: String,
}

/// Every scan, the newest first.
pub fn read(database: &Database, region: Option<&Region>) -> anyhow::Result<Vec<Entry>> {
    let (zone, mut names, mut entries) = (TimeZone::system(), HashMap::new(), Vec::new());
    database.each_scan(ScanFilter { list: None, since: None }, |scan| {
        if !names.contains_key(&scan.code.key) {
            let item = Item { code: scan.code.clone(), count: 1, scanned: Vec::new() };
            names.insert(scan.code.key.clone(), Line::new(item, database, region)?.name);
        }
        let name = names[&scan.code.key].clone();
        let time = zone.to_datetime(scan.time).strftime("%Y-%m-%d %H:%M").to_string();
        let kind = scan.code.symbology.as_deref().unwrap_or_default();
        let words = [&time, name.text().unwrap_or_default(), &scan.code.text, kind, &outcome(&scan)];
        entries.push(Entry { words: words.join(" ").to_lowercase(), scan, name, time });
        Ok(())
    })?;
    entries.reverse();
    Ok(entries)
}

/// What came of a scan, such as "Taken off Pantry, undone".
pub fn outcome(scan: &Scan) -> String {
    let effect = match (&scan.list, scan.taken_off) {
        _ if scan.is_same_pack => "Same pack, other code".into(),
        (Some(list), false) => format!("Added to {list}"),
        (Some(list), true) => format!("Taken off {list}"),
        (None, false) => "On no list".into(),
        (None, true) => "Taken off a deleted list".into(),
    };
    let typed = if scan.source == "typed" { ", typed" } else { "" };
    format!("{effect}{typed}{}", if scan.undone { ", undone" } else { "" })
}

/// The places of the entries that have all these words, or this number in another spelling.
pub fn search(entries: &[Entry], words: &str) -> Vec<usize> {
    let (key, words) = (number::written(words).ok().map(|code| code.key), words.to_lowercase());
    let is_found = |entry: &Entry| {
        key.as_ref() == Some(&entry.scan.code.key)
            || words.split_whitespace().all(|word| entry.words.contains(word))
    };
    (0..entries.len()).filter(|&place| is_found(&entries[place])).collect()
}
