//! Labels from a list of numbers and captions, as a spreadsheet saves it or as it is pasted.

use std::path::Path;

use anyhow::{Context, bail, ensure};
use guardbar_codes::{Symbology, gtin};

use super::request::{TwelveDigits, is_number, number};
use super::{Label, MAX_LABELS, Request};
use crate::tables::{self, CODE_HEADERS, NAME_HEADERS, PRICE_HEADERS, Row, Table};

const COPIES_HEADERS: &[&str] = &["copies", "labels", "quantity", "qty", "count", "aantal", "anzahl", "adet"];
const CODE: usize = 0;
const CAPTION: usize = 1;
const PRICE: usize = 2;
const COPIES: usize = 3;

/// Enough to show what kind of mistake was made, without filling the screen.
const MOST_FAULTS_NAMED: usize = 5;

/// The labels of a list, and the guesses that the user should check.
#[derive(Debug)]
pub struct Labels {
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
}

fn with_columns<T>(read: impl FnOnce(&[&[&str]]) -> T) -> T {
    let codes = [CODE_HEADERS, &["text", "sku"]].concat();
    let captions = [&["caption", "label"], NAME_HEADERS].concat();
    read(&[&codes, &captions, PRICE_HEADERS, COPIES_HEADERS])
}

pub fn read(path: &Path) -> anyhow::Result<Table> {
    with_columns(|columns| tables::read(path, columns, None))
}

#[cfg(any(test, feature = "desktop"))]
pub fn parse(text: &str) -> anyhow::Result<Table> {
    with_columns(|columns| tables::parse(text.as_bytes(), columns, None))
}

/// A label for each row, `copies` times over. A sheet with a label missing wastes the paper, so one bad
/// row fails the list.
pub fn labels(table: &Table, request: Request, copies: usize) -> anyhow::Result<Labels> {
    let codes = || table.rows.iter().filter_map(|row| table.cell(row, CODE));
    let twelves = TwelveDigits::of(codes());
    let lost_zeros = request.symbology.is_none_or(|chosen| chosen == Symbology::UpcA) && lost_zeros(codes());
    let (mut labels, mut faults, mut completed) = (Vec::new(), Vec::new(), None);
    for row in &table.rows {
        let code = table.cell(row, CODE).unwrap_or_default();
        let code = if lost_zeros && is_eleven_digits(code) { format!("0{code}") } else { code.to_owned() };
        let label = label(table, row, &code, request, &twelves);
        match label {
            Ok((label, count)) => {
                if number(&code).is_some_and(|typed| typed.len() + 1 == label.symbol.text.len()) {
                    completed.get_or_insert(format!("{code} became {}", label.symbol.text));
                }
                let count = count.saturating_mul(copies);
                ensure!(
                    count <= MAX_LABELS - labels.len(),
                    "that is over {MAX_LABELS} labels; split the list"
                );
                labels.extend(std::iter::repeat_n(label, count));
            }
            Err(_) if faults.len() == MOST_FAULTS_NAMED => bail!("{}; and more rows", faults.join("; ")),
            Err(error) => faults.push(format!("row {}: {error:#}", row.number)),
        }
    }
    ensure!(faults.is_empty(), "{}", faults.join("; "));
    ensure!(!labels.is_empty(), "the list has no labels; give a number and a caption on each row");
    let restored = "numbers of 11 digits were taken for UPC-As whose leading 0 a spreadsheet dropped";
    let completed = completed.map(|example| format!("missing check digits were added: {example}"));
    let unused =
        table.rows.iter().find(|row| table.header.is_none() && row.cells.len() > CAPTION + 1).map(|row| {
            format!(
                "only two columns of row {} were used; quote a caption that has a comma, or add a header",
                row.number
            )
        });
    let notes = [table.note.clone(), unused, lost_zeros.then(|| restored.into()), completed];
    Ok(Labels { labels, notes: notes.into_iter().flatten().collect() })
}

