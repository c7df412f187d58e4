//! The JSON object for one barcode, which `scan` and `watch` share.

use base64::prelude::{BASE64_STANDARD, Engine};
use guardbar_vision::Detection;
use serde_json::{Value, json};

use crate::meaning::{self, Region};

/// The barcode as a JSON object, to which a command adds its own fields.
pub fn barcode_json(detection: &Detection, region: Option<&Region>) -> Value {
    json!({
        "symbology": detection.symbology.name(),
        "text": detection.text,
        "gtin": detection.gtin(),
        "addon": detection.addon,
        "corners": detection.corners.map(|corner| [corner.x, corner.y].map(|pixels| pixels.round() as i32)),
        "angle": rounded(detection.angle, 1) % 360.0,
        "votes": detection.votes,
        "confidence": rounded(detection.confidence, 2),
        "meaning": meaning::of(detection, region),
        "bytes": detection.bytes.as_ref().map(|bytes| BASE64_STANDARD.encode(bytes)),
        "sequence": detection.sequence.map(|place| json!({ "part": place.part, "parts": place.parts, "id": place.id })),
        "link": meaning::link(&detection.content()),
    })
}

fn rounded(value: f32, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (f64::from(value) * scale).round() / scale
}
