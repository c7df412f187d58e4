//! PDF files, drawn and scanned.

use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref};

use super::*;

/// A PDF with one scan on each page. Its size in points is that of its pixels at `dpi`.
fn scanned(pages: &[GrayImage], dpi: f32, turn: i32) -> Vec<u8> {
    let mut pdf = Pdf::new();
    let id = |page: usize, part: i32| Ref::new(3 + 3 * page as i32 + part);
    pdf.catalog(Ref::new(1)).pages(Ref::new(2));
    pdf.pages(Ref::new(2)).kids((0..pages.len()).map(|page| id(page, 0))).count(pages.len() as i32);
    for (index, picture) in pages.iter().enumerate() {
        let [width, height] = [picture.width(), picture.height()].map(|side| side as f32 * 72.0 / dpi);
        let mut page = pdf.page(id(index, 0));
        page.parent(Ref::new(2))
            .media_box(Rect::new(0.0, 0.0, width, height))
            .rotate(turn)
            .contents(id(index, 1));
        page.resources().x_objects().pair(Name(b"Scan"), id(index, 2));
        drop(page);
        let mut content = Content::new();
        content.transform([width, 0.0, 0.0, height, 0.0, 0.0]).x_object(Name(b"Scan"));
        pdf.stream(id(index, 1), &content.finish());
        let mut jpeg = Vec::new();
        picture.write_with_encoder(JpegEncoder::new_with_quality(&mut jpeg, 90)).unwrap();
        let mut image = pdf.image_xobject(id(index, 2), &jpeg);
        image.filter(Filter::DctDecode);
        image.width(picture.width() as i32).height(picture.height() as i32).bits_per_component(8);
        image.color_space().device_gray();
    }
    pdf.finish()
}

fn delivery_note() -> Vec<u8> {
    let blank = GrayImage::from_pixel(40, 30, image::Luma([255]));
    scanned(&[picture(Symbology::Ean13, MILK), blank, picture(Symbology::UpcA, SOUP)], 200.0, 0)
}

fn codes_by_page(run: &Run) -> Vec<(u64, String)> {
    let barcodes = run.json_lines()[0]["barcodes"].as_array().unwrap().clone();
    barcodes
        .iter()
        .map(|code| (code["page"].as_u64().unwrap(), code["text"].as_str().unwrap().into()))
        .collect()
}

#[test]
fn each_code_has_its_page_and_a_scan_keeps_its_own_pixels() {
    let sandbox = pantry();
    sandbox.write("note.pdf", delivery_note());
    let run =
        sandbox.run(&["scan", "--format=jsonl", "note.pdf", "in/tins/soup.png", "--annotate", "marked"]);
    assert_eq!(codes_by_page(&run), [(1, MILK.into()), (3, SOUP.into())], "{run:?}");
    let size = |name| image::image_dimensions(sandbox.path(name)).unwrap();
    assert_eq!(size("marked/note-page3.png"), size("in/tins/soup.png"));
}

#[test]
fn a_turned_page_is_read_as_a_viewer_shows_it() {
    let sandbox = Sandbox::new();
    sandbox.write("turned.pdf", scanned(&[picture(Symbology::Ean13, MILK)], 150.0, 90));
    let lines = sandbox.run(&["scan", "--format=jsonl", "turned.pdf"]).json_lines();
    assert!((lines[0]["barcodes"][0]["angle"].as_f64().unwrap() - 90.0).abs() < 5.0, "{lines:?}");
}

#[test]
fn a_drawn_barcode_is_read_also_from_standard_input() {
    let sandbox = Sandbox::new();
    sandbox.run(&["make", MILK, "--module", "0.15", "-o", "label.pdf"]);
    let stdin = File::open(sandbox.path("label.pdf")).unwrap();
    let run = Run::from(sandbox.command(&["scan", "--format=jsonl", "-"]).stdin(stdin).output().unwrap());
    assert_eq!(codes_by_page(&run), [(1, MILK.into())], "{run:?}");
}

#[test]
fn in_a_folder_a_pdf_is_read_only_when_asked_for_and_is_renamed_once() {
    let sandbox = Sandbox::new();
    sandbox.write("in/note.pdf", delivery_note());
    assert!(sandbox.run(&["scan", "in"]).stderr.contains("0 files: 0 read, 0 no code, 0 failed, 1 skipped"));
    let run = sandbox.run(&["scan", "in", "--include", "pdf,video", "--raw", "--rename", "named"]);
    assert_eq!(run.stdout, format!("{MILK}\n{SOUP}\n"));
    assert_eq!(std::fs::read_dir(sandbox.path("named")).unwrap().count(), 1);
    assert!(std::fs::read(sandbox.path(&format!("named/{MILK}.pdf"))).unwrap() == delivery_note());
    assert!(sandbox.run(&["scan", "in", "-o", "in/note.pdf"]).stderr.contains("is a PDF"));
}

#[test]
fn a_locked_broken_or_oversized_pdf_says_so() {
    let sandbox = Sandbox::new();
    let whole = delivery_note();
    let changed = |old: &[u8], new: &[u8]| {
        let mut bytes = whole.clone();
        let start = bytes.windows(old.len()).position(|window| window == old).unwrap();
        bytes[start..][..new.len()].copy_from_slice(new);
        bytes
    };
    let mut poster = Pdf::new();
    poster.catalog(Ref::new(1)).pages(Ref::new(2));
    poster.pages(Ref::new(2)).kids([Ref::new(3)]).count(1);
    poster.page(Ref::new(3)).parent(Ref::new(2)).media_box(Rect::new(0.0, 0.0, 14_400.0, 14_400.0));
    let stored = |name: &str| {
        std::fs::read(format!("{}/testdata/documents/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
    };
    for (bytes, cause) in [
        (stored("locked.pdf"), "locked with a password"),
        (whole[..whole.len() / 2].to_vec(), "truncated"),
        (b"%PDF-1.7\nno objects\n%%EOF".to_vec(), "damaged"),
        (changed(b"\xff\xd8\xff\xe0", &[0; 700]), "page 1: the PDF file is damaged"),
        (poster.finish(), "508 x 508 cm is too large"),
    ] {
        sandbox.write("bad.pdf", bytes);
        let run = sandbox.run(&["scan", "bad.pdf"]);
        assert!(run.status == Some(2) && run.stderr.contains(cause), "{cause}: {run:?}");
    }
    sandbox.write("no-printing.pdf", stored("restricted.pdf"));
    assert_eq!(sandbox.run(&["scan", "--raw", "no-printing.pdf"]).stdout, format!("{MILK}\n"));
}

#[test]
fn text_in_a_standard_font_that_is_not_embedded_shows_on_the_page() {
    let [catalog, pages, page, content, font] = [1, 2, 3, 4, 5].map(Ref::new);
    let mut pdf = Pdf::new();
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let mut page = pdf.page(page);
    page.parent(pages).media_box(Rect::new(0.0, 0.0, 30.0, 20.0)).contents(content);
    page.resources().fonts().pair(Name(b"F"), font);
    drop(page);
    pdf.type1_font(font).base_font(Name(b"Helvetica"));
    pdf.stream(content, b"BT /F 14 Tf 2 4 Td (871) Tj ET");
    let drawn = guardbar_capture::files::decode(&pdf.finish()).unwrap().into_luma8();
    assert!(drawn.iter().filter(|&&level| level < 50).count() > drawn.len() / 50);
}