fn is_eleven_digits(code: &str) -> bool {
    code.len() == 11 && is_number(code)
}

/// Whether most numbers of eleven digits are a valid UPC-A with a 0 in front.
fn lost_zeros<'a>(codes: impl Iterator<Item = &'a str>) -> bool {
    let vote = |code| if gtin(Symbology::UpcA, &format!("0{code}")).is_some() { 1 } else { -1 };
    codes.filter(|code| is_eleven_digits(code)).map(vote).sum::<i64>() > 0
}

/// A row's label, and how many of it are wanted.
fn label(
    table: &Table,
    row: &Row,
    code: &str,
    request: Request,
    twelves: &TwelveDigits,
) -> anyhow::Result<(Label, usize)> {
    ensure!(
        !tables::is_ruined_number(code),
        "a spreadsheet rounded the number to {code}; format its column as text"
    );
    // Without a header there is no telling what further columns hold.
    let named = |column| table.header.as_ref().and(table.cell(row, column)).unwrap_or_default();
    let count = match named(COPIES) {
        "" => 1,
        count => count.parse().ok().with_context(|| format!("{count:?} is not a whole number of copies"))?,
    };
    let symbol = request.symbol_among(code, twelves)?;
    let caption = table.cell(row, CAPTION).unwrap_or_default().to_owned();
    Ok((Label { symbol, caption, price: with_cents(named(PRICE)) }, count))
}

/// A spreadsheet saves 2.50 as 2.5.
fn with_cents(price: &str) -> String {
    let lacks_zero =
        price.rsplit_once(['.', ',']).is_some_and(|(_, cents)| cents.len() == 1 && is_number(cents));
    format!("{price}{}", if lacks_zero { "0" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn made(list: &str) -> anyhow::Result<Vec<String>> {
        let labels = labels(&parse(list)?, Request::default(), 1)?.labels;
        Ok(labels
            .iter()
            .map(|label| format!("{}|{}|{}", label.symbol.text, label.caption, label.price))
            .collect())
    }

    #[test]
    fn columns_are_found_by_their_names() {
        let labels = made("Copies;Name;Price;Barcode\n2;Çay;2,5;96385074\n0;Gone;1;1001\n").unwrap();
        assert_eq!(labels, ["96385074|Çay|2,50"; 2]);
    }

    #[test]
    fn a_shops_own_series_stays_one_kind_though_some_pass_the_upc_check() {
        let list: String = (0..20).map(|item| format!("2000000000{item:02},Item\n")).collect();
        assert!(made(&list).unwrap().iter().all(|label| label.find('|') == Some(13)));
    }

    #[test]
    fn a_upc_among_a_shops_own_numbers_stays_a_upc() {
        let labels =
            made("200000000001,A\n200000000002,B\n200000000003,C\n725272730706,D\n036000291452,E").unwrap();
        assert_eq!(labels[2..], ["2000000000039|C|", "725272730706|D|", "036000291452|E|"]);
    }

    #[test]
    fn a_leading_zero_that_a_spreadsheet_dropped_is_restored() {
        assert_eq!(made("36000291452,Tissues").unwrap(), ["036000291452|Tissues|"]);
    }

    #[test]
    fn a_caption_cut_at_a_comma_is_pointed_out() {
        let notes = labels(&parse("1001,Jam, plum").unwrap(), Request::default(), 1).unwrap().notes;
        assert!(notes[0].starts_with("only two columns of row 1"));
    }

    #[test]
    fn bad_rows_are_named() {
        let error =
            made("8710400045533,Good\n8710400045534,Typo\n8.71E+12,Rounded\n").unwrap_err().to_string();
        assert!(error.starts_with("row 2: ") && error.contains("row 3: a spreadsheet rounded"), "{error}");
    }

    #[test]
    fn a_huge_count_is_refused() {
        assert!(made("code,copies\n1001,99999999999").unwrap_err().to_string().contains("split the list"));
    }
}
