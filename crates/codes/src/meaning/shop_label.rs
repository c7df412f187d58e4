//! In-store numbers, and the price, weight or count that a region's layout finds in them.

use super::amount::{Amount, ShopLabel};
use super::facts::{Kind, Meaning};
use super::regions::{Layout, Region};
use crate::digits::digits;

// The verifier's digit maps, named as in the GS1 General Specifications, section 7.9.
const TWO_MINUS: [u8; 10] = [0, 2, 4, 6, 8, 9, 1, 3, 5, 7];
const THREE: [u8; 10] = [0, 3, 6, 9, 2, 5, 8, 1, 4, 7];
const FIVE_PLUS: [u8; 10] = [0, 5, 1, 6, 2, 7, 3, 8, 4, 9];
const FIVE_MINUS: [u8; 10] = [0, 5, 9, 4, 8, 3, 7, 2, 6, 1];

/// The digit that guards an amount of four or five digits.
fn verifier(amount: &[u8]) -> Option<u8> {
    let sum =
        |maps: &[[u8; 10]]| amount.iter().zip(maps).map(|(&digit, map)| map[usize::from(digit)]).sum::<u8>();
    match amount.len() {
        4 => Some(sum(&[TWO_MINUS, TWO_MINUS, THREE, FIVE_MINUS]) * 3 % 10),
        5 => {
            let sum = sum(&[FIVE_PLUS, TWO_MINUS, FIVE_MINUS, FIVE_PLUS, TWO_MINUS]);
            (0..10).find(|&digit| (sum + FIVE_MINUS[usize::from(digit)]).is_multiple_of(10))
        }
        _ => None,
    }
}

/// The meaning of an in-store number, in its 13-digit spelling.
pub(super) fn explain(number: &str, region: Option<&Region>) -> Meaning {
    let printed = as_printed(number);
    let unread = Meaning::new(Kind::InStore, "In-store number: only the shop that printed it knows the item")
        .cut(printed, &[("prefix", printed.len() - 11), ("shop's own", 10)]);
    let Some(region) = region else {
        return unread.note("It may hold a price or a weight. Layouts differ by country: choose a region.");
    };
    let mut note = format!("No layout for {} has this prefix.", region.name());
    for layout in &region.layouts {
        let Some(prefix) = layout.prefixes.iter().find(|&prefix| number.starts_with(prefix)) else {
            continue;
        };
        match read(number, prefix, layout, region) {
            Ok(meaning) => return meaning,
            Err(misfit) => note = misfit,
        }
    }
    unread.note(note)
}

/// A number that begins with 0 is printed as a UPC-A.
fn as_printed(number: &str) -> &str {
    number.strip_prefix('0').unwrap_or(number)
}

/// Reads a number by a layout, or says why it does not fit.
fn read(number: &str, prefix: &str, layout: &Layout, region: &Region) -> Result<Meaning, String> {
    let letters = layout.letters();
    let under = |wanted: &[u8]| -> String {
        let pairs = number[prefix.len()..].chars().zip(&letters);
        pairs.filter(|(_, letter)| wanted.contains(letter)).map(|(digit, _)| digit).collect()
    };
    let (item, amount_digits, given) = (under(b"I"), under(b"PWN"), under(b"V"));
    let expected = digits(&amount_digits).and_then(|digits| verifier(&digits)).map(|digit| digit.to_string());
    if let Some(expected) = expected.filter(|expected| !given.is_empty() && *expected != given) {
        return Err(format!(
            "By the layout for {}, the verifier {given} is wrong: {amount_digits} calls for {expected}. \
             The shop may use another layout, so no amount is given.",
            region.name()
        ));
    }
    let units = amount_digits.parse().unwrap_or_default();
    let amount = match letters.iter().find(|letter| b"WN".contains(letter)) {
        Some(b'W') => Amount::Grams(units),
        Some(_) => Amount::Pieces(units),
        None => Amount::Price { units, decimals: layout.decimals, currency: region.currency.clone() },
    };
    let (key, label, value) = amount.describe();
    let runs = letters.chunk_by(u8::eq).map(|run| (part_name(run[0]), run.len()));
    let parts: Vec<_> = [("prefix", as_printed(prefix).len())].into_iter().chain(runs).collect();
    let mut meaning = Meaning::new(Kind::ShopLabel, format!("Shop label: item {item}, {value}"))
        .cut(as_printed(number), &parts)
        .note(format!(
            "Read by the layout for {}; elsewhere these digits mean something else.",
            region.name()
        ));
    meaning.state(key, label, value);
    if !given.is_empty() {
        meaning.state("verifier", "Verifier", format!("{given} is right for {amount_digits}"));
    }
    meaning.shop_label = Some(ShopLabel { prefix: prefix.into(), item, amount });
    Ok(meaning)
}

fn part_name(letter: u8) -> &'static str {
    match letter {
        b'I' => "item",
        b'V' => "verifier",
        b'P' => "price",
        b'W' => "weight",
        b'N' => "pieces",
        _ => "other",
    }
}

#[cfg(test)]
mod tests {
    use super::verifier;

    #[test]
    fn the_verifier_matches_the_examples_of_the_standard() {
        assert_eq!(verifier(&[2, 8, 7, 5]), Some(9));
        assert_eq!(verifier(&[1, 4, 6, 8, 5]), Some(6));
        assert_eq!(verifier(&[0, 0, 0, 9, 8]), Some(8));
    }
}
