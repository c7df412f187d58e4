//! `guardbar explain`.

use std::fs;

use guardbar_codes::Symbology;
use serde_json::{Value, json};

use crate::support::{Sandbox, picture};

fn assert_says(arguments: &[&str], status: i32, phrases: &[&str]) {
    let run = Sandbox::new().run(&[&["explain"], arguments].concat());
    assert_eq!(run.status, Some(status), "{run:?}");
    for phrase in phrases {
        assert!(run.stdout.contains(phrase), "no {phrase:?} in\n{}", run.stdout);
    }
    assert!(
        run.stdout.lines().all(|line| line.chars().count() <= 80 && !line.contains('\x1b')),
        "{}",
        run.stdout
    );
}

#[test]
fn a_date_that_cannot_be_is_noted_beside_its_field() {
    let text = Sandbox::new().run(&["explain", "(01)08710400045533(17)251341"]).stdout;
    let place = |phrase: &str| text.find(phrase).unwrap();
    assert!((place("Meaning")..place("Check digit")).contains(&place("no such date")), "{text}");
}

fn first_reading(sandbox: &Sandbox, arguments: &[&str]) -> Value {
    sandbox.run(&[&["explain", "--format", "json"], arguments].concat()).json_lines()[0]["readings"][0].take()
}

fn parts(number: &str, region: &str) -> String {
    let reading = first_reading(&Sandbox::new(), &[number, "--region", region]);
    let parts = reading["meaning"]["parts"].as_array().unwrap().iter();
    let part =
        |part: &Value| format!("{} {}", part["name"].as_str().unwrap(), part["digits"].as_str().unwrap());
    parts.map(part).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_book_shows_its_sets_its_halves_and_its_sum() {
    let left = "0111011 0010111 0010111 0111011 0111001 0111101";
    let right = "1101100 1110100 1000010 1010000 1001000 1001110";
    let phrases = ["Book", "LGGLGL", left, right, "34×3 + 43 = 145", "Check digit 5 is right", "95 modules"];
    assert_says(&["9799753293685"], 0, &phrases);
}

#[test]
fn dutch_numbers_have_the_customary_split() {
    assert_says(
        &["8710400045533"],
        0,
        &["GS1 Netherlands", "15×3 + 22 = 67", "3 is right", "customary", "█"],
    );
    assert_eq!(parts("8710400045533", "none"), "prefix 87, company 10400, item 04553, check 3");
    assert_says(&["8710400015727"], 0, &["14×3 + 21 = 63", "7 is right"]);
}

#[test]
fn twelve_digits_are_explained_both_ways() {
    let phrases =
        ["13×3 + 18 = 57", "lacks its check digit: it is 8720100006703", "UPC-A 872010000670 fails"];
    assert_says(&["872010000670"], 1, &phrases);
    assert_says(&["872010000670", "--symbology", "ean13"], 0, &["8720100006703"]);
    assert_says(&["036000291452"], 0, &["UPC-A 036000291452\n", "EAN-13 036000291452 lacks"]);
}

#[test]
fn a_slovenian_number_names_its_office() {
    assert_says(&["3838800000756"], 0, &["Slovenia", "383", "LLGGGL", "office that issued the number"]);
}

#[test]
fn a_turkish_number_may_be_a_medicine() {
    let phrases = [
        "Türkiye",
        "If this is a medicine",
        "form 61 (eye solution), product 012",
        "29×3 + 26 = 113",
        "7 is right",
    ];
    assert_says(&["8699760610127"], 0, &phrases);
    assert_eq!(parts("8699760610127", "none"), "prefix 869, company 9760, item 61012, check 7");
}

#[test]
fn a_shop_label_is_read_only_with_a_region() {
    assert_says(&["2261458000983", "--region", "nl"], 0, &["€0.98", "3 is right"]);
    assert_eq!(parts("2261458000983", "nl"), "prefix 22, item 6145, verifier 8, price 00098, check 3");
    let unread = first_reading(&Sandbox::new(), &["2261458000983", "--region", "none"]);
    assert_eq!(
        (&unread["meaning"]["kind"], &unread["meaning"]["shop_label"]),
        (&json!("in_store"), &Value::Null)
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_region_comes_from_the_locale() {
    let summary = |locale| {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command(&["explain", "2261458000983"]);
        let output = command.env_remove("LANGUAGE").env("LC_ALL", locale).output().unwrap();
        String::from_utf8(output.stdout).unwrap().lines().nth(1).unwrap().to_owned()
    };
    assert!(summary("nl_NL.UTF-8").contains("€0.98"));
    assert!(summary("nl_BE.UTF-8").starts_with("In-store number"));
}

#[test]
fn a_shop_can_add_its_own_layout() {
    let sandbox = Sandbox::new();
    let run = |layouts: &str| {
        sandbox.write("own/shop-labels.toml", layouts);
        let mut command = sandbox.command(&["explain", "2261458000983", "--region", "deli"]);
        crate::support::Run::from(command.env("GUARDBAR_DATA_DIR", sandbox.path("own")).output().unwrap())
    };
    assert!(
        run("deli.layouts = [{ prefixes = ['22'], digits = 'IIIII WWWWW' }]")
            .stdout
            .contains("item 61458, 98 g")
    );
    assert!(run("deli.layouts = 3").stderr.contains("shop-labels.toml; mend or remove"));
    assert!(run("").stderr.contains("choose from de, nl, tr, us or none"));
}

#[test]
fn a_wrong_check_digit_gives_status_1_and_the_right_one() {
    assert_says(&["8710400045534"], 1, &["4 is wrong: it should be 3", "8710400045533"]);
    assert_says(&["ISBN", "0-306-40615-3"], 1, &["3 is wrong: it should be 2"]);
    assert_says(&["(01)08710400045534(10)A7"], 1, &["should be 3"]);
    assert_says(&["isbn", "0-8044-2957-x"], 0, &["X is right", "978-0-8044-2957-3"]);
}

#[test]
fn what_is_neither_number_nor_image_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("notes.png", "not a picture");
    for (input, complaint) in [
        ("gone.jpg", "there is no file \"gone.jpg\"; check"),
        ("1234", "4 digits"),
        ("notes.png", "notes.png: "),
    ] {
        let run = sandbox.run(&["explain", input]);
        assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""));
        assert!(run.stderr.contains(complaint), "{run:?}");
    }
}

