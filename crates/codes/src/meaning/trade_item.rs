//! GTINs: the numbers of EAN, UPC and ITF-14.

use super::check::CheckSum;
use super::facts::{Kind, Meaning};
use super::regions::Region;
use super::{prefixes, publications, shop_label};
use crate::Symbology;
use crate::content::gtin;
use crate::digits::digits;
use crate::linear::ean::{expand_upce, spell};

const OFFICE_IS_NOT_ORIGIN: &str =
    "The prefix names the GS1 office that issued the number, not where the product was made.";
const NO_NAME_OR_PRICE: &str = "The bars hold no name and no price: a till looks those up.";

/// The forms in the eighth and ninth digits of a Turkish medicine's number.
const MEDICINE_FORMS: [(&str, &str); 14] = [
    ("01", "tablet"),
    ("02", "effervescent tablet"),
    ("05", "sublingual tablet"),
    ("12", "dragée"),
    ("15", "capsule"),
    ("27", "powder for injection"),
    ("35", "cream"),
    ("44", "eye ointment"),
    ("51", "aerosol"),
    ("57", "syrup"),
    ("60", "nasal drops"),
    ("61", "eye solution"),
    ("70", "suspension"),
    ("82", "plaster"),
];

/// The meaning of a code that is a GTIN and nothing else.
pub(super) fn explain(symbology: Symbology, text: &str, region: Option<&Region>) -> Option<Meaning> {
    let gtin = gtin::of_number(symbology, text)?;
    let mut meaning = of_gtin(&gtin, region);
    // The sum is shown over the digits as printed; a UPC-E borrows that of its UPC-A.
    meaning.check = CheckSum::of_number(if symbology == Symbology::UpcE { &gtin[2..] } else { text });
    if symbology == Symbology::UpcE {
        meaning
            .notes
            .insert(0, "A UPC-E is a UPC-A with zeros left out; parts and sum are the UPC-A's.".into());
    }
    Some(meaning)
}

/// The meaning of 14 digits with a right check digit.
pub(super) fn of_gtin(gtin: &str, region: Option<&Region>) -> Meaning {
    let is_short = gtin.starts_with("000000");
    let mut meaning = match gtin.strip_prefix('0') {
        Some(_) if is_short => eight_digits(&gtin[6..]),
        Some(number) => Meaning { issuer: prefixes::issuer(number), ..thirteen_digits(number, region) },
        None => carton(gtin),
    };
    if is_short {
        meaning.spell("ean8", "EAN-8", &gtin[6..]);
    } else if let Some(upca) = gtin.strip_prefix("00") {
        if let Some(upce) = abbreviate(upca) {
            meaning.spell("upce", "UPC-E", upce);
        }
        meaning.spell("upca", "UPC-A", upca);
    }
    if let Some(ean13) = gtin.strip_prefix('0').filter(|_| !is_short) {
        meaning.spell("ean13", "EAN-13", ean13);
    }
    meaning.spell("gtin14", "GTIN-14", gtin);
    meaning
}

/// The UPC-E for a UPC-A that has its zeros in the right places.
fn abbreviate(upca: &str) -> Option<String> {
    let number: [u8; 12] = digits(upca)?.try_into().ok()?;
    let [system @ (0 | 1), a, b, c, d, e, _, _, x, y, z, check] = number else { return None };
    let forms = [[a, b, x, y, z, c], [a, b, c, y, z, 3], [a, b, c, d, z, 4], [a, b, c, d, e, z]];
    let six = forms.into_iter().find(|&six| expand_upce(system, six) == number[..11])?;
    Some(spell(&[&[system], &six[..], &[check]].concat()))
}

fn thirteen_digits(number: &str, region: Option<&Region>) -> Meaning {
    match number.as_bytes() {
        [b'2', ..] | [b'0', b'2' | b'4', ..] => shop_label::explain(number, region),
        [b'0', b'5', ..] => Meaning::new(Kind::Coupon, "Coupon, in the older North American layout")
            .cut(&number[1..], &[("coupon", 1), ("company", 5), ("family", 3), ("value code", 2)])
            .note("The family says which products it is for; the till looks the value code up in a table."),
        [b'9', b'7', b'7', ..] => publications::periodical(number),
        [b'9', b'7', b'9', b'0', ..] => publications::music(number),
        [b'9', b'7', b'8' | b'9', ..] => publications::book(number),
        [b'9', b'8', b'0', ..] => voucher(Kind::Refund, "Refund receipt", number, 3),
        [b'9', b'8', b'1'..=b'3', ..] => {
            voucher(Kind::Coupon, "Coupon for a common currency area", number, 3)
        }
        [b'9', b'9', ..] => voucher(Kind::Coupon, "Coupon", number, 2),
        _ => product(number),
    }
}

