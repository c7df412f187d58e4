//! `guardbar make`. Other programs render and read our files.

use std::fs::File;
use std::io::BufReader;
use std::process::Command;

use crate::support::{Run, Sandbox};

/// The symbology, what is typed, and what a scanner reports.
const SAMPLES: [(&str, &str, &str); 11] = [
    ("ean13", "871040004553", "8710400045533"),
    ("ean8", "9638507", "96385074"),
    ("upca", "03600029145", "036000291452"),
    ("upce", "425261", "04252614"),
    ("code128", "Shelf <7> & 123456", "Shelf <7> & 123456"),
    ("code128", "(01)08710400045533(17)270331", "010871040004553317270331"),
    ("code39", "PART-42 $", "PART-42 $"),
    ("code93", "Mixed Case 93", "Mixed Case 93"),
    ("itf", "1540014128876", "15400141288763"),
    ("itf", "00123456", "00123456"),
    ("codabar", "A40156-7B", "A40156-7B"),
];

/// Each format, with the command that turns it into `code.png`.
const RENDERINGS: [(&str, Option<&str>); 3] = [
    ("code.png", None),
    ("code.svg", Some("rsvg-convert -d 300 -p 300 -o code.png code.svg")),
    ("code.pdf", Some("pdftoppm -r 300 -png -singlefile code.pdf code")),
];

fn make(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    let run = sandbox.run(&[&["make"], arguments].concat());
    assert_eq!((run.status, run.stdout.as_str()), (Some(0), ""), "{run:?}");
    run
}