#[test]
fn an_image_is_explained_by_its_real_read() {
    let sandbox = Sandbox::new();
    let upside_down = image::imageops::rotate180(&picture(Symbology::Ean13, "9780306406157+51995"));
    upside_down.save(sandbox.path("book.png")).unwrap();
    let reading = first_reading(&sandbox, &["book.png"]);
    assert_eq!((&reading["text"], &reading["addon"]), (&json!("9780306406157"), &json!("51995")));
    assert!(reading["read"]["angle"].as_u64().unwrap().abs_diff(180) <= 1);
    assert_eq!(
        reading["bars"]["modules"],
        first_reading(&sandbox, &["9780306406157+51995"])["bars"]["modules"]
    );
    // The first digit with bars is a 7 in set L: 1, 3, 1, 2.
    assert!((reading["bars"]["parts"][1]["measured"][1].as_f64().unwrap() - 3.0).abs() < 0.4);
    let piped =
        sandbox.command(&["explain", "-"]).stdin(fs::File::open(sandbox.path("book.png")).unwrap()).output();
    assert!(String::from_utf8(piped.unwrap().stdout).unwrap().contains("scanlines read it whole"));
}

#[test]
fn an_image_without_a_barcode_gives_status_1() {
    let sandbox = Sandbox::new();
    image::GrayImage::new(60, 40).save(sandbox.path("blank.png")).unwrap();
    let run = sandbox.run(&["explain", "blank.png"]);
    assert_eq!((run.status, run.stdout.as_str()), (Some(1), ""));
}

#[test]
fn control_characters_in_a_code_stay_text() {
    assert_says(&["--symbology", "code128", "a\x1b[2Jb"], 0, &[r"Code 128 a\x1b[2Jb"]);
}