fn voucher(kind: Kind, summary: &str, number: &str, prefix: usize) -> Meaning {
    Meaning::new(kind, summary)
        .cut(number, &[("prefix", prefix), ("issuer and value", 12 - prefix)])
        .note("Each country lays out the digits after the prefix in its own way.")
}

/// GS1 keeps this prefix for examples, so no real product has it.
const EXAMPLE_PREFIX: &str = "952";

fn numbered_by_office(what: &str, kind: Kind, number: &str) -> Meaning {
    let issuer = prefixes::issuer(number);
    let meaning = match issuer {
        Some(office) if prefixes::is_office(office) => {
            Meaning::new(kind, format!("{what} numbered by {office}")).note(OFFICE_IS_NOT_ORIGIN)
        }
        Some(_) if number.starts_with(EXAMPLE_PREFIX) => {
            Meaning::new(kind, format!("{what} number for examples and demos"))
        }
        Some(_) => Meaning::new(kind, format!("{what} number from a range that GS1 sets apart")),
        None => Meaning::new(kind, format!("{what} number whose prefix is not in GS1's list of March 2025")),
    };
    Meaning { issuer, ..meaning }
}

fn product(number: &str) -> Meaning {
    let meaning = numbered_by_office("Product", Kind::Product, number);
    let customary = |meaning: Meaning, printed: &str, [prefix, company]: [usize; 2]| {
        meaning.cut(printed, &[("prefix", prefix), ("company", company), ("item", 5)]).note(format!(
            "{prefix}+{company}+5 is the customary split for this prefix; company prefixes vary in length."
        ))
    };
    let mut meaning = match number.as_bytes() {
        [b'0', ..] => customary(meaning, &number[1..], [1, 5]),
        [b'8', b'7', ..] => customary(meaning, number, [2, 5]),
        [b'8', b'6', b'8' | b'9', ..] => customary(meaning, number, [3, 4]),
        _ => meaning
            .cut(number, &[("prefix", 3), ("company and item", 9)])
            .note("Company prefixes vary in length, so the number does not show where the item begins."),
    };
    let form = MEDICINE_FORMS.iter().find(|(code, _)| number.starts_with("869") && *code == &number[7..9]);
    if let Some((code, form)) = form {
        let reading = format!("form {code} ({form}), product {}", &number[9..12]);
        meaning.state("medicine", "If this is a medicine", reading);
        meaning =
            meaning.note("A number does not say that it is a medicine, and newer ones break this scheme.");
    }
    meaning.note(NO_NAME_OR_PRICE)
}

fn eight_digits(number: &str) -> Meaning {
    if number.starts_with(['0', '2']) {
        return Meaning::new(Kind::InStore, "In-store number, used within one company")
            .cut(number, &[("prefix", 1), ("company's own", 6)]);
    }
    numbered_by_office("Small product", Kind::Product, number)
        .cut(number, &[("prefix", 3), ("item", 4)])
        .note(NO_NAME_OR_PRICE)
}

fn carton(gtin: &str) -> Meaning {
    let inner = &gtin[1..13];
    let shortest = inner.strip_prefix("00000").unwrap_or(inner);
    let mut meaning = numbered_by_office("Carton", Kind::Carton, shortest)
        .cut(gtin, &[("indicator", 1), ("prefix", 3), ("company and item", 9)]);
    if gtin.starts_with('9') {
        meaning.state("indicator", "Indicator", "9: goods whose weight or measure varies");
    } else {
        meaning.state(
            "indicator",
            "Indicator",
            format!("{}: a packaging level that the maker chose", &gtin[..1]),
        );
        let contents = CheckSum::gs1(&digits(shortest).unwrap_or_default(), None).number();
        meaning.state("contains", "Usually contains", contents);
    }
    meaning
}
