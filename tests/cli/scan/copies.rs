//! `--annotate` and `--rename`.

use std::fs;

use super::*;

fn names_in(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(folder)).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn annotated_copies_mirror_the_folder_and_are_not_scanned_themselves() {
    let sandbox = pantry();
    for _ in 0..2 {
        assert!(sandbox.run(&["scan", "in", "--annotate", "in/z"]).stderr.starts_with("3 files"));
    }
    assert_eq!(names_in(&sandbox, "in/z"), ["milk.jpg", "tins", "wall.png"]);
    let copy = image::open(sandbox.path("in/z/tins/soup.png")).unwrap().into_rgb8();
    let is_green = |x, y| copy[(x, y)][1].saturating_sub(copy[(x, y)][0]) > 100;
    assert!((55..65).any(|x| is_green(x, 120)) && !is_green(200, 120));
    assert_eq!(sandbox.run(&["scan", "in", "--annotate", "in"]).status, Some(2));
}

#[test]
fn renaming_does_what_its_dry_run_says_and_replaces_nothing() {
    let sandbox = pantry();
    two_codes().save(sandbox.path("in/both.png")).unwrap();
    sandbox.write(&format!("out/{MILK}.jpg"), "mine");
    let original = fs::read(sandbox.path("in/milk.jpg")).unwrap();

    let plan = sandbox.run(&["scan", "in", "--rename", "out", "--dry-run"]).stdout;
    let planned: Vec<_> =
        plan.lines().map(|line| line.split_once('\t').unwrap().1["out/".len()..].to_owned()).collect();
    let expected =
        [format!("{MILK}.png"), format!("{SOUP}.png"), format!("{MILK}-2.jpg"), format!("{SOUP}-2.png")];
    assert_eq!((&planned[..], names_in(&sandbox, "out").len()), (&expected[..], 1));

    for _ in 0..2 {
        assert_eq!(sandbox.run(&["scan", "in", "--rename", "out"]).status, Some(0));
    }
    let names = names_in(&sandbox, "out");
    assert!(names.len() == 5 && planned.iter().all(|name| names.contains(name)), "{names:?}");
    assert_eq!(sandbox.read(&format!("out/{MILK}.jpg")), "mine");
    for kept in [format!("out/{MILK}-2.jpg"), "in/milk.jpg".into()] {
        assert_eq!(fs::read(sandbox.path(&kept)).unwrap(), original);
    }
}

#[test]
fn no_text_leads_out_of_the_folder() {
    let sandbox = Sandbox::new();
    for (index, text) in ["..", "../up", "/top"].into_iter().enumerate() {
        sandbox.barcode(&format!("in/{index}.png"), Symbology::Code128, text);
    }
    sandbox.run(&["scan", "in", "--rename", "out", "--template", "{text}/{symbology} {name}"]);
    assert_eq!(names_in(&sandbox, "."), ["in", "out"]);
    assert_eq!(names_in(&sandbox, "out"), ["_", "_.._up", "_top"]);
    assert_eq!(names_in(&sandbox, "out/_top"), ["code128 2.png"]);
}

#[cfg(unix)]
#[test]
fn a_link_in_the_folder_is_not_followed_out() {
    let sandbox = pantry();
    std::os::unix::fs::symlink("../in", sandbox.path(&format!("out/{MILK}"))).unwrap();
    let run = sandbox.run(&["scan", "in/milk.jpg", "--rename", "out", "--template", "{text}/new"]);
    assert!(run.status == Some(2) && !sandbox.path("in/new.jpg").exists(), "{run:?}");
}

#[test]
fn a_photo_is_named_by_its_2d_code_only_if_it_has_no_linear_one() {
    let sandbox = pack("RECIPE");
    assert_eq!(sandbox.run(&["scan", "in", "--rename", "out"]).stdout.lines().count(), 3);
    assert_eq!(std::fs::read_dir(sandbox.path("out")).unwrap().count(), 2);
    assert!(sandbox.path(&format!("out/{MILK}.png")).exists() && sandbox.path("out/RECIPE.png").exists());
}

#[test]
fn a_2d_code_is_outlined_in_a_copy_and_stays_text_in_the_report() {
    let sandbox = pack("<b>A&B</b>");
    let run =
        sandbox.run(&["scan", "in/pack.png", "--format=jsonl", "--annotate", "out", "--report", "r.html"]);
    assert!(sandbox.read("r.html").contains("<code>&lt;b&gt;A&amp;B&lt;/b&gt;</code> <small>QR Code"));
    let copy = image::open(sandbox.path("out/pack.png")).unwrap().into_rgb8();
    let barcodes = run.json_lines()[0]["barcodes"].as_array().unwrap().clone();
    let square = barcodes.iter().find(|barcode| barcode["symbology"] == "QR Code").unwrap();
    let [.., right, left]: [(u32, u32); 4] = serde_json::from_value(square["corners"].clone()).unwrap();
    assert!([right, left].iter().all(|&corner| copy[corner][1].saturating_sub(copy[corner][0]) > 100));
}

#[test]
fn a_file_is_no_folder_for_copies() {
    let sandbox = pantry();
    for flags in [&["--annotate"][..], &["--rename"], &["--dry-run", "--rename"]] {
        let run = sandbox.run(&[&["scan"], flags, &["in/milk.jpg", "in/wall.png"]].concat());
        assert!(run.status == Some(2) && run.stderr.contains("is a file; name a folder"), "{run:?}");
    }
}
