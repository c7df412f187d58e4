//! GS1 fields in every carrier, through the public interface.

use fastrand::Rng;
use guardbar_codes::meaning::{Fields, Kind, Meaning, bracketed, from_bracketed};
use guardbar_codes::{Content, Symbology};

const GTIN: &str = "08710400045533";

fn fields(written: &str) -> Fields {
    Fields::of_text(&from_bracketed(written).unwrap())
}

fn link(address: &str) -> Content {
    Content::new(Symbology::QrCode, address.replace("GTIN", GTIN))
}

#[test]
fn each_kind_of_data_is_put_in_words() {
    for (written, value) in [
        ("(7007)260901260903", "2026-09-01 to 2026-09-03"),
        ("(7007)260901", "2026-09-01"),
        ("(8008)2609011305", "2026-09-01 13:05"),
        ("(7250)20000229", "2000-02-29"),
        ("(3202)000150", "1.50 lb"),
        ("(3932)985499", "4.99 PLN"),
        ("(3941)0125", "12.5 %"),
        ("(4331)001850-", "-18.50 °C"),
        ("(4309)02790858483015297971", "62.0914152°S 58.4702029°W"),
        ("(4309)14237028000048952000", "52.3702800°N 4.8952000°E"),
        ("(4300)Caf%C3%A9%20Noir", "Café Noir"),
        ("(4321)1", "yes"),
        ("(8006)087104000455330102", "08710400045533 1 of 2"),
        ("(8013)1987654Ad4X4bL5ttr2310c2K", "1987654Ad4X4bL5ttr2310c2K"),
        ("(8007)NL91ABNA0417164300", "NL91ABNA0417164300"),
        ("(423)528276", "528276"),
        ("(8110)106141416543213500110000310123196000", "106141416543213500110000310123196000"),
        ("(8112)001234561234560123456", "001234561234560123456"),
    ] {
        assert_eq!(fields(written).known[0].value, value);
    }
}

#[test]
fn fields_that_break_a_rule_are_refused() {
    for (written, complaint) in [
        ("(17)270230", "no such date"),
        ("(7006)270200", "no such date"),
        ("(7250)19000229", "YYYYMMDD"),
        ("(7003)2702012400", "no such time"),
        ("(7007)26090126", "middle of a part"),
        ("(01)08710400045534", "should be 3"),
        ("(3103)12", "takes 6 digits"),
        ("(10)", "takes 1 to 20"),
        ("(10)é", "cannot hold"),
        ("(10)4(01 )1", "cannot hold ' '"),
        ("(8010)8710a", "cannot hold 'a'"),
        ("(05)1", "not a GS1 application identifier"),
        ("(3106)000001", "not a GS1 application identifier"),
        ("(422)000", "no country"),
        ("(3932)000499", "no currency"),
        ("(401)AB123", "company prefix"),
        ("(4300)50%", "hexadecimal"),
        ("(7041)Q", "type of package"),
        ("(8007)NL91ABNA0417164301", "fails its check"),
        ("(8013)1987654Ad4X4bL5ttr2310c2L", "should be 2K"),
        ("(8006)087104000455330302", "up to the total"),
        ("(8110)10614141654321", "lacks digits of its value"),
        ("(3102)000100(3103)001000", "cannot go with"),
        ("(37)2(01)08710400045533", "cannot go with"),
        ("(10)A(10)B", "given twice"),
    ] {
        let error = from_bracketed(written).unwrap_err().to_string();
        assert!(error.contains(complaint), "{written}: {error}");
    }
}

#[test]
fn a_field_names_those_that_it_needs() {
    assert_eq!(fields("(22)A").lacks(), ["(22) Consumer variant needs (01) on the same item"]);
    assert!(fields("(01)08710400045533(3922)499").lacks()[0].contains("(01)(31nn)"));
    assert!(fields("(3922)499(3202)000150(01)08710400045533(90)A").lacks().is_empty());
}

#[test]
fn the_gtin_is_found_in_any_order_and_carrier() {
    let mut rng = Rng::with_seed(15);
    let mut written = ["(01)08710400045533", "(7007)260901", "(10)0112345", "(3103)000500", "(3922)499"];
    for symbology in
        [Symbology::Code128, Symbology::DataBarExpanded, Symbology::DataMatrix, Symbology::QrCode]
    {
        for _ in 0..20 {
            rng.shuffle(&mut written);
            let text = from_bracketed(&written.concat()).unwrap();
            let content = Content::new(symbology, &text[1..]).with_gs1(true);
            assert_eq!(content.gtin().as_deref(), Some(GTIN));
            assert_eq!(content.fields().unwrap().find("392n").unwrap().number, Some(4.99));
            assert_eq!(bracketed(&text), written.concat());
        }
    }
}

