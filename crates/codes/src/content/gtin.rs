//! The trade item number in a code.

use crate::Symbology;
use crate::linear::ean;

/// The 14-digit trade item number in a code, if it holds one with a right check digit: any EAN or
/// UPC, an ITF-14, or a Code 128 whose text begins with the GS1 field 01 or 02.
pub fn gtin(symbology: Symbology, text: &str) -> Option<String> {
    let number = match (symbology, text.len()) {
        (Symbology::Ean13, 13)
        | (Symbology::UpcA, 12)
        | (Symbology::Ean8 | Symbology::UpcE, 8)
        | (Symbology::Itf, 14) => text,
        (Symbology::Code128, _) if text.starts_with("01") || text.starts_with("02") => text.get(2..16)?,
        _ => return None,
    };
    let mut digits = ean::digits(symbology, number).ok()?;
    if let (Symbology::UpcE, &[system, a, b, c, d, e, f, check]) = (symbology, &digits[..]) {
        digits = [&ean::expand_upce(system, [a, b, c, d, e, f])[..], &[check]].concat();
    }
    let (&check, payload) = digits.split_last()?;
    (ean::check_digit(payload) == check).then(|| format!("{:0>14}", ean::spell(&digits)))
}
