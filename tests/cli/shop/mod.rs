//! `catalog` and `history`, and what they find stored.

mod lookup;
#[cfg(feature = "desktop")]
mod saving;

use std::fs;

use serde_json::json;

use crate::support::Sandbox;

#[test]
fn the_history_of_the_first_version_opens_whole() {
    let scans = Sandbox::with_first_version().run(&["history", "--format", "jsonl"]).json_lines();
    let column =
        |key: &str| scans.iter().map(|scan| scan[key].as_str().unwrap_or("-")).collect::<Vec<_>>().join(" ");
    assert_eq!(
        column("text"),
        "8710400045533 8710400015727 2261458000983 8710400045533 3838800000756 042100005264 4011 96385074 \
         9780306406157 01087104000455333103000250 Shelf é-12"
    );
    assert_eq!(column("symbology"), "EAN-13 ".repeat(5) + "UPC-A - EAN-8 EAN-13 Code 128 Code 128");
    assert_eq!(column("list"), "Shopping ".repeat(8) + "Pantry Pantry Pantry");
    assert_eq!(column("addon"), "- - - - - - - - 51299 - -");
    assert_eq!((&scans[7]["source"], &scans[7]["undone"]), (&json!("typed"), &json!(true)));
    let time: jiff::Timestamp = scans[0]["time"].as_str().unwrap().parse().unwrap();
    assert_eq!(time.to_string(), "2026-12-18T02:21:24.055Z");
}

#[test]
fn the_lists_catalogue_and_settings_of_the_first_version_open_whole() {
    let sandbox = Sandbox::with_first_version();
    assert_eq!(sandbox.run(&["history", "--lists"]).stdout, "Pantry\t3\nShopping\t7\n");
    let shopping = sandbox.run(&["history", "--totals", "--format", "csv"]);
    assert_eq!(
        shopping.stdout,
        "code,name,count,price,total,symbology,gtin,name_source,expiry,batch,warning,measure\n\
         8710400015727,\"Peanut butter, 350 g\",1,,,EAN-13,08710400015727,Open Food Facts (ODbL),,,,\n\
         2261458000983,Young Gouda,1,0.98,0.98,EAN-13,02261458000983,catalogue,,,,Priced by its label\n\
         8710400045533,Green tea,2,1.15,2.30,EAN-13,08710400045533,catalogue,,,,\n\
         3838800000756,,1,,,EAN-13,03838800000756,,,,,\n\
         042100005264,Oat flakes,1,2.49,2.49,UPC-A,00042100005264,catalogue,,,,\n\
         4011,Banana,1,0.30,0.30,,,catalogue,,,,\n"
    );
    assert!(shopping.stderr.ends_with("7 items, 2 without a price. Total € 6.07\n"), "{shopping:?}");
    assert!(sandbox.run(&["history", "--totals", "--list", "pantry"]).stderr.ends_with("Total € 0.29\n"));
    assert_eq!(sandbox.run(&["catalog", "export"]).stdout.lines().count(), 4);
}

#[test]
fn labels_that_the_first_version_took_for_one_item_get_their_own_prices() {
    let sandbox = Sandbox::with_stored("0.1.0-gs1");
    let run = sandbox.run(&["history", "--totals", "--format", "jsonl"]);
    let rows: Vec<_> =
        run.json_lines().iter().map(|row| json!([row["count"], row["price"], row["expiry"]])).collect();
    assert_eq!(
        json!(rows),
        json!([[1, 4.99, null], [1, 5.2, null], [2, 1.15, "2020-03-31"], [1, 1.73, null]])
    );
    assert!(
        run.stderr.contains("Green tea: Expired 2020-03-31") && run.stderr.contains("5 items. Total 14.22")
    );
    assert_eq!(sandbox.run(&["history"]).stdout.lines().count(), 5);
}

#[test]
fn packs_binary_content_and_parts_of_schema_2_open_whole() {
    let sandbox = Sandbox::with_stored("schema-2");
    let scans = sandbox.run(&["history", "--format", "jsonl"]).json_lines();
    let column = |key: &str| json!(Vec::from_iter(scans.iter().map(|scan| &scan[key])));
    assert_eq!(column("list"), json!(["Pantry", "Pantry", null, null, "Pantry", "Pantry"]));
    assert_eq!(column("taken_off"), json!([false, false, false, false, false, true]));
    assert_eq!((&scans[2]["bytes"], &scans[3]["part"]), (&json!("YQD/"), &json!("1/2")));
    let pantry = sandbox.run(&["history", "--totals", "--list", "Pantry", "--format", "csv"]).stdout;
    let row = "9522222222226,Plain yoghurt,1,0.89,0.89,EAN-13,09522222222226,catalogue,2076-01-31,A7,,";
    assert_eq!(Vec::from_iter(pantry.lines().skip(1)), [row]);
}

