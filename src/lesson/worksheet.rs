//! A printable worksheet with an answer key: find the check digit, decode these bars, draw this number.

use guardbar_codes::ean::{FIRST_DIGIT_PARITY, L_WIDTHS};
use guardbar_codes::meaning::CheckSum;
use guardbar_codes::{Role, Symbol, Symbology, encode};

use super::page::document;
use crate::meaning::bars::bits;

/// GS1 keeps this prefix for examples, so no exercise is a real product's number.
const EXAMPLE_PREFIX: &str = "952";
/// The width of a module on paper, in millimetres: wide enough to count and to colour in.
const MODULE: f32 = 1.8;

/// Sheets are numbered up to here when no number is asked for.
const SHEETS: u64 = 1000;

/// The same `number` gives the same exercises; without one, a sheet is picked at random.
pub fn worksheet_page(number: Option<u64>) -> anyhow::Result<String> {
    let seed = number.unwrap_or_else(|| fastrand::u64(1..SHEETS));
    let mut random = fastrand::Rng::with_seed(seed);
    let mut symbols = |count: usize, symbology: Symbology, prefix: &str, length: usize| {
        let number = |_| {
            prefix.chars().chain(std::iter::repeat_with(|| random.digit(10))).take(length).collect::<String>()
        };
        (0..count).map(number).map(|number| encode(symbology, &number)).collect::<Result<Vec<_>, _>>()
    };
    let sums = symbols(4, Symbology::Ean13, EXAMPLE_PREFIX, 12)?;
    // In-store numbers begin with 2, which makes the hidden digit worth finding.
    let bars = [
        symbols(1, Symbology::Ean8, EXAMPLE_PREFIX, 7)?,
        symbols(1, Symbology::Ean13, EXAMPLE_PREFIX, 12)?,
        symbols(1, Symbology::Ean13, "2", 12)?,
    ]
    .concat();
    let drawings =
        [symbols(1, Symbology::Ean8, EXAMPLE_PREFIX, 7)?, symbols(1, Symbology::Ean13, EXAMPLE_PREFIX, 12)?]
            .concat();

    let list = |symbols: &[Symbol], item: &dyn Fn(&Symbol) -> String| {
        format!(
            "<ol>{}</ol>\n",
            symbols.iter().map(|symbol| format!("<li>{}</li>\n", item(symbol))).collect::<String>()
        )
    };
    let number = |text: &str| format!("<span class=\"number\">{text}</span>");
    let body = [
        "<p>Name: ______________________________</p>\n".into(),
        tables(),
        "<h2>A. Find the check digit</h2>\n<p>Multiply the twelve digits by 1, 3, 1, 3 and so on, and add up. Which digit brings the sum to a multiple of 10?</p>\n".into(),
        list(&sums, &|symbol| number(&format!("{} __", &symbol.text[..12]))),
        "<h2>B. Decode these bars</h2>\n<p>The long bars are guards. Write 1 for each black module and 0 for each white one, and look up each group of seven. With twelve groups, the sets of the first six give one more digit.</p>\n".into(),
        list(&bars, &|symbol| grid(symbol, true)),
        "<h2>C. Draw this number</h2>\n<p>Colour in the modules; the guards are done. Of thirteen digits the first gets no bars, and picks the sets of the next six. Of eight, the first four are L. The right half is always R.</p>\n".into(),
        list(&drawings, &|symbol| format!("{}<br>{}", number(&symbol.text), grid(symbol, false))),
        format!("<div class=\"key\">\n<h1>Answer key</h1>\n<p>Sheet {seed}</p>\n<h2>A. Find the check digit</h2>\n"),
        list(&sums, &|symbol| format!("{}<br>{}", number(&symbol.text), working(&symbol.text))),
        "<h2>B. Decode these bars</h2>\n".into(),
        list(&bars, &|symbol| format!("{} with the sets {}", number(&symbol.text), symbol.parts.iter().filter_map(|part| part.set).collect::<String>())),
        "<h2>C. Draw this number</h2>\n".into(),
        list(&drawings, &|symbol| format!("{}<br>{}", number(&symbol.text), grid(symbol, true))),
        "</div>\n".into(),
    ];
    Ok(document(&format!("Barcodes: worksheet {seed}"), &body.concat()))
}

fn working(number: &str) -> String {
    let digits: Vec<u8> = number.bytes().map(|byte| byte - b'0').collect();
    CheckSum::gs1(&digits[..digits.len() - 1], None).steps().join(". ") + "."
}

fn tables() -> String {
    let row = |name: &str, cells: [String; 10]| {
        format!("<tr><th>{name}</th>{}</tr>\n", cells.map(|cell| format!("<td>{cell}</td>")).concat())
    };
    let rows = [
        row("Digit", std::array::from_fn(|digit| format!("<b>{digit}</b>"))),
        row("L", L_WIDTHS.map(|widths| bits(&widths, false))),
        row("G", L_WIDTHS.map(|[a, b, c, d]| bits(&[d, c, b, a], false))),
        row("R", L_WIDTHS.map(|widths| bits(&widths, true))),
        row("As first digit", FIRST_DIGIT_PARITY.map(super::subject::sets)),
    ];
    format!("<table>\n{}</table>\n", rows.concat())
}

/// A symbol on squared paper, with a box under each digit. Without `filled`, only the guards are inked.
fn grid(symbol: &Symbol, filled: bool) -> String {
    const QUIET: usize = 2;
    let mut shapes = String::new();
    for (first, part) in symbol.placed_parts() {
        let is_guard = part.role == Role::Guard;
        for (module, ink) in (first + QUIET..).zip(part.modules()) {
            let (fill, height) =
                (if ink && (filled || is_guard) { "#000" } else { "none" }, if is_guard { 12 } else { 9 });
            shapes += &format!("<rect x=\"{module}\" width=\"1\" height=\"{height}\" fill=\"{fill}\"/>");
        }
        if !is_guard {
            shapes +=
                &format!("<rect x=\"{}\" y=\"9\" width=\"7\" height=\"5\" fill=\"none\"/>", first + QUIET);
        }
    }
    let width = symbol.modules().len() + 2 * QUIET;
    format!(
        "<svg width=\"{:.1}mm\" style=\"max-width:100%;vertical-align:top\" viewBox=\"0 0 {width} 14.5\" stroke=\"#aab\" stroke-width=\"0.08\" role=\"img\" aria-label=\"Bars\">{shapes}</svg>",
        width as f32 * MODULE
    )
}
