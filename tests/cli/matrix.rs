//! 2D codes and DataBar through `scan`, `explain`, `watch` and `history`.

use std::process::Command;

use serde_json::json;

use crate::support::Sandbox;

/// Has zint draw what `make` cannot.
fn zint(sandbox: &Sandbox, file: &str, arguments: &[&str]) {
    let mut zint = Command::new("zint");
    zint.args(["--scale=3", "--quietzones", "--whitesp=6", "--vwhitesp=6", "-o"]).arg(sandbox.path(file));
    assert!(zint.args(arguments).status().expect("this test needs zint").success());
}

fn make(sandbox: &Sandbox, file: &str, symbology: &str, text: &str) {
    assert_eq!(sandbox.run(&["make", text, "--symbology", symbology, "-o", file]).status, Some(0));
}

#[test]
fn what_is_made_is_read_back_with_its_gtin() {
    let sandbox = Sandbox::new();
    for symbology in ["qr", "datamatrix"] {
        for (typed, text, gtin) in [
            ("Çay 茶", "Çay 茶", None),
            ("(10)5%(01)08710400045533", "105%\x1d0108710400045533", Some("08710400045533")),
            (
                "https://example.com/01/00000096385074",
                "https://example.com/01/00000096385074",
                Some("00000096385074"),
            ),
        ] {
            make(&sandbox, "code.png", symbology, typed);
            let read =
                &sandbox.run(&["scan", "code.png", "--format", "jsonl"]).json_lines()[0]["barcodes"][0];
            assert_eq!((read["text"].as_str(), read["gtin"].as_str()), (Some(text), gtin), "{symbology}");
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn binary_content_loses_nothing_and_stays_on_one_line() {
    let sandbox = Sandbox::new();
    zint(&sandbox, "code.png", &["-b", "QRCODE", "--binary", "--esc", "-d", r"=a\x0a\x00\x1b\xff"]);
    let record = &sandbox.run(&["scan", "code.png", "--format", "jsonl"]).json_lines()[0];
    assert_eq!(record["barcodes"][0]["bytes"], "PWEKABv/");
    for (format, lines) in [("text", 1), ("csv", 2)] {
        let printed = sandbox.run(&["scan", "code.png", "--format", format]).stdout;
        assert!(printed.lines().count() == lines && printed.contains(r"=a\x0a\x00\x1b"), "{printed:?}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_part_of_a_longer_message_is_marked_and_is_no_link() {
    let sandbox = Sandbox::new();
    zint(&sandbox, "code.png", &["-b", "QRCODE", "--structapp=1,2,7", "-d", "https://example.com"]);
    let read = &sandbox.run(&["scan", "code.png", "--format", "jsonl"]).json_lines()[0]["barcodes"][0];
    assert_eq!(
        (&read["sequence"], &read["link"]),
        (&json!({ "part": 1, "parts": 2, "id": 7 }), &json!(null))
    );
    assert!(sandbox.run(&["scan", "code.png"]).stdout.ends_with("\tpart 1 of 2\n"));
}

#[test]
fn a_picture_of_a_grid_is_explained_with_what_was_mended() {
    let sandbox = Sandbox::new();
    make(&sandbox, "code.png", "qr", "Guardbar");
    let mut picture = image::open(sandbox.path("code.png")).unwrap().into_luma8();
    // Six pixels a module, and four modules of quiet zone: this turns over the last module.
    for (x, y) in (0..36).map(|pixel| (24 * 6 + pixel % 6, 24 * 6 + pixel / 6)) {
        picture[(x, y)].0[0] ^= u8::MAX;
    }
    picture.save(sandbox.path("code.png")).unwrap();
    let grid =
        &sandbox.run(&["explain", "code.png", "--format", "json"]).json_lines()[0]["readings"][0]["grid"];
    assert_eq!((&grid["level"], &grid["mended_modules"]), (&json!("M"), &json!([[20, 20]])));
    assert!(sandbox.run(&["explain", "code.png"]).stdout.contains("1 byte was repaired"));
}

#[cfg(feature = "desktop")]
#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn a_weighed_label_costs_the_same_in_every_carrier() {
    let sandbox = Sandbox::new();
    sandbox.write("prices.csv", "code,name,price\n8710400045533,Cheese,10.00\n");
    sandbox.run(&["catalog", "import", "prices.csv"]);
    let priced = "[01]08710400045533[7007]260901[3103]000500[3922]499";
    for (carrier, fields, total) in [
        ("GS1_128", priced, "4.99"),
        ("DBAR_EXP", priced, "4.99"),
        ("DBAR_EXPSTK", "[01]08710400045533[3202]000125", "12.50"),
        ("DATAMATRIX", "[7007]260901[3103]000250[01]08710400045533", "2.50"),
    ] {
        zint(&sandbox, &format!("{carrier}/label.png"), &["-b", carrier, "--gs1", "-d", fields]);
        sandbox.run(&["watch", "--replay", carrier, "--list", carrier]);
        let run = sandbox.run(&["history", "--totals", "--list", carrier]);
        assert!(run.stderr.ends_with(&format!("1 item. Total {total}\n")), "{run:?}");
    }
}

#[cfg(feature = "desktop")]
#[test]
fn a_pack_with_two_codes_is_saved_as_one_item_in_either_order() {
    for [ean, matrix] in [["bag/1.png", "bag/2.png"], ["bag/2.png", "bag/1.png"]] {
        let sandbox = Sandbox::new();
        sandbox.path(ean);
        make(&sandbox, ean, "ean13", "8710400045533");
        make(&sandbox, matrix, "datamatrix", "(01)08710400045533(17)200331(10)A7");
        make(&sandbox, "bag/3.png", "qr", "https://example.com/recipes");
        let run = sandbox.run(&["watch", "--replay", "bag", "--save"]);
        assert!(run.stdout.lines().count() == 3 && run.stderr.contains("Expired 2020-03-31"), "{run:?}");
        let list = sandbox.run(&["history", "--totals", "--format", "jsonl"]).json_lines();
        let rows: Vec<_> =
            list.iter().map(|row| json!([row["code"], row["count"], row["expiry"], row["batch"]])).collect();
        assert_eq!(rows, [json!(["8710400045533", 1, "2020-03-31", "A7"])]);
        let history = sandbox.run(&["history", "--format", "jsonl"]).json_lines();
        assert_eq!(
            Vec::from_iter(history.iter().map(|scan| scan["list"].as_str())),
            [Some("Shopping"), Some("Shopping"), None]
        );

        sandbox.run(&["watch", "--replay", "bag", "--list", "All", "--list-2d-text"]);
        assert_eq!(sandbox.run(&["history", "--lists"]).stdout, "All\t2\nShopping\t1\n");
    }
}
