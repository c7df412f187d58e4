//! A printable worksheet with an answer key: find the check digit, decode these bars, draw this number.

use guardbar_codes::ean::{FIRST_DIGIT_PARITY, L_WIDTHS};
use guardbar_codes::meaning::CheckSum;
use guardbar_codes::{Role, Symbol, Symbology, encode};

use super::bars::rows;
use super::page::{document, element};
use super::sentence::Sentence;
use super::words;
use crate::explain::bars::bits;

/// GS1 keeps this prefix for examples, so no exercise is a real product's number.
const EXAMPLE_PREFIX: &str = "952";
/// The width of a module on paper, in millimetres: wide enough to count and to colour in.
const MODULE: f32 = 1.6;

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
    // A section is never split over pages, so each exercise that needs the table has its own.
    let section = |title: Sentence, told: &[Sentence], rest: String| {
        let told: String = told.iter().map(|sentence| element("p", sentence)).collect();
        format!("<section>\n{}{told}{rest}</section>\n", element("h2", title))
    };
    let drawn = |filled: bool| {
        list(&drawings, &|symbol| format!("{}<br>{}", number(&symbol.text), grid(symbol, filled)))
    };
    let rows = |symbol: &Symbol| {
        words::sheet_rows_used(symbol.parts.iter().filter_map(|part| part.set).collect::<String>())
    };
    let body = [
        element("p", format!("{} {}", words::sheet_name(), "_".repeat(30))),
        section(
            words::sheet_sums_title(),
            &[words::sheet_sums()],
            list(&sums, &|symbol| format!("{} <span class=\"box\"></span>", number(&symbol.text[..12]))),
        ),
        section(
            words::sheet_reading_title(),
            &[words::sheet_reading(), words::sheet_reading_hidden()],
            table() + &list(&bars, &|symbol| grid(symbol, true)),
        ),
        section(
            words::sheet_drawing_title(),
            &[words::sheet_drawing(), words::sheet_drawing_hidden()],
            table() + &drawn(false),
        ),
        format!("<div class=\"key\">\n{}", element("h1", words::sheet_key_title(seed))),
        section(
            words::sheet_sums_title(),
            &[],
            list(&sums, &|symbol| format!("{}<br>{}", number(&symbol.text), working(&symbol.text))),
        ),
        section(
            words::sheet_reading_title(),
            &[],
            list(&bars, &|symbol| format!("{} {}", number(&symbol.text), rows(symbol))),
        ),
        section(words::sheet_drawing_title(), &[], drawn(true)),
        "</div>\n".into(),
    ];
    Ok(document(words::sheet_title(seed), &body.concat()))
}

fn working(number: &str) -> String {
    let digits: Vec<u8> = number.bytes().map(|byte| byte - b'0').collect();
    CheckSum::gs1(&digits[..digits.len() - 1], None).steps().join(". ") + "."
}

fn table() -> String {
    let row = |name: &str, cells: [String; 10]| {
        format!("<tr><th>{name}</th>{}</tr>\n", cells.map(|cell| format!("<td>{cell}</td>")).concat())
    };
    let lines = [
        row(&words::sheet_digit().to_string(), std::array::from_fn(|digit| format!("<b>{digit}</b>"))),
        row("L", L_WIDTHS.map(|widths| bits(&widths, false))),
        row("G", L_WIDTHS.map(|[a, b, c, d]| bits(&[d, c, b, a], false))),
        row("R", L_WIDTHS.map(|widths| bits(&widths, true))),
        row(&words::sheet_first_digit().to_string(), FIRST_DIGIT_PARITY.map(rows)),
    ];
    format!("<table>\n{}</table>\n", lines.concat())
}

/// A symbol on squared paper, with a box under each digit. Without `filled`, only the guards are inked.
fn grid(symbol: &Symbol, filled: bool) -> String {
    /// The modules before the first bar: room for the box of the digit that has no bars.
    const QUIET: usize = 9;
    let mut shapes = String::new();
    if symbol.symbology == Symbology::Ean13 {
        shapes += "<rect class=\"hidden\" x=\"0.5\" y=\"9\" width=\"7\" height=\"5\" fill=\"none\" stroke=\"#000\" stroke-width=\"0.15\" stroke-dasharray=\"0.6 0.4\"/>";
    }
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
    let width = symbol.modules().len() + QUIET + 1;
    format!(
        "<svg width=\"{:.1}mm\" style=\"max-width:100%;vertical-align:top\" viewBox=\"0 0 {width} 14.5\" stroke=\"#aab\" stroke-width=\"0.08\" role=\"img\" aria-label=\"{}\">{shapes}</svg>",
        width as f32 * MODULE,
        words::sheet_bars()
    )
}
