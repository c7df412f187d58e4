//! The catalogue, the label list and the file list, on files that are easy to misread.

use std::fs;
use std::path::Path;
use std::process::Command;

use guardbar_codes::Symbology;

use crate::support::{Run, Sandbox};

const TEA: &str = "8710400045533";

/// A sandbox with a copy of a file from `testdata/tables`.
fn with(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata/tables").join(name);
    sandbox.write(name, fs::read(stored).unwrap());
    sandbox
}

fn make(sandbox: &Sandbox, list: &str) -> Run {
    sandbox.run(&["make", "--list", list, "--paper", "a4", "-o", "labels.pdf"])
}

/// The words on the labels that a list gives, without the digits under the bars.
fn wording(sandbox: &Sandbox, list: &str) -> String {
    let run = make(sandbox, list);
    assert_eq!(run.status, Some(0), "{run:?}");
    let output = Command::new("pdftotext").arg(sandbox.path("labels.pdf")).arg("-").output();
    let text = String::from_utf8(output.expect("this test needs pdftotext").stdout).unwrap();
    let words = text.split_whitespace().filter(|word| !word.bytes().all(|byte| byte.is_ascii_digit()));
    words.collect::<Vec<_>>().join(" ")
}

/// Prints the labels into `page/`, and gives what they scan as.
fn printed_codes(sandbox: &Sandbox, list: &str) -> Vec<String> {
    let run = sandbox.run(&["make", "--list", list, "--paper", "a4", "--dpi", "150", "-o", "page.png"]);
    assert_eq!(run.status, Some(0), "{run:?}");
    let mut codes: Vec<_> =
        sandbox.run(&["scan", "--raw", "page.png"]).stdout.lines().map(String::from).collect();
    codes.sort();
    codes
}

#[test]
fn a_label_list_refuses_the_rows_that_the_catalogue_refuses() {
    let sandbox = with("comma.csv");
    for run in [make(&sandbox, "comma.csv"), sandbox.run(&["catalog", "import", "comma.csv"])] {
        assert_eq!(run.status, Some(2));
        assert!(run.stderr.contains("row 2: \"15\" stands beyond"), "{run:?}");
        assert!(run.stderr.contains("row 3: the price \"#DIV/0!\""), "{run:?}");
    }
    assert!(!sandbox.path("labels.pdf").exists());
}

#[test]
fn a_decimal_and_a_header_in_dutch_are_no_part_of_a_code() {
    for list in ["float.csv", "header.csv"] {
        assert_eq!(printed_codes(&with(list), list), [TEA], "{list}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs poppler")]
fn a_label_has_the_price_that_the_cell_shows_and_whole_letters() {
    let prices = wording(&with("price.xlsx"), "price.xlsx");
    assert!(prices.split(' ').any(|word| word == "1.39"), "{prices}");
    assert_eq!(wording(&with("nfd.csv"), "nfd.csv"), "Müsli");
}

#[test]
#[cfg_attr(windows, ignore = "needs poppler")]
fn a_shops_own_number_is_the_same_on_the_label_and_in_the_catalogue() {
    let sandbox = with("own-number.csv");
    assert_eq!(printed_codes(&sandbox, "own-number.csv"), ["2000000000015"]);
    assert_eq!(wording(&sandbox, "own-number.csv"), "Honey 6,50");
    assert_eq!(sandbox.run(&["catalog", "import", "own-number.csv"]).status, Some(0));
    assert_eq!(sandbox.run(&["catalog", "export"]).stdout, "2000000000015\tHoney\t6.50\n");
}

#[cfg(feature = "desktop")]
#[test]
fn every_label_scans_with_the_name_and_price_of_its_row() {
    let codes = [
        "200000000001",
        "36000291452",
        "9638507",
        "4011.0",
        "ISBN 0-306-40615-2",
        "(01)08710400045533",
        "A-7",
    ];
    for code in codes {
        let sandbox = Sandbox::new();
        sandbox.write("goods.csv", format!("code;name;price\n{code};Honey;6,50\n"));
        let label = sandbox.path("bag/label.png");
        let size = ["--grid", "1x1", "--label-size", "80x50", "--dpi", "150"];
        sandbox.run(&[&["make", "--list", "goods.csv", "-o", label.to_str().unwrap()], &size[..]].concat());
        sandbox.run(&["catalog", "import", "goods.csv"]);
        sandbox.run(&["watch", "--replay", "bag", "--save", "--count", "1"]);
        let list = sandbox.run(&["history", "--totals", "--region", "none"]).stdout;
        assert!(list.contains("\tHoney\t1\t6.50\t"), "{code}: {list}");
    }
}

/// The shell's limit on a process's data stands in for a machine with little memory.
#[cfg(target_os = "linux")]
#[test]
fn a_stray_cell_far_away_costs_no_memory() {
    for name in ["stray-z.ods", "stray-corner.ods", "stray-corner.xls"] {
        let sandbox = with(name);
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -d 100000; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_guardbar")]);
        shell.current_dir(sandbox.path(".")).env("GUARDBAR_DATA_DIR", sandbox.data_file(""));
        let run = Run::from(shell.args(["catalog", "import", name]).output().unwrap());
        assert_eq!(run.status, Some(0), "{name}: {run:?}");
        assert_eq!(sandbox.run(&["catalog", "export"]).stdout, format!("{TEA}\tGreen tea\t1.15\n"));
    }
}

#[test]
fn a_file_list_in_utf16_names_its_file_alone() {
    let sandbox = with("paths-utf16.txt");
    sandbox.barcode("a.png", Symbology::Ean13, TEA);
    sandbox.barcode("other.png", Symbology::Ean8, "96385074");
    let run = sandbox.run(&["scan", "--files-from", "paths-utf16.txt"]);
    assert_eq!((run.status, run.stdout), (Some(0), format!("a.png\tEAN-13\t{TEA}\n")));
}

#[test]
fn a_number_with_a_decimal_is_explained_as_itself() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&["explain", "8710400045533.0"]).stdout, sandbox.run(&["explain", TEA]).stdout);
    assert!(sandbox.run(&["explain", "8.71E+12"]).stderr.contains("rounded by a spreadsheet"));
}