#[test]
fn only_an_unambiguous_gtin_counts_and_a_pallets_is_not_its_own() {
    let marked = |text: &str| Content::new(Symbology::DataMatrix, text).with_gs1(true);
    assert_eq!(marked("01087104000455330100000096385074").gtin(), None);
    assert_eq!(marked("100108710400045533").gtin(), None);
    assert_eq!(marked("0108710400045533").with_gs1(false).gtin(), None);
    let pallet = marked("02087104000455333712");
    assert_eq!((pallet.gtin().as_deref(), pallet.item_gtin()), (Some(GTIN), None));
}

#[test]
fn reading_goes_on_after_an_unknown_identifier() {
    let fields = Fields::of_text("7999ABC\x1d14123456010871040004553317270200");
    assert_eq!(fields.unknown, ["7999ABC", "14123456"]);
    assert_eq!(fields.find("01").unwrap().data, GTIN);
    assert_eq!(fields.find("17").unwrap().date(), Some((2027, 2, 28)));
    assert_eq!(fields.find("01").unwrap().date(), None);
}

#[test]
fn a_digital_link_gives_its_fields() {
    let content = link("https://example.com/shop/01/GTIN/10/A%2F7/21/9?utm=x&17=270331;3103=000500#top");
    let meaning = Meaning::of((&content).into(), None);
    let values: Vec<&str> = meaning.fields.iter().map(|field| field.value.as_str()).collect();
    assert_eq!(values, [GTIN, "A/7", "9", "2027-03-31", "0.500 kg"]);
    assert_eq!((meaning.kind, meaning.notes.len()), (Kind::Gs1Fields, 0));
    for address in [
        "HTTPS://ID.GS1.ORG/01/GTIN",
        "http://example.com:8080/01/GTIN/\n",
        "https://example.com/01/8710400045533",
        "https://example.com/gtin/GTIN/lot/7",
        "https://example.com/00/106141411234567897?01=GTIN",
    ] {
        assert_eq!(link(address).gtin().as_deref(), Some(GTIN), "{address}");
    }
}

#[test]
fn other_addresses_have_no_gtin() {
    for address in [
        "https://example.com/01/08710400045534",
        "https://example.com/2026/01/96385074",
        "https://example.com/01/GTIN/reviews",
        "https://example.com/?next=/01/GTIN",
        "https://example.com/#/01/GTIN",
        "https://example.com/?01=GTIN",
        "https://01/GTIN",
        "ftp://example.com/01/GTIN",
        "https://example.com/01/GTIN?x=1\nreboot",
    ] {
        assert_eq!(link(address).gtin(), None, "{address}");
    }
    assert_eq!(Meaning::of((&link("https://example.com/401/denied")).into(), None).kind, Kind::Link);
}

#[test]
fn a_links_faults_are_named() {
    for (address, fault) in [
        ("https://example.com/01/GTIN/21/9/10/A", "cannot follow"),
        ("https://example.com/01/GTIN/17/270331", "cannot follow"),
        ("https://example.com/01/GTIN?21=9", "query"),
        ("https://example.com/01/GTIN?7999=1", "no GS1 application identifier"),
        ("https://example.com/01/GTIN/10/%4", "hexadecimal"),
        ("https://example.com/01/08710400045534", "should be 3"),
    ] {
        assert!(link(address).fields().unwrap().faults()[0].contains(fault), "{address}");
    }
}

#[test]
fn any_data_under_any_identifier_is_read_without_a_panic() {
    let mut rng = Rng::with_seed(541);
    let alphabets =
        ["0123456789", "0019", "0123456789AZaz/%-=é\x1d"].map(|signs| Vec::from_iter(signs.chars()));
    let prefixes = (0..10_000).map(|ai| format!("{ai:04}"));
    let known: std::collections::BTreeSet<String> =
        prefixes.filter_map(|text| Some(Fields::of_text(&text).known.first()?.ai.clone())).collect();
    for ai in known {
        for length in 0..40 {
            let alphabet = &alphabets[rng.usize(..alphabets.len())];
            let text =
                ai.clone() + &String::from_iter((0..length).map(|_| alphabet[rng.usize(..alphabet.len())]));
            let first = Fields::of_text(&text).known.swap_remove(0);
            assert!(text.starts_with(&(first.ai + &first.data)));
        }
    }
}
