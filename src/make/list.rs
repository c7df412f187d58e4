//! Labels from a list of numbers and captions, as a spreadsheet saves it or as it is pasted.

use std::path::Path;

use anyhow::{Context, anyhow, bail, ensure};
use guardbar_codes::Symbology;

use super::barcode::Barcode;
use super::label::Label;
use super::request::Request;
use super::sheet::MAX_LABELS;
use crate::output::choice::{Choice, Unsettled};
use crate::tables::money::Prices;
use crate::tables::numbers::{self, Mended, Ruined, Series};
use crate::tables::{
    self, CODE, CODE_HEADERS, Hints, NAME, NAME_HEADERS, PRICE, PRICE_HEADERS, Row, Table, quote,
};

const COPIES_HEADERS: &[&str] = &["copies", "labels", "quantity", "qty", "count", "aantal", "anzahl", "adet"];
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
    // A caption is written for the label, so it goes before the name.
    let captions = [&["caption", "label"], NAME_HEADERS].concat();
    read(&[CODE_HEADERS, &captions, PRICE_HEADERS, COPIES_HEADERS])
}

pub fn read(path: &Path, hints: Hints) -> anyhow::Result<Table> {
    with_columns(|columns| tables::read(path, columns, hints))
}

#[cfg(any(test, feature = "desktop"))]
pub fn parse(text: &str, hints: Hints) -> anyhow::Result<Table> {
    with_columns(|columns| tables::parse(text.as_bytes(), columns, hints))
}

/// A label for each row, `copies` times over. A sheet with a label missing wastes the paper, so one bad
/// row fails the list.
pub fn labels(table: &Table, request: Request, copies: usize) -> anyhow::Result<Labels> {
    table.check_header()?;
    let unknown_header = table.unknown_header();
    let is_product =
        |row: &&Row| Some(*row) != unknown_header && (table.is_unsplit(row) || !table.is_remark(row));
    let (rows, skipped): (Vec<_>, Vec<_>) = table.rows.iter().partition(is_product);
    // Without a header that we know, there is no telling what a third column holds, unless that is prices.
    let has_prices = table.header.is_some() || (unknown_header.is_none() && table.has_unheaded_prices());
    let prices = has_prices.then(|| table.prices());
    let mut maker = Maker {
        table,
        request,
        series: table.series(),
        prices,
        restored: None,
        completed: None,
        doubts: Vec::new(),
    };

    let (mut labels, mut faults) = (Vec::new(), Vec::new());
    for row in &rows {
        match maker.label(row) {
            Ok((label, count)) => {
                let count = count.saturating_mul(copies);
                ensure!(
                    count <= MAX_LABELS - labels.len(),
                    "that is over {MAX_LABELS} labels; split the list"
                );
                labels.extend(std::iter::repeat_n(label, count));
            }
            Err(_) if faults.len() == MOST_FAULTS_NAMED => {
                faults.push("and more rows".into());
                break;
            }
            Err(error) => faults.push(format!("row {}: {error:#}", row.number)),
        }
    }
    if !faults.is_empty() {
        let choices =
            Vec::from_iter(maker.prices.iter().any(Prices::was_ambiguous).then_some(Choice::DecimalSign));
        bail!(Unsettled { report: faults.join("; "), choices });
    }
    ensure!(!labels.is_empty(), "the list has no labels; give a number and a caption on each row");
    let notes = [
        labels.iter().find_map(|label| label.symbol.caution()).map(String::from),
        table.note.clone(),
        columns_note(table, &rows, has_prices),
        skipped_note(&skipped),
        maker
            .restored
            .map(|example| format!("leading zeros that a spreadsheet dropped were restored: {example}")),
        maker.completed.map(|example| format!("missing check digits were added: {example}")),
        maker.doubts.split_first().map(|(first, more)| match more.len() {
            0 => first.clone(),
            count => format!("{first}, and likewise in {count} more"),
        }),
    ];
    Ok(Labels { labels, notes: notes.into_iter().flatten().collect() })
}

fn columns_note(table: &Table, rows: &[&Row], has_prices: bool) -> Option<String> {
    let wide = rows.iter().find(|row| table.header.is_none() && row.cells.len() > PRICE)?;
    Some(if has_prices {
        "there is no header, so the columns were taken as code, name and price".into()
    } else {
        format!(
            "only two columns of row {} were used; quote a caption that has a comma, or head the columns \
             code, name, price and copies",
            wide.number
        )
    })
}

fn skipped_note(skipped: &[&Row]) -> Option<String> {
    let (first, more) = skipped.split_first()?;
    let more = if more.is_empty() { String::new() } else { format!(" and {} more", more.len()) };
    let start = quote(first.cells.iter().find(|cell| !cell.is_empty())?);
    Some(format!("no label was made for a header, a total or a remark: row {} ({start}){more}", first.number))
}

struct Maker<'a> {
    table: &'a Table,
    request: Request,
    series: Series,
    /// `None` if only the first two columns are used.
    prices: Option<Prices>,
    /// An example of each way in which numbers were made whole.
    restored: Option<String>,
    completed: Option<String>,
    /// Of each row whose number may have become another product's.
    doubts: Vec<String>,
}

