//! The one rule for the trade item number in a code.

use crate::gs1::Fields;
use crate::linear::ean;
use crate::{Family, Symbology};

/// The 14-digit trade item number in a code, if it holds one with a right check digit: any EAN, UPC or
/// DataBar, an ITF-14, a 2D code with a GS1 Digital Link, or a Code 128 whose text begins with the GS1
/// field 01 or 02. [`Content::gtin`](crate::Content::gtin) also knows whether a text is GS1 fields.
pub fn gtin(symbology: Symbology, text: &str) -> Option<String> {
    let looks_like_fields =
        symbology == Symbology::Code128 && ["01", "02"].iter().any(|ai| text.starts_with(ai));
    match fields(symbology, text, looks_like_fields) {
        Some(fields) => of_item(&fields).or_else(|| of_contents(&fields)),
        None => of_number(symbology, text),
    }
}

/// The GS1 fields of a code that has them. `gs1` is whether the symbol marks its text as such.
pub(crate) fn fields(symbology: Symbology, text: &str, gs1: bool) -> Option<Fields> {
    match symbology.family() {
        _ if gs1 || symbology.is_databar() => Some(Fields::of_text(text)),
        Family::Matrix => Fields::of_link(text),
        Family::Linear => None,
    }
}

/// The GTIN of the very thing that bears the fields, be it made to order or not.
pub(crate) fn of_item(fields: &Fields) -> Option<String> {
    fields.find("01").or_else(|| fields.find("03")).map(|field| field.data.clone())
}

/// The GTIN of what is on a pallet or in a case.
pub(crate) fn of_contents(fields: &Fields) -> Option<String> {
    fields.find("02").map(|field| field.data.clone())
}

/// The GTIN of a code that holds nothing else.
pub(crate) fn of_number(symbology: Symbology, text: &str) -> Option<String> {
    let length = match symbology {
        Symbology::Itf => 14,
        Symbology::Ean13 => 13,
        Symbology::UpcA => 12,
        Symbology::Ean8 | Symbology::UpcE => 8,
        _ => return None,
    };
    let mut digits = ean::digits(symbology, text).ok().filter(|digits| digits.len() == length)?;
    if let (Symbology::UpcE, &[system, a, b, c, d, e, f, check]) = (symbology, &digits[..]) {
        digits = [&ean::expand_upce(system, [a, b, c, d, e, f])[..], &[check]].concat();
    }
    let (&check, payload) = digits.split_last()?;
    (ean::check_digit(payload) == check).then(|| format!("{:0>14}", ean::spell(&digits)))
}
