//! CSV, XLSX and the report.

use calamine::{Data, Reader};

use super::*;

#[test]
fn csv_has_a_row_for_each_code_or_miss_and_no_formula() {
    let sandbox = pantry();
    sandbox.barcode("in/x.png", Symbology::Code128, "=SUM(A1,\"2\")");
    let run = sandbox.run(&["scan", "--format", "csv", "in"]);
    let mut reader = csv::Reader::from_reader(run.stdout.as_bytes());
    let rows: Vec<std::collections::HashMap<String, String>> =
        reader.deserialize().map(Result::unwrap).collect();
    let cells: Vec<_> = rows.iter().map(|row| [row["text"].as_str(), row["status"].as_str()]).collect();
    assert_eq!(cells, [[MILK, "read"], [SOUP, "read"], ["", "no code"], ["'=SUM(A1,\"2\")", "read"]]);
}

#[test]
fn xlsx_keeps_a_code_as_text_with_its_leading_zero() {
    let sandbox = pantry();
    assert_eq!(sandbox.run(&["scan", "in", "-o", "codes.xlsx"]).status, Some(0));
    let mut workbook = calamine::open_workbook_auto(sandbox.path("codes.xlsx")).unwrap();
    let sheet = workbook.worksheet_range_at(0).unwrap().unwrap();
    assert_eq!((sheet.height(), &sheet[(2, 2)]), (4, &Data::String(SOUP.into())));
    assert!(!sandbox.path("codes.xlsx.partial").exists());
}

#[test]
fn a_codes_control_characters_are_spelled_out() {
    let sandbox = Sandbox::new();
    sandbox.barcode("a.png", Symbology::Code128, "A\x1b[2J\x07");
    for form in ["--format=text", "--format=csv", "--raw"] {
        assert!(sandbox.run(&["scan", form, "a.png"]).stdout.contains(r"A\x1b[2J\x07"), "{form}");
    }
    let run = sandbox.run(&["scan", "--format=jsonl", "a.png"]);
    assert_eq!(run.json_lines()[0]["barcodes"][0]["text"], "A\x1b[2J\x07");
}

#[test]
fn the_report_is_self_contained_and_has_the_misses_first() {
    let sandbox = pantry();
    sandbox.barcode("in/x.png", Symbology::Code128, "<script>");
    sandbox.write("in/zero.jpg", "");
    sandbox.run(&["scan", "in", "--report", "report.html"]);
    let page = sandbox.read("report.html");
    let places =
        ["wall.png", "zero.jpg", "milk.jpg", "&lt;script&gt;"].map(|text| page.find(text).expect(text));
    assert!(places.is_sorted() && !page.contains("<script"));
    assert_eq!((page.matches("src=").count(), page.matches("src=\"data:image/jpeg").count()), (4, 4));
}

#[test]
fn results_never_replace_a_picture() {
    let sandbox = pantry();
    for flag in ["--output", "--report"] {
        let run = sandbox.run(&["scan", flag, "in/milk.jpg", "in/wall.png"]);
        assert!(run.status == Some(2) && run.stderr.contains("is a picture"), "{run:?}");
    }
    assert_eq!(sandbox.run(&["scan", "in/milk.jpg"]).status, Some(0));
}

#[test]
fn the_report_shows_a_miss_large_and_its_bars_close_under_a_short_path() {
    use base64::prelude::{BASE64_STANDARD, Engine};
    let sandbox = Sandbox::new();
    let mut torn = picture(Symbology::Ean13, MILK);
    imageops::replace(&mut torn, &GrayImage::from_pixel(24, 240, image::Luma([20])), 130, 0);
    let mut photo = GrayImage::from_pixel(2000, 1000, torn[(0, 0)]);
    imageops::replace(&mut photo, &torn, 900, 400);
    photo.save(sandbox.path("in/shelf/torn.png")).unwrap();
    sandbox.run(&["scan", sandbox.path("in").to_str().unwrap(), "--report", "report.html"]);
    let page = sandbox.read("report.html").replace('\\', "/");
    let jpegs =
        page.split("base64,").skip(1).map(|rest| BASE64_STANDARD.decode(rest.split('"').next().unwrap()));
    let widths: Vec<_> = jpegs.map(|jpeg| image::load_from_memory(&jpeg.unwrap()).unwrap().width()).collect();
    assert!(matches!(widths[..], [200..=900, 1600]), "{widths:?}");
    assert!(page.contains(">shelf/torn.png</p>"));
}
