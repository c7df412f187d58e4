//! Books, periodicals and printed music, and the add-ons that they carry.

use super::check::CheckSum;
use super::facts::{Kind, Meaning};
use crate::digits::{digits, with_point};

/// The currency of a book's price, by the first digit of its add-on.
const ADDON_CURRENCIES: [(char, &str); 5] =
    [('0', "£"), ('3', "A$"), ('4', "NZ$"), ('5', "US$"), ('6', "CA$")];

/// The `N` digits after the prefix of a 13-digit number.
fn own_digits<const N: usize>(number: &str) -> [u8; N] {
    digits(&number[3..3 + N]).and_then(|digits| digits.try_into().ok()).unwrap_or([0; N])
}

pub(super) fn book(number: &str) -> Meaning {
    let isbn = number.parse::<isbn::Isbn13>().ok();
    // A range that the ISBN agency has not yet given out has no hyphens.
    let hyphenated = isbn.as_ref().and_then(|isbn| isbn.hyphenate().ok());
    let written = hyphenated.as_deref().unwrap_or(number);
    let mut meaning = Meaning::new(Kind::Book, format!("Book, ISBN {written}"));
    meaning = if hyphenated.is_some() {
        let names = ["prefix", "group", "publisher", "title"];
        meaning.cut(number, &names.into_iter().zip(written.split('-').map(str::len)).collect::<Vec<_>>())
    } else {
        meaning
            .cut(number, &[("prefix", 3), ("group, publisher and title", 9)])
            .note("The ISBN agency has not given out this range, so the places of its hyphens are unknown.")
    };
    meaning.spell("isbn13", "ISBN-13", written);
    if let Some(group) = isbn.as_ref().and_then(|isbn| isbn.registration_group().ok()) {
        meaning.state("isbn_group", "ISBN group", group);
    }
    if !number.starts_with("978") {
        return meaning.note("Only ISBNs that begin with 978 have an ISBN-10.");
    }
    let check = CheckSum::isbn10(own_digits(number), None);
    let body = written[3..written.len() - 1].trim_start_matches('-');
    meaning.spell("isbn10", "ISBN-10", format!("{body}{}", CheckSum::character(check.expected)));
    meaning.state("isbn10_check", "ISBN-10 check", check.steps().join("; "));
    meaning
}

pub(super) fn periodical(number: &str) -> Meaning {
    let check = CheckSum::issn(own_digits(number), None);
    let mut issn = check.number();
    issn.insert(4, '-');
    let mut meaning = Meaning::new(Kind::Periodical, format!("Periodical, ISSN {issn}"))
        .cut(number, &[("prefix", 3), ("ISSN", 7), ("variant", 2)])
        .note("The publisher uses the variant to tell prices or editions apart.");
    meaning.spell("issn", "ISSN", issn);
    meaning.state("issn_check", "ISSN check", check.steps().join("; "));
    meaning
}

pub(super) fn music(number: &str) -> Meaning {
    // Large publishers get short numbers, which leave them more digits for their items.
    let publisher = match number.as_bytes()[4] {
        b'0' => 3,
        b'1'..=b'3' => 4,
        b'4'..=b'6' => 5,
        b'7' | b'8' => 6,
        _ => 7,
    };
    let ismn =
        format!("979-0-{}-{}-{}", &number[4..4 + publisher], &number[4 + publisher..12], &number[12..]);
    let mut meaning = Meaning::new(Kind::Music, format!("Printed music, ISMN {ismn}"))
        .cut(number, &[("prefix", 4), ("publisher", publisher), ("item", 8 - publisher)])
        .note("Only 979-0 is printed music; the rest of 979 is books.");
    meaning.spell("ismn", "ISMN", ismn);
    meaning
}

/// What an add-on says beside a code of this kind.
pub(super) fn addon(kind: Kind, addon: &str) -> String {
    let says = match (kind, digits(addon).map(|digits| digits.len())) {
        (Kind::Periodical, Some(2)) => format!("issue {}", with_point(addon, 0)),
        (_, Some(2)) => format!("on a magazine, issue {}", with_point(addon, 0)),
        (Kind::Book, Some(5)) => book_price(addon),
        _ => "for the publisher's own use".into(),
    };
    format!("{addon}: {says}")
}

fn book_price(addon: &str) -> String {
    let currency = ADDON_CURRENCIES.iter().find(|(digit, _)| addon.starts_with(*digit));
    match (addon, currency) {
        ("90000" | "50000" | "00000", _) => "no price given".into(),
        ("99990", _) => "a used book".into(),
        ("99991", _) => "a complimentary copy".into(),
        ("59999", _) => "a price of US$99.99 or more".into(),
        (_, Some((_, sign))) => format!("a price of {sign}{}", with_point(&addon[1..], 2)),
        _ => "for the publisher's own use".into(),
    }
}