/// What another program prints.
fn tool(sandbox: &Sandbox, line: &str) -> String {
    let (program, arguments) = line.split_once(' ').unwrap();
    let output = Command::new(program).args(arguments.split(' ')).current_dir(sandbox.path(".")).output();
    let output = output.unwrap_or_else(|_| panic!("this test needs {program}; scripts/test installs it"));
    assert!(output.status.success(), "{line}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn zbar(sandbox: &Sandbox, file: &str) -> String {
    tool(sandbox, &format!("zbarimg -q --raw -Supca.enable -Supce.enable {file}"))
}

#[test]
fn guardbar_reads_every_symbology_that_it_makes() {
    let sandbox = Sandbox::new();
    for (symbology, typed, read) in SAMPLES {
        make(&sandbox, &[typed, "--symbology", symbology, "-o", "code.png"]);
        assert_eq!(sandbox.run(&["scan", "--raw", "code.png"]).stdout, format!("{read}\n"));
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zbar, librsvg and poppler")]
fn zbar_reads_every_symbology_in_every_format() {
    let sandbox = Sandbox::new();
    for (file, render) in RENDERINGS {
        for (symbology, typed, read) in SAMPLES {
            make(&sandbox, &[typed, "--symbology", symbology, "-o", file]);
            if let Some(line) = render {
                tool(&sandbox, line);
            }
            assert_eq!(zbar(&sandbox, "code.png"), format!("{read}\n"), "{file}");
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs zbar, librsvg and poppler")]
fn zbar_reads_a_qr_code_in_every_format() {
    let sandbox = Sandbox::new();
    for (file, render) in RENDERINGS {
        for (typed, read) in [
            ("https://example.com/01/08710400045533/10/A7", "https://example.com/01/08710400045533/10/A7"),
            ("Çay 茶\nWIFI:S:x;;", "Çay 茶\nWIFI:S:x;;"),
            ("(01)08710400045533(10)50%OFF(17)270331", "01087104000455331050%OFF\x1d17270331"),
        ] {
            make(&sandbox, &[typed, "--symbology", "qr", "--caption", "Tea", "-o", file]);
            if let Some(line) = render {
                tool(&sandbox, line);
            }
            assert_eq!(zbar(&sandbox, "code.png"), format!("{read}\n"), "{file}");
        }
    }
}

#[test]
fn every_format_has_the_true_width() {
    let sandbox = Sandbox::new();
    for file in ["code.svg", "code.png", "code.pdf"] {
        make(&sandbox, &["8710400045533", "-o", file]);
    }
    assert!(sandbox.read("code.svg").contains(r#"width="37.29mm""#));
    assert!(
        String::from_utf8_lossy(&std::fs::read(sandbox.path("code.pdf")).unwrap())
            .contains("/MediaBox [0 0 105.70")
    );
    let png =
        png::Decoder::new(BufReader::new(File::open(sandbox.path("code.png")).unwrap())).read_info().unwrap();
    let millimetres = 1000.0 * f64::from(png.info().width) / f64::from(png.info().pixel_dims.unwrap().xppu);
    assert!((millimetres - 37.29).abs() < 0.01);
    let picture = image::open(sandbox.path("code.png")).unwrap().into_luma8();
    assert!(
        (0..picture.width()).all(|x| matches!(picture.get_pixel(x, 100).0, [0 | 255])),
        "a bar has a grey edge"
    );
}

#[test]
fn a_refusal_names_the_cause_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("kept.svg", "old");
    for (arguments, complaint) in [
        (&["8710400045534"][..], "should be 3"),
        (&["abc", "--symbology", "code39"], "cannot hold 'a'"),
        (&["12A45", "--symbology", "itf"], "cannot hold 'A'"),
        (&["1001", "--caption", "\u{40000}"], "--font"),
        (&["1001", "--module", "NaN"], "from 0.1 to 3"),
        (&["1001", "--paper", "a4", "--copies", "22"], "save as .pdf"),
        (&["1001", "--grid", "9x9", "--label-size", "50x50"], "do not fit"),
        (&[&"A".repeat(121), "--symbology", "code39"], "at most 120"),
        (&[&"a".repeat(2400), "--symbology", "qr"], "about 2331 bytes"),
        (&["1", "--symbology", "databar"], "read but not drawn"),
        (&["(10)A7"], "needs (01)"),
        (&["(01)08710400045533(37)2", "--symbology", "datamatrix"], "cannot go with"),
        (&["https://example.com/01/08710400045534", "--symbology", "qr"], "should be 3"),
    ] {
        let run = sandbox.run(&[&["make", "-o", "kept.svg"], arguments].concat());
        assert!(run.status == Some(2) && run.stderr.contains(complaint), "{run:?}");
        assert_eq!(sandbox.read("kept.svg"), "old");
    }
    make(&sandbox, &["(10)A7", "--partial", "-o", "kept.svg"]);
    assert!(sandbox.run(&["make", "1001", "-o", "code.jpg"]).stderr.contains(".svg, .png or .pdf"));
}

#[test]
fn markup_in_a_text_stays_text() {
    let sandbox = Sandbox::new();
    make(&sandbox, &["</title><script>", "--caption", "\"><b>", "-o", "code.svg"]);
    assert!(!sandbox.read("code.svg").contains("<script") && !sandbox.read("code.svg").contains("<b>"));
}

#[test]
#[cfg_attr(windows, ignore = "needs zbar and poppler")]
fn a_list_becomes_sheets_whose_codes_and_captions_can_be_read() {
    let sandbox = Sandbox::new();
    sandbox
        .write("goods.csv", "\u{feff}Barkod;Ürün adı\r\n200000000001;Işıl çiğ köfte\r\n96385074;Мёд 90₺\r\n");
    for (paper, size) in [("a4", "(A4)"), ("letter", "(letter)")] {
        let run =
            make(&sandbox, &["--list", "goods.csv", "--paper", paper, "--copies", "16", "-o", "labels.pdf"]);
        assert!(run.stderr.contains("32 labels on 2 pages"));
        let facts = tool(&sandbox, "pdfinfo labels.pdf");
        assert!(facts.contains(size), "{facts}");
        assert_eq!(tool(&sandbox, "pdftotext labels.pdf -").matches("Işıl çiğ köfte").count(), 16);
        tool(&sandbox, "pdftoppm -r 200 -gray -singlefile labels.pdf page");
        let codes = zbar(&sandbox, "page.pgm");
        assert!(codes.contains("2000000000015") && codes.contains("96385074"), "{codes}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs poppler")]
fn a_caption_in_another_script_needs_no_font_file_and_stays_text_in_a_pdf() {
    let sandbox = Sandbox::new();
    make(&sandbox, &["96385074", "--caption", "绿茶", "-o", "tea.pdf"]);
    assert!(tool(&sandbox, "pdftotext tea.pdf -").contains("绿茶"));
}

#[test]
fn a_upce_that_a_plain_scan_passes_over_comes_with_a_caution() {
    let sandbox = Sandbox::new();
    for (number, is_read) in [("0234567", true), ("1234567", false)] {
        let made = sandbox.run(&["make", number, "--symbology", "upce", "-o", "short.png"]);
        assert_eq!(made.stderr.contains("begins with 1"), !is_read, "{made:?}");
        assert_eq!(sandbox.run(&["scan", "short.png"]).status == Some(0), is_read);
    }
}

#[test]
fn a_flag_of_another_symbology_is_pointed_out() {
    let sandbox = Sandbox::new();
    for (symbology, is_idle) in [("datamatrix", true), ("qr", false)] {
        let run = make(&sandbox, &["tea", "-s", symbology, "--qr-level", "H", "-o", "code.svg"]);
        assert_eq!(run.stderr.contains("--qr-level is only for QR Code"), is_idle, "{run:?}");
    }
}