#[test]
fn the_walk_through_is_one_page_in_which_a_barcode_stays_text() {
    let sandbox = Sandbox::new();
    sandbox.barcode("tag.png", Symbology::Code128, "<script>&");
    assert_eq!(sandbox.run(&["explain", "tag.png", "--html", "steps.html"]).status, Some(0));
    let page = std::fs::read_to_string(sandbox.path("steps.html")).unwrap();
    assert!(page.contains("This line reads &lt;script&gt;&amp;") && page.contains("9. Meaning"));
    assert!(!page.contains("<script") && !page.contains("http"));
    let refused = sandbox.run(&["explain", "tag.png", "--html", "tag.png"]);
    assert!(refused.status == Some(2) && refused.stderr.contains("is a picture"), "{refused:?}");
}

#[test]
fn a_worksheet_has_a_key_whose_numbers_are_valid() {
    let sandbox = Sandbox::new();
    let sheet = |name: &str| {
        assert_eq!(sandbox.run(&["explain", "--worksheet", name, "--sheet", "7"]).status, Some(0));
        std::fs::read_to_string(sandbox.path(name)).unwrap()
    };
    let page = sheet("one.html");
    assert_eq!(page, sheet("again.html"));
    let (exercises, key) = page.split_once("Answer key").unwrap();
    let numbers: Vec<&str> =
        key.split("class=\"number\">").skip(1).filter_map(|rest| rest.split('<').next()).collect();
    assert_eq!(numbers.len(), 9);
    assert!(numbers.iter().all(|number| sandbox.run(&["explain", number]).status == Some(0)));
    // Only the two numbers that are to be drawn stand whole among the exercises.
    assert_eq!(numbers.iter().filter(|number| exercises.contains(**number)).count(), 2);
}

#[test]
fn a_digital_link_is_explained_with_its_true_host() {
    let sandbox = Sandbox::new();
    let run = sandbox.run(&["explain", "https://brand.example@other.test/01/08710400045533/10/A7?17=270331"]);
    assert_eq!(run.status, Some(0), "{run:?}");
    for wanted in ["It leads to other.test", "before the @", "(17) Expiry date  2027-03-31", "Grid: 33 × 33"]
    {
        assert!(run.stdout.contains(wanted), "{wanted}: {}", run.stdout);
    }
    let wrong = sandbox.run(&["explain", "https://example.com/01/08710400045534", "--format", "json"]);
    assert_eq!((wrong.status, wrong.json_lines()[0]["readings"][0]["gtin"].as_str()), (Some(1), None));
}

#[test]
fn a_slip_in_a_settings_file_is_named_by_its_line() {
    for (file, text, cause) in [
        ("settings.toml", "beep = false\n\ntheme = 'Light'\n", "line 3: unknown variant `Light`"),
        ("shop-labels.toml", "# mine\nnl.layouts = 5\n", "line 2: invalid type"),
    ] {
        let sandbox = Sandbox::new();
        std::fs::write(sandbox.data_file(file), text).unwrap();
        let run = sandbox.run(&["explain", "8710400045533"]);
        assert!(run.stderr.contains(cause) && !run.stderr.contains("\\x0a"), "{run:?}");
    }
}

#[test]
fn later_pages_are_not_passed_over_in_silence() {
    let sandbox = Sandbox::new();
    for (copies, has_more) in [("1", false), ("2", true)] {
        let sheet = ["--paper", "a4", "--grid", "1x1", "--label-size", "60x40", "--copies", copies];
        sandbox.run(&[["make", "871040004553", "-o", "tea.pdf"].as_slice(), &sheet].concat());
        let run = sandbox.run(&["explain", "tea.pdf"]);
        assert_eq!((run.status, run.stderr.contains("first of 2 pages")), (Some(0), has_more), "{run:?}");
    }
}

#[test]
fn a_video_is_sent_to_scan() {
    let sandbox = Sandbox::new();
    sandbox.write("belt.mp4", "");
    let run = sandbox.run(&["explain", "belt.mp4"]);
    assert!(run.stderr.contains("is a video; `guardbar scan`"), "{run:?}");
}
