//! Names and paths as Windows has them. All but the wildcards hold on every system.

use std::path::MAIN_SEPARATOR_STR as SEPARATOR;

use super::*;

#[test]
fn names_in_any_script_go_through_with_the_systems_separator() {
    let sandbox = Sandbox::new();
    sandbox.barcode("Küche/日本 茶.png", Symbology::Ean13, MILK);
    let (photo, results) =
        (["Küche", "日本 茶.png"].join(SEPARATOR), ["Küche", "έξοδος.csv"].join(SEPARATOR));
    for input in [photo.as_str(), "Küche", &format!("Küche{SEPARATOR}")] {
        assert_eq!(sandbox.run(&["scan", input]).stdout, format!("{photo}\tEAN-13\t{MILK}\n"));
    }
    let run =
        sandbox.run(&["scan", &photo, "-o", &results, "--rename", "Копии", "--template", r"{text}\{name}"]);
    assert_eq!(run.status, Some(0), "{run:?}");
    assert!(sandbox.read(&results).contains(&photo));
    assert!(sandbox.path(&format!("Копии/{MILK}/日本 茶.png")).is_file());
}

#[test]
fn a_code_that_is_the_name_of_a_device_gets_a_real_file() {
    let sandbox = Sandbox::new();
    let devices = ["CON", "nul", "COM1", "aux.txt"];
    for (index, device) in devices.iter().enumerate() {
        sandbox.barcode(&format!("in/{index}.png"), Symbology::Code128, device);
    }
    let run = sandbox.run(&["scan", "in", "--rename", "out", "--template", "{text}/{text}"]);
    assert_eq!(run.status, Some(0), "{run:?}");
    for device in devices {
        assert!(sandbox.path(&format!("out/_{device}/_{device}.png")).is_file(), "{device}");
    }
}

#[cfg(windows)]
#[test]
fn wildcards_are_expanded_in_paths() {
    let sandbox = pantry();
    let run = sandbox.run(&["scan", r"in\*.JPG", r"*\t???\*", "--format", "jsonl"]);
    assert_eq!(files(&run), ["in/milk.jpg", "in/tins/soup.png"]);
    let run = sandbox.run(&["scan", "*.gif"]);
    assert!(run.status == Some(2) && run.stderr.contains("*.gif"), "{run:?}");
}

#[cfg(windows)]
#[test]
fn results_that_a_spreadsheet_holds_open_are_kept_until_it_lets_go() {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_SHARE_READ: u32 = 1;
    let sandbox = pantry();
    sandbox.write("codes.csv", "old");
    let held =
        File::options().read(true).share_mode(FILE_SHARE_READ).open(sandbox.path("codes.csv")).unwrap();
    let run = sandbox.run(&["scan", "in", "-o", "codes.csv"]);
    assert!(run.status == Some(2) && run.stderr.contains("another program has it open"), "{run:?}");
    assert_eq!(sandbox.read("codes.csv"), "old");
    drop(held);
    assert_eq!(sandbox.run(&["scan", "in", "-o", "codes.csv"]).status, Some(0));
    assert!(sandbox.read("codes.csv").contains(MILK));
}
