//! A record as JSON, and as the rows of a table.

use serde_json::{Value, json};

use super::media::Place;
use super::record::{Record, Status};
use crate::explain::Region;
use crate::explain::json::{barcode_cell, barcode_json, content_json};
use crate::output::Cell;

/// The columns of CSV and XLSX. Programs rely on their order, so add at the end only.
pub const COLUMNS: &[&str] = &[
    "file",
    "symbology",
    "text",
    "gtin",
    "addon",
    "page",
    "angle",
    "confidence",
    "status",
    "error",
    "part",
    "bytes",
    "time_s",
];
/// The status in the row of a number that was typed in the window.
pub const TYPED: &str = "typed";

/// Its `decode_ms` is null: a file holds nothing that depends on the clock, so that a resumed run
/// gives the same bytes.
pub fn json(record: &Record, region: Option<&Region>) -> Value {
    let barcodes = record.codes.iter().map(|code| {
        let mut barcode = match &code.detection {
            Some(detection) => barcode_json(detection, region),
            None => content_json(&code.content, code.addon.as_deref(), region),
        };
        match code.place {
            Place::Page(index) => barcode["page"] = (index + 1).into(),
            Place::Time(time) => {
                barcode["page"] = 1.into();
                barcode["time_s"] = (time.as_millis() as f64 / 1e3).into();
            }
        }
        if code.is_typed() {
            barcode[TYPED] = true.into();
        }
        barcode
    });
    let barcodes: Vec<_> = barcodes.collect();
    json!({ "file": record.file(), "error": record.error, "decode_ms": null, "barcodes": barcodes })
}

pub fn status_of(record: &Value) -> Status {
    Status::of(!record["error"].is_null(), record["barcodes"].as_array().map_or(0, Vec::len))
}

/// A row for each barcode, or one for a file with none.
pub fn rows(record: &Value, columns: &[&str]) -> Vec<Vec<Cell>> {
    let row = |barcode: &Value| {
        let cell = |&column: &&str| match column {
            "file" | "error" => (&record[column]).into(),
            "status" if barcode[TYPED] == true => TYPED.into(),
            "status" => status_of(record).name().into(),
            _ => barcode_cell(barcode, column),
        };
        columns.iter().map(cell).collect()
    };
    match record["barcodes"].as_array() {
        Some(barcodes) if !barcodes.is_empty() => barcodes.iter().map(row).collect(),
        _ => vec![row(&Value::Null)],
    }
}
