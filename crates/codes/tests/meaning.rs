//! What numbers mean, through the public interface.

use fastrand::Rng;
use guardbar_codes::meaning::{
    Amount, CheckSum, Code, Kind, Meaning, NumberError, Regions, bracketed, from_bracketed, interpret,
};
use guardbar_codes::{Symbology, encode, gtin};

fn typed(text: &str, region: &str) -> Meaning {
    Meaning::of((&interpret(text).unwrap()[0].symbol).into(), Regions::built_in().get(region))
}

fn stated(text: &str, key: &str) -> Option<String> {
    let meaning = typed(text, "");
    meaning.facts.into_iter().chain(meaning.spellings).find(|fact| fact.key == key).map(|fact| fact.value)
}

#[test]
fn numbers_state_their_facts_and_spellings() {
    for (text, key, value) in [
        ("04252614", "upca", "042100005264"),
        ("042100005264", "upce", "04252614"),
        ("0036000291452", "upca", "036000291452"),
        ("00036000291452", "ean13", "0036000291452"),
        ("96385074", "gtin14", "00000096385074"),
        ("15400141288763", "contains", "5400141288766"),
        ("9780306406157", "isbn13", "978-0-306-40615-7"),
        ("9780306406157", "isbn10", "0-306-40615-2"),
        ("9780804429573", "isbn10", "0-8044-2957-X"),
        ("9770317847001", "issn", "0317-8471"),
        ("9790260000438", "ismn", "979-0-2600-0043-8"),
        ("M-060-11561-5", "ismn", "979-0-060-11561-5"),
        ("9780306406157+51995", "addon", "51995: a price of US$19.95"),
        ("9780306406157 90000", "addon", "90000: no price given"),
        ("977031784700105", "addon", "05: issue 5"),
    ] {
        assert_eq!(stated(text, key).as_deref(), Some(value), "{text}");
    }
    assert_eq!(stated("9791090636071", "isbn10"), None);
    assert_eq!(stated("8710400045533", "medicine"), None);
}

#[test]
fn the_prefix_gives_the_kind() {
    for (text, kind) in [
        ("9791090636071", Kind::Book),
        ("9790260000438", Kind::Music),
        ("512345678900", Kind::Coupon),
        ("EAN 991234567890", Kind::Coupon),
        ("EAN 982123456789", Kind::Coupon),
        ("EAN 980123456789", Kind::Refund),
        ("2261458000983", Kind::InStore),
        ("41234567890", Kind::InStore),
        ("2123456", Kind::InStore),
        ("SSCC 106141411234567897", Kind::Gs1Fields),
    ] {
        assert_eq!(typed(text, "").kind, kind, "{text}");
    }
    assert_eq!(typed("036000291452", "").issuer, Some("GS1 US"));
    assert_eq!(typed("EAN 140000000000", "").issuer, None);
}

#[test]
fn a_shop_label_is_read_by_the_layout_of_its_region() {
    for (text, region, summary) in [
        ("2261458000983", "nl", "Shop label: item 6145, €0.98"),
        ("EAN 231234592875", "nl", "Shop label: item 12345, €28.75"),
        ("EAN 231234614685", "de", "Shop label: item 1234, €146.85"),
        ("EAN 251234800098", "de", "Shop label: item 1234, 98 pieces"),
        ("EAN 281234501250", "tr", "Shop label: item 12345, 1250 g"),
        ("UPC 21234592875", "us", "Shop label: item 12345, $28.75"),
    ] {
        assert_eq!(typed(text, region).summary, summary);
    }
    assert_eq!(typed("2261458000983", "tr").shop_label, None);
}

#[test]
fn a_wrong_verifier_gives_no_price() {
    let meaning = typed("EAN 226145700098", "nl");
    assert_eq!((meaning.kind, meaning.shop_label), (Kind::InStore, None));
    assert!(meaning.notes[0].contains("00098 calls for 8"));
}

#[test]
fn a_users_layouts_come_first_and_impossible_ones_are_refused() {
    let mut regions = Regions::built_in();
    regions.add("nl.layouts = [{ prefixes = ['22'], digits = 'IIIII WWWWW' }]").unwrap();
    let label = Meaning::of(Code::new(Symbology::Ean13, "2261458000983"), regions.get("NL")).shop_label;
    assert_eq!(label.unwrap().amount, Amount::Grams(98));
    for (layout, complaint) in [
        ("prefixes = ['22'], digits = 'IIII PPPPP'", "12 digits"),
        ("prefixes = ['87'], digits = 'IIIII PPPPP'", "begin with 2"),
        ("prefixes = ['22'], digits = 'IIIII PPPWW'", "exactly one"),
        ("prefixes = ['22'], digits = 'III V PPPPPP'", "four or five"),
        ("prefixes = ['22'], digits = 'IIIII €€€€€'", "use only"),
        ("prefix = '22'", "unknown field"),
    ] {
        let error = regions.add(&format!("x.layouts = [{{ {layout} }}]")).unwrap_err();
        assert!(error.to_string().contains(complaint), "{error}");
    }
}

