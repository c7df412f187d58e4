//! The JSON object for one barcode, which `scan`, `watch` and the window's exports share.

use base64::prelude::{BASE64_STANDARD, Engine};
use guardbar_codes::Content;
use guardbar_codes::meaning::Region;
use guardbar_vision::Detection;
use serde_json::{Value, json};

use super::wording;
use crate::output::{Cell, raw_text};

/// The barcode as a JSON object, to which a command adds its own fields.
pub fn barcode_json(detection: &Detection, region: Option<&Region>) -> Value {
    let mut object = content_json(&detection.content(), detection.addon.as_deref(), region);
    object["corners"] =
        json!(detection.corners.map(|corner| [corner.x, corner.y].map(|pixels| pixels.round() as i32)));
    object["angle"] = (rounded(detection.angle, 1) % 360.0).into();
    object["votes"] = detection.votes.into();
    object["confidence"] = rounded(detection.confidence, 2).into();
    object
}

/// The same for a code that was not read from a picture, and so has no place and no evidence.
pub fn content_json(content: &Content, addon: Option<&str>, region: Option<&Region>) -> Value {
    json!({
        "symbology": content.symbology.name(),
        "text": content.text,
        "gtin": content.gtin(),
        "addon": addon,
        "corners": null,
        "angle": null,
        "votes": null,
        "confidence": null,
        "meaning": wording::of_content(content, addon, region),
        "bytes": content.bytes.as_ref().map(|bytes| BASE64_STANDARD.encode(bytes)),
        "sequence": content.sequence.map(|place| json!({ "part": place.part, "parts": place.parts, "id": place.id })),
        "link": wording::link(content),
    })
}

/// A field of that object as a cell of a table, in which `part` is a column too.
pub fn barcode_cell(barcode: &Value, column: &str) -> Cell {
    let sequence = &barcode["sequence"];
    match (column, barcode[column].as_str()) {
        ("part", _) => {
            sequence.is_object().then(|| format!("{}/{}", sequence["part"], sequence["parts"])).into()
        }
        ("text", Some(text)) if barcode["bytes"].is_string() => one_line_cell(text),
        _ => (&barcode[column]).into(),
    }
}

/// The text of a 2D code may have many lines, and its `bytes` keep them exactly.
pub fn one_line_cell(text: &str) -> Cell {
    raw_text(text, false).into_owned().into()
}

fn rounded(value: f32, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (f64::from(value) * scale).round() / scale
}