#[test]
fn history_can_be_narrowed_by_list_and_time() {
    let sandbox = Sandbox::with_first_version();
    let run =
        sandbox.run(&["history", "--raw", "--list", "Shopping", "--since", "2026-12-18T03:21:30+01:00"]);
    assert_eq!(run.stdout, "4011\n96385074\n");
}

#[test]
fn the_catalogue_survives_export_and_import_in_each_format() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.csv",
        "UPC;Name;Price\n42100005264;=Müsli, \"fine\";€ 1,50\n-A1;Bottle back;-0,25\n4011;;3\n",
    );
    assert_eq!(sandbox.run(&["catalog", "import", "in.csv"]).status, Some(0));
    let expected = [
        json!({"code": "-A1", "name": "Bottle back", "price": -0.25}),
        json!({"code": "042100005264", "name": "=Müsli, \"fine\"", "price": 1.5}),
    ];
    let exported = sandbox.run(&["catalog", "export", "--format", "jsonl"]).json_lines();
    assert_eq!(exported[..2], expected);
    for file in ["out.csv", "out.xlsx"] {
        sandbox.run(&["catalog", "export", "-o", file]);
        assert_eq!(sandbox.run(&["catalog", "import", "--replace", file]).status, Some(0));
        assert_eq!(sandbox.run(&["catalog", "export", "--format", "jsonl"]).json_lines(), exported, "{file}");
    }
}

#[test]
fn an_import_lands_whole_or_not_at_all() {
    let sandbox = Sandbox::new();
    sandbox.write("first.csv", "code,name,price\n96385074,Milk,1.09\n");
    sandbox.write("bad.csv", "code,name,price\n96385074,Milk,5\n8.71E+12,Tea,1\n4011,Banana,1.250\n");
    sandbox.write("prices.csv", "code,price\n96385074,1.19\n");
    sandbox.run(&["catalog", "import", "first.csv"]);

    let refused = sandbox.run(&["catalog", "import", "--replace", "bad.csv"]);
    assert_eq!(refused.status, Some(2));
    assert!(refused.stderr.contains("row 3: the number \"8.71E+12\""), "{refused:?}");
    assert!(refused.stderr.contains("row 4: the price \"1.250\" is ambiguous"), "{refused:?}");
    assert_eq!(sandbox.run(&["catalog", "export"]).stdout, "96385074\tMilk\t1.09\n");

    sandbox.run(&["catalog", "import", "prices.csv"]);
    assert_eq!(sandbox.run(&["catalog", "export"]).stdout, "96385074\tMilk\t1.19\n");
}

#[test]
fn an_empty_history_is_status_1_and_makes_no_file() {
    let sandbox = Sandbox::new();
    let run = sandbox.run(&["history"]);
    assert_eq!((run.status, run.stdout.as_str()), (Some(1), ""));
    assert!(!sandbox.data_file("guardbar.db").exists());
    assert_eq!(sandbox.run(&["history", "--list", "Pantry"]).status, Some(2));
}

#[test]
fn a_damaged_newer_or_foreign_database_is_left_untouched() {
    /// Where SQLite's header has the low bytes of the schema version and of the application id.
    const VERSION: usize = 63;
    const APPLICATION: usize = 71;
    type Harm = fn(&mut Vec<u8>);
    let harms: [(Harm, &str); 5] = [
        (|bytes| bytes[..16].fill(b'x'), "it is damaged"),
        (|bytes| bytes.truncate(bytes.len() / 2), "it is damaged"),
        (|bytes| bytes[8192..20480].fill(0xff), "it is damaged"),
        (|bytes| bytes[VERSION] = 200, "a newer Guardbar wrote it"),
        (|bytes| bytes[APPLICATION] = 0, "another program"),
    ];
    for (harm, message) in harms {
        let sandbox = Sandbox::with_first_version();
        let path = sandbox.data_file("guardbar.db");
        let mut bytes = fs::read(&path).unwrap();
        harm(&mut bytes);
        fs::write(&path, &bytes).unwrap();
        sandbox.write("in.csv", "code,name\n96385074,Milk\n");
        for command in [&["history"][..], &["catalog", "import", "in.csv"]] {
            let run = sandbox.run(command);
            assert!(run.status == Some(2) && run.stderr.contains(message), "{run:?}");
            assert!(fs::read(&path).unwrap() == bytes);
        }
    }
}

#[test]
fn settings_that_cannot_be_read_are_named_and_stop_no_explanation() {
    let sandbox = Sandbox::new();
    fs::write(sandbox.data_file("settings.toml"), "region = nl").unwrap();
    let run = sandbox.run(&["explain", "2261458000983"]);
    assert!(run.status == Some(0) && run.stderr.matches("settings.toml").count() == 1, "{run:?}");
}