#[test]
fn gs1_fields_are_named_and_put_in_words() {
    let written = "(01)08710400045533(10)A7(17)270300(3103)001250(3932)978495(7003)2402291530(21)X";
    let meaning = typed(written, "");
    let values: Vec<&str> = meaning.fields.iter().map(|field| field.value.as_str()).collect();
    assert_eq!(values, ["08710400045533", "A7", "2027-03", "1.250 kg", "4.95 EUR", "2024-02-29 15:30", "X"]);
    assert_eq!((meaning.issuer, meaning.fields[3].number), (Some("GS1 Netherlands"), Some(1.25)));
    assert_eq!(bracketed(&from_bracketed(written).unwrap()), written);
}

#[test]
fn a_code_128_without_fnc1_is_plain_text() {
    assert_eq!(Meaning::of(Code::new(Symbology::Code128, "0108710400045533"), None).kind, Kind::Text);
}

#[test]
fn numbers_are_taken_as_people_type_them() {
    for (text, name, number) in [
        (" 8 710400\u{a0}045533 >", "EAN-13", "8710400045533"),
        ("ISBN-13: 978‑0‑306‑40615‑7", "EAN-13", "9780306406157"),
        ("isbn13 9780306406157", "EAN-13", "9780306406157"),
        ("ISBN 10 0306406152", "ISBN-10", "9780306406157"),
        ("ISBN0-8044-2957-x", "ISBN-10", "9780804429573"),
        ("EAN 8 710400 045533", "EAN-13", "8710400045533"),
        ("UPC-A 0 36000 29145 2", "UPC-A", "036000291452"),
        ("0317-8471", "ISSN", "9770317847001"),
        ("issn 2434561x", "ISSN", "9772434561006"),
        ("８７１０４０００４５５３３", "EAN-13", "8710400045533"),
        ("]C1010871040004553310A7", "GS1-128", "010871040004553310A7"),
    ] {
        let way = interpret(text).unwrap().swap_remove(0);
        assert_eq!((way.name, way.symbol.text.as_str()), (name, number), "{text}");
        assert!(way.check.is_none_or(|check| check.is_right() == Some(true)), "{text}");
    }
    assert_eq!(interpret("87104o0045533"), Err(NumberError::Character('o')));
    assert_eq!(interpret("1234"), Err(NumberError::Length(4)));
    assert_eq!(interpret(&"1".repeat(100_000)), Err(NumberError::TooLong));
}

fn passes(number: &[u8]) -> bool {
    CheckSum::gs1(&number[..12], Some(number[12])).is_right() == Some(true)
}

#[test]
fn the_gs1_check_catches_every_wrong_digit_and_every_swap_but_those_five_apart() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..500 {
        let mut number: Vec<u8> = (0..12).map(|_| rng.u8(..10)).collect();
        number.push(CheckSum::gs1(&number, None).expected);
        let (place, mut mistyped, mut swapped) = (rng.usize(..12), number.clone(), number.clone());
        mistyped[place] = (mistyped[place] + rng.u8(1..10)) % 10;
        swapped.swap(place, place + 1);
        assert!(passes(&number) && !passes(&mistyped));
        assert_eq!(passes(&swapped), number[place].abs_diff(number[place + 1]).is_multiple_of(5));
    }
}

#[test]
fn the_parts_of_any_number_spell_it_and_each_spelling_is_the_same_gtin() {
    let (mut rng, regions) = (Rng::with_seed(95), Regions::built_in());
    for _ in 0..2000 {
        // Zeros, twos and nines lead to the special ranges.
        let start = ["", "0", "00", "000000", "02", "2", "869", "97", "979", "98"][rng.usize(..10)];
        let payload: String =
            start.chars().chain(std::iter::repeat_with(|| rng.digit(10))).take(12).collect();
        let number = encode(Symbology::Ean13, &payload).unwrap().text;
        let meaning =
            Meaning::of(Code::new(Symbology::Ean13, &number), regions.get(["nl", "us"][rng.usize(..2)]));
        let joined: String = meaning.parts.iter().map(|part| part.digits.as_str()).collect();
        assert_eq!(format!("{joined:0>13}"), number);
        for spelling in &meaning.spellings {
            if let Ok(symbology) = spelling.key.parse() {
                assert_eq!(gtin(symbology, &spelling.value), Some(format!("0{number}")));
            }
        }
    }
}
