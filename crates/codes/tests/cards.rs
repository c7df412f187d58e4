//! Wi-Fi networks and contact cards in 2D codes.

use fastrand::Rng;
use guardbar_codes::Symbology;
use guardbar_codes::meaning::{Code, Kind, Meaning};

/// As `key=value`, each on a line.
fn facts(text: &str) -> String {
    let meaning = Meaning::of(Code::new(Symbology::QrCode, text), None);
    assert_eq!(meaning.kind, Kind::Text);
    Vec::from_iter(meaning.facts.iter().map(|fact| format!("{}={}", fact.key, fact.value))).join("\n")
}

#[test]
fn a_network_is_named_with_what_it_takes_to_join() {
    for (text, expected) in [
        (r"WIFI:T:WPA;S:Caf\;é;P:a\\b\:c\d;;", "network=Caf;é\npassword=a\\b:c\\d\nsecurity=WPA"),
        ("wifi:s:Home;p:x:y;h:false;;\r\n", "network=Home\npassword=x:y"),
        (r#"WIFI:S:"CAFE";T:WEP;P:"Café""#, "network=CAFE\npassword=\"Café\"\nsecurity=WEP"),
        ("WIFI:S:Park;T:nopass;P:unused;;", "network=Park\nsecurity=None: others can listen in"),
        (
            "WIFI:S:Work;T:WPA2-EAP;I:desk;P:x;H:TRUE;;",
            "network=Work\nidentity=desk\npassword=x\nsecurity=WPA2-EAP\nhidden=Yes: type its name to join",
        ),
    ] {
        assert_eq!(facts(text), expected, "{text}");
    }
}

#[test]
fn any_password_comes_back_as_it_was_before_it_was_escaped() {
    let mut rng = Rng::with_seed(802);
    for _ in 0..500 {
        let letters: Vec<_> =
            (0..rng.usize(1..8)).map(|_| rng.choice(r#"\;,:" aé"#.chars().collect::<Vec<_>>())).collect();
        let password: String = letters.into_iter().flatten().collect();
        let escape =
            |letter: char| if " aé".contains(letter) { letter.into() } else { format!("\\{letter}") };
        let text = format!("WIFI:P:{};S:A;;", password.chars().map(escape).collect::<String>());
        assert_eq!(facts(&text), format!("network=A\npassword={password}"), "{text}");
    }
}

#[test]
fn a_card_gives_the_name_first_and_each_key_once() {
    for (text, expected) in [
        (
            "BEGIN:VCARD\r\nVERSION:3.0\r\nN:Family;Given;;Dr;\r\nitem1.TEL;TYPE=cell:555-0100\r\ntel;VALUE=uri:tel:555-0101\r\n\
             ADR:;;1 Long\r\n  Road\\, rear;Town;;;\r\nNOTE:a\\nb\\\\n\r\nX-OTHER:1\r\nEND:VCARD",
            "name=Dr Given Family\nphone=555-0100 (mobile); 555-0101\naddress=1 Long Road, rear, Town\nnote=a b\\n",
        ),
        (
            "BEGIN:VCARD\nN:B;A\nFN:As written\nORG:Shop;Till\nEND:VCARD",
            "name=As written\norganisation=Shop, Till",
        ),
        (
            "BEGIN:VCARD\nN:;\nORG:Shop\nURL:https://example.com/\nEND:VCARD",
            "name=Shop\nweb=https://example.com/",
        ),
        (
            r"MECARD:N:Family,Given;URL:http\://example.com;MEMO:a,b;BDAY:19700310;;",
            "name=Given Family\nweb=http://example.com\nbirthday=1970-03-10\nnote=a,b",
        ),
    ] {
        assert_eq!(facts(text), expected, "{text}");
    }
}

#[test]
fn parameters_are_no_part_of_a_value_and_a_stray_line_is() {
    let card =
        "BEGIN:VCARD\nFN:A\nTEL;WORK;FAX:1\nADR;LABEL=\"a: b\":;;Road\nNOTE:One\nand then: two\nEND:VCARD\n";
    assert_eq!(facts(card), "name=A\nphone=1 (work fax)\naddress=Road\nnote=One and then: two");
}

#[test]
fn what_could_be_misread_stays_plain_text() {
    for text in [
        "WIFI:S:Home;P:half;rest;;",
        "WIFI:S:Home;S:Other;;",
        "WIFI:P:nameless;;",
        "WIFé",
        "MECARD:TEL:555-0100;;",
        "BEGIN:VCARD\nFN:Cut off\nTEL:55",
        "BEGIN:VCARD\nFN:A\nEND:VCARD\nBEGIN:VCARD\nFN:B\nTEL:555-0100\nEND:VCARD",
        "BEGIN:VCARD\nFN;ENCODING=QUOTED-PRINTABLE:=C3=A9\nEND:VCARD",
    ] {
        assert_eq!(facts(text), "", "{text}");
    }
    assert_eq!(Meaning::of(Code::new(Symbology::Code128, "WIFI:S:Home;;"), None).facts, []);
}
