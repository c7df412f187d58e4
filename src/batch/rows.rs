//! A record as JSON, and as the rows of a table.

use serde_json::{Value, json};

use super::record::{Record, Status};
use crate::barcode_json::barcode_json;
use crate::meaning::Region;
use crate::output::Cell;

/// The columns of CSV and XLSX. There is a row for each barcode, or one for a file with none.
pub const COLUMNS: [&str; 10] =
    ["file", "symbology", "text", "gtin", "addon", "page", "angle", "confidence", "status", "error"];

/// Its `decode_ms` is null: a file holds nothing that depends on the clock, so that a resumed run
/// gives the same bytes.
pub fn json(record: &Record, region: Option<&Region>) -> Value {
    let barcodes = record.codes.iter().map(|code| {
        let mut barcode = barcode_json(&code.detection, region);
        barcode["page"] = (code.page + 1).into();
        barcode
    });
    let barcodes: Vec<_> = barcodes.collect();
    json!({ "file": record.file(), "error": record.error, "decode_ms": null, "barcodes": barcodes })
}

pub fn status_of(record: &Value) -> Status {
    Status::of(!record["error"].is_null(), record["barcodes"].as_array().map_or(0, Vec::len))
}

pub fn rows(record: &Value) -> Vec<[Cell; COLUMNS.len()]> {
    let row = |barcode: &Value| {
        COLUMNS.map(|column| match column {
            "file" | "error" => (&record[column]).into(),
            "status" => status_of(record).name().into(),
            _ => (&barcode[column]).into(),
        })
    };
    match record["barcodes"].as_array() {
        Some(barcodes) if !barcodes.is_empty() => barcodes.iter().map(row).collect(),
        _ => vec![row(&Value::Null)],
    }
}
