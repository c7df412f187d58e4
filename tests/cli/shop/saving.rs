//! `watch --save`, on replayed pictures.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Stdio};
use std::time::Duration;

use guardbar_codes::{Symbology, encode};
use guardbar_vision::simulate::Scene;
use image::{GrayImage, Luma};

use crate::support::Sandbox;

const A: &str = "8710400045533";
const B: &str = "8699760610127";
const SIZE: (u32, u32) = (400, 240);
const WATCH: &[&str] = &["watch", "--replay", "bag", "--save", "--raw"];

/// A bag of `count` different products, a photo each.
fn bag(count: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    for index in 0..count {
        let number = format!("871{:09}", (index + 1) * 48_271_369);
        sandbox.barcode(&format!("bag/{index:02}.png"), Symbology::Ean13, &number);
    }
    sandbox
}

/// A GS1-128 with these fields.
fn label(sandbox: &Sandbox, name: &str, fields: &str) {
    let run = sandbox.run(&["make", fields, "-o", sandbox.path(name).to_str().unwrap()]);
    assert_eq!(run.status, Some(0), "{run:?}");
}

fn start(sandbox: &Sandbox) -> Child {
    sandbox.command(WATCH).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_shaking_hand_counts_each_showing_once() {
    /// One second of video.
    const FRAMES: usize = 30;
    let sandbox = Sandbox::new();
    let mut random = fastrand::Rng::with_seed(1);
    let showings = [Some(A), None, Some(A), Some(B), None];
    for (index, text) in showings.into_iter().flat_map(|text| [text; FRAMES]).enumerate() {
        let frame = text.map_or(GrayImage::from_pixel(SIZE.0, SIZE.1, Luma([120])), |text| {
            let scene =
                Scene { size: SIZE, angle: 4.0 * random.f32() - 2.0, blur: random.f32(), ..Scene::default() };
            scene.render(&encode(Symbology::Ean13, text).unwrap())
        });
        frame.save(sandbox.path(&format!("bag/{index:03}.png"))).unwrap();
    }
    assert_eq!(sandbox.run(WATCH).status, Some(0));
    let list = sandbox.run(&["history", "--totals", "--format", "jsonl"]).json_lines();
    let counts: Vec<_> = list.iter().map(|row| (row["code"].as_str(), row["count"].as_u64())).collect();
    assert_eq!(counts, [(Some(A), Some(2)), (Some(B), Some(1))]);
}

#[test]
fn every_announced_scan_survives_a_kill() {
    let sandbox = bag(12);
    let mut random = fastrand::Rng::with_seed(1);
    let mut history = String::new();
    for lines_before_kill in [0, 0, 1, 1, 2, 3, 5, 8] {
        let mut child = start(&sandbox);
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let mut announced = String::new();
        for _ in 0..lines_before_kill {
            assert_ne!(output.read_line(&mut announced).unwrap(), 0);
        }
        // The pause only varies where the kill lands; the test holds wherever that is.
        std::thread::sleep(Duration::from_micros(random.u64(..30_000)));
        child.kill().unwrap();
        child.wait().unwrap();
        output.read_to_string(&mut announced).unwrap();

        let run = sandbox.run(&["history", "--raw"]);
        assert_ne!(run.status, Some(2), "{run:?}");
        assert!(run.stdout.starts_with(&(history + &announced)), "{announced:?} is not all in {run:?}");
        history = run.stdout;
    }
}

#[test]
fn several_programs_can_start_a_database_and_save_at_once() {
    const PRODUCTS: usize = 6;
    let sandbox = bag(PRODUCTS);
    for child in [(); 3].map(|()| start(&sandbox)) {
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    let list = sandbox.run(&["history", "--totals", "--format", "jsonl"]).json_lines();
    assert_eq!(list.iter().map(|row| row["count"].as_u64()).collect::<Vec<_>>(), [Some(3); PRODUCTS]);
}

#[test]
fn taking_off_a_list_that_is_not_there_is_pointed_out() {
    let sandbox = bag(1);
    let run = sandbox.run(&["watch", "--replay", "bag", "--take-off", "--list", "Pantri"]);
    assert!(run.stderr.contains("there is no list"), "{run:?}");
    assert_eq!(sandbox.run(&["history", "--lists"]).stdout, "");
}

#[test]
fn taking_off_lowers_a_count_and_says_what_was_not_there() {
    let sandbox = bag(2);
    sandbox.barcode("one/00.png", Symbology::Ean13, "871048271369");
    assert_eq!(sandbox.run(&["watch", "--replay", "one", "--save"]).status, Some(0));
    let run = sandbox.run(&["watch", "--replay", "bag", "--take-off"]);
    assert_eq!(run.stderr.matches("is not on Shopping").count(), 1, "{run:?}");
    assert_eq!(sandbox.run(&["history", "--totals"]).status, Some(1));
    let scans = sandbox.run(&["history", "--format", "jsonl"]).json_lines();
    assert_eq!(Vec::from_iter(scans.iter().map(|scan| scan["taken_off"] == true)), [false, true, false]);
}

#[test]
fn an_exported_list_can_be_imported_and_changes_no_price() {
    let sandbox = Sandbox::new();
    sandbox.write("prices.csv", format!("code,name,price\n{A},Ham,10.00\n{B},Drops,2.00\nBOX-7,Box,1.00\n"));
    label(&sandbox, "bag/0.png", &format!("(01)0{A}(3103)001250"));
    sandbox.barcode("bag/1.png", Symbology::Ean13, B);
    sandbox.barcode("bag/2.png", Symbology::Code128, "BOX-7");
    sandbox.run(&["catalog", "import", "prices.csv"]);
    sandbox.run(WATCH);
    let totals = sandbox.run(&["history", "--totals", "--format", "csv"]);
    assert!(totals.stderr.contains("Total 15.50") && totals.stdout.contains(",1250 g\n"), "{totals:?}");
    sandbox.write("list.csv", totals.stdout.replace("Box,1,1.00", "Crate,1,3.00"));
    let import = sandbox.run(&["catalog", "import", "list.csv"]);
    assert_eq!(import.status, Some(0), "{import:?}");
    assert_eq!(
        sandbox.run(&["catalog", "export", "--format", "csv"]).stdout,
        format!("code,name,price\n{B},Drops,2.00\n{A},Ham,10.00\nBOX-7,Crate,3.00\n")
    );
}

#[test]
fn a_list_shows_the_code_of_a_pack_that_is_still_on_it() {
    let sandbox = Sandbox::new();
    for (name, batch) in [("bag/0.png", "OLD"), ("bag/1.png", "NEW"), ("gone/0.png", "OLD")] {
        label(&sandbox, name, &format!("(01)0{A}(10){batch}"));
    }
    sandbox.run(WATCH);
    sandbox.run(&["watch", "--replay", "gone", "--take-off"]);
    let list = sandbox.run(&["history", "--totals", "--format", "jsonl"]).json_lines();
    assert_eq!(list[0]["code"], format!("010{A}10NEW"));
}

#[test]
#[cfg(unix)]
fn ctrl_c_ends_it_properly() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["watch", "--demo", "--timeout", "60"]);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(130));
}