impl Maker<'_> {
    /// A row's label, and how many of it are wanted.
    fn label(&mut self, row: &Row) -> anyhow::Result<(Label, usize)> {
        let table = self.table;
        let mut used = row.clone();
        if self.prices.is_none() {
            used.cells.truncate(PRICE);
        }
        table.check_row(&used).map_err(anyhow::Error::msg)?;
        let symbol = self.symbol(table.filled(&used, CODE).context("the code is missing")?)?;
        let price = self.prices.as_mut().zip(table.filled(&used, PRICE));
        let price = price.map(|(prices, price)| prices.spell(price, row.number)).transpose();
        let caption = table.cell(&used, NAME).unwrap_or_default().to_owned();
        let label = Label { symbol, caption, price: price.map_err(anyhow::Error::msg)?.unwrap_or_default() };
        Ok((label, table.filled(&used, COPIES).map_or(Ok(1), count)?))
    }

    fn symbol(&mut self, text: &str) -> anyhow::Result<Barcode> {
        let ruined = |error: Ruined| anyhow!("the number {} {error}", quote(text));
        let plain = numbers::plain(text).map_err(ruined)?;
        let (number, addon) = plain.split_at(plain.find('+').unwrap_or(plain.len()));
        let length = numbers::digits(number).map_or(0, |digits| digits.len());
        let mut request = self.request;
        if request.symbology.is_none() && numbers::has_lost_its_end(number) {
            return Err(ruined(Ruined));
        }
        let whole = match (request.symbology, self.series.mend(number)) {
            (None | Some(Symbology::UpcA), Some(Mended::Zeros(whole))) => {
                self.restored.get_or_insert_with(|| format!("{number} became {whole}"));
                whole
            }
            (None, Some(Mended::CheckDigit { whole, .. })) => whole,
            // The column says that it is no number without its check digit, so it must pass as it is.
            (None, None) if length == 12 || (length == 11 && !number.contains('-')) => {
                request.symbology = Some(Symbology::UpcA);
                format!("{:0>12}", numbers::digits(number).unwrap_or_default())
            }
            _ => number.into(),
        };
        let whole = whole + addon;
        let symbol = request.symbol(&whole)?;
        self.doubts.extend(request.doubt(&whole));
        if symbol.text().len() == length + 1
            && numbers::digits(number).is_some_and(|digits| symbol.text().starts_with(&digits))
        {
            self.completed.get_or_insert_with(|| format!("{number} became {}", symbol.text()));
        }
        Ok(symbol)
    }
}

/// A whole number, which some programs write with a decimal.
fn count(text: &str) -> anyhow::Result<usize> {
    let whole = [".0", ",0", ".00", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros)).unwrap_or(text);
    whole.parse().ok().with_context(|| format!("{} is not a whole number of copies", quote(text)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn made(list: &str) -> anyhow::Result<Vec<String>> {
        let labels = labels(&parse(list, Hints::default())?, Request::default(), 1)?.labels;
        Ok(labels
            .iter()
            .map(|label| format!("{}|{}|{}", label.symbol.text(), label.caption, label.price))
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
        let notes =
            labels(&parse("1001,Jam, plum", Hints::default()).unwrap(), Request::default(), 1).unwrap().notes;
        assert!(notes[0].starts_with("only two columns of row 1"));
    }

    #[test]
    fn a_whole_number_that_gets_a_check_digit_is_pointed_out() {
        let table = parse("(01)8710400045533,Tea\n(01)8699760610127,Drops", Hints::default()).unwrap();
        let notes = labels(&table, Request::default(), 1).unwrap().notes;
        assert!(
            notes.iter().any(|note| note.ends_with("08710400045533, and likewise in 1 more")),
            "{notes:?}"
        );
    }

    #[test]
    fn bad_rows_are_named() {
        let error =
            made("8710400045533,Good\n8710400045534,Typo\n8.71E+12,Rounded\n").unwrap_err().to_string();
        assert!(
            error.starts_with("row 2: ") && error.contains("row 3: the number \"8.71E+12\" was rounded"),
            "{error}"
        );
    }

    #[test]
    fn a_price_is_printed_as_written_with_two_decimals() {
        for (price, printed) in
            [("€ 1,5", "€ 1,50"), ("1.5000 TL", "1.50 TL"), ("2,-", "2,-"), ("1.234,5", "1.234,50")]
        {
            assert_eq!(made(&format!("code;price\n1001;{price}")).unwrap(), [format!("1001||{printed}")]);
        }
    }

    #[test]
    fn headings_totals_and_footnotes_get_no_label_and_are_pointed_out() {
        for list in [
            "Tuotenumero;Nimi\n8710400045533;Tea\n",
            "code,name,price\nDrinks\n8710400045533,Tea\nTotal,,1.15\nPrinted on 3 May\n",
            "8710400045533,Tea\nTotal (1 item),\n",
        ] {
            assert_eq!(made(list).unwrap(), ["8710400045533|Tea|"], "{list}");
            let notes = labels(&parse(list, Hints::default()).unwrap(), Request::default(), 1).unwrap().notes;
            assert!(notes.iter().any(|note| note.starts_with("no label was made")), "{notes:?}");
        }
        assert_eq!(made("Part,Description\nA-100,Hinge").unwrap(), ["A-100|Hinge|"]);
        assert_eq!(made("SHELF\nBIN-2").unwrap(), ["SHELF||", "BIN-2||"]);
    }

    #[test]
    fn a_row_that_cannot_be_trusted_is_refused() {
        for (row, cause) in [
            ("96385074,Milk,1.250", "is ambiguous"),
            ("96385074,#N/A,1", "error of a formula"),
            ("96385074;Milk;1", "not separated"),
            ("8710400000000,Milk,1", "rounded by a spreadsheet"),
            ("871040004553,Lost a digit,1", "should be"),
        ] {
            let error =
                made(&format!("code,name,price\n8710400015727,A,1\n8699760610127,B,1\n{row}")).unwrap_err();
            assert!(error.to_string().starts_with("row 4: ") && error.to_string().contains(cause), "{error}");
        }
    }

    #[test]
    fn a_huge_count_is_refused() {
        assert!(made("code,copies\n1001,99999999999").unwrap_err().to_string().contains("split the list"));
    }
}
