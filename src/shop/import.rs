//! Fills the catalogue from a spreadsheet: all of it, or nothing.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, bail, ensure};
use encoding_rs::Encoding;

use super::number::{self, NumberError};
use crate::store::{Code, Database, Product};
use crate::tables::money::{DecimalSign, PriceError, parse_price};
use crate::tables::{self, CODE_HEADERS, NAME_HEADERS, PRICE_HEADERS, Row, Table};

const COLUMNS: &[&[&str]] = &[CODE_HEADERS, NAME_HEADERS, PRICE_HEADERS];
const CODE: usize = 0;
const NAME: usize = 1;
const PRICE: usize = 2;
const TOTAL_WORDS: &[&str] =
    &["total", "totals", "subtotal", "grand total", "sum", "totaal", "summe", "gesamt", "toplam"];
/// Enough to show the pattern of what is wrong, and no more than fits a screen.
const PROBLEMS_SHOWN: usize = 20;
/// Enough of a cell to find it again.
const CHARACTERS_SHOWN: usize = 40;

#[derive(Debug, Clone, Copy, Default, clap::Args)]
pub struct ImportOptions {
    /// Empty the catalogue first, where it would otherwise be added to
    #[arg(long)]
    pub replace: bool,
    /// The decimal sign in a price such as 1.250, which is refused otherwise
    #[arg(long, value_name = "SIGN")]
    pub decimal: Option<DecimalSign>,
    /// The code page of a text file that does not mark its own, such as windows-1254 [default: a guess]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// Take numbers that fail their check as the shop's own codes
    #[arg(long)]
    pub own_codes: bool,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or("use a name such as windows-1252 or shift_jis")
}

/// The checked contents of a file.
#[derive(Debug)]
pub struct Import {
    products: Vec<Product>,
    notes: Vec<String>,
    replace: bool,
}

impl Import {
    /// Reads a file. The error lists the rows that are wrong, each with its cause.
    pub fn read(path: &Path, options: ImportOptions) -> anyhow::Result<Self> {
        let table = tables::read(path, COLUMNS, options.encoding)?;
        Self::check(&table, options).with_context(|| format!("nothing was imported from {}", path.display()))
    }

    fn check(table: &Table, options: ImportOptions) -> anyhow::Result<Self> {
        let mut notes: Vec<_> = check_columns(table)?.into_iter().chain(table.note.clone()).collect();
        let (rows, skipped): (Vec<_>, Vec<_>) = table.rows.iter().partition(|row| is_product(table, row));
        ensure!(!rows.is_empty(), "no row has a name or a price");
        if let [first, more @ ..] = &skipped[..] {
            let more = if more.is_empty() { String::new() } else { format!(" and {} more", more.len()) };
            notes.push(format!(
                "Skipped, as a total or for having no name or price: row {}{more}.",
                first.number
            ));
        }
        let mut checker =
            Checker { table, options, currency: None, seen: HashMap::new(), products: Vec::new() };
        let problems: Vec<_> =
            rows.iter().filter_map(|row| Some((row.number, checker.take(row).err()?))).collect();
        if problems.is_empty() {
            return Ok(Self { products: checker.products, notes, replace: options.replace });
        }
        let mut report = String::from("mend these rows, and import it again");
        for (row, problem) in problems.iter().take(PROBLEMS_SHOWN) {
            write!(report, "\n  row {row}: {problem}")?;
        }
        if problems.len() > PROBLEMS_SHOWN {
            write!(report, "\n  and {} more", problems.len() - PROBLEMS_SHOWN)?;
        }
        bail!(report)
    }

    /// Stores the products, and says what was done and what was guessed.
    pub fn store(&self, database: &mut Database) -> anyhow::Result<String> {
        let new = database.import_products(&self.products, self.replace)?;
        let all = self.products.len();
        let plural = if all == 1 { "" } else { "s" };
        let summary = format!("Imported {all} product{plural}: {new} new, {} updated.", all - new);
        Ok([&[summary][..], &self.notes].concat().join("\n"))
    }
}

/// Refuses a table whose columns are unclear, and notes one that is missing.
fn check_columns(table: &Table) -> anyhow::Result<Option<String>> {
    const REMEDY: &str = "head the columns \"code\" (or barcode, EAN, UPC, GTIN), \"name\" and \"price\"";
    let first = table.rows.first().context("it holds no products")?;
    let Some(header) = &table.header else {
        // Two columns could be a number with a name, or with a price.
        let starts_with_number =
            number::written(&first.cells[CODE]).is_ok_and(|code| code.symbology.is_some());
        let has_name = first.cells.get(NAME).is_some_and(|cell| parse_price(cell, None).is_err());
        ensure!(starts_with_number && has_name, "no header row was found; {REMEDY}");
        return Ok(Some("There is no header, so the columns were taken as code, name and price.".into()));
    };
    let row = header.row.number;
    if let Some(title) = header.repeated_title() {
        bail!("row {row} has two columns like {}; rename the one that is not meant", quote(title));
    }
    match (header.columns[NAME], header.columns[PRICE]) {
        (None, None) => bail!("row {row} has no column of names or prices; {REMEDY}"),
        (None, _) => Ok(Some("No column is headed \"name\", so only prices were read.".into())),
        (_, None) => Ok(Some("No column is headed \"price\", so only names were read.".into())),
        _ => Ok(None),
    }
}

/// Whether a row is more than a subheading, a footnote or a sum.
fn is_product(table: &Table, row: &Row) -> bool {
    let cell = |column| table.cell(row, column).filter(|cell| !cell.is_empty());
    let first = cell(CODE).or(cell(NAME)).unwrap_or_default().trim_end_matches(':').to_lowercase();
    // A whole row in one cell has lost its separators, and must be reported.
    let is_unsplit = first.starts_with(|c: char| c.is_ascii_digit()) && first.contains([',', ';', '\t']);
    (cell(NAME).or(cell(PRICE)).is_some() || is_unsplit) && !TOTAL_WORDS.contains(&first.as_str())
}

struct Checker<'a> {
    table: &'a Table,
    options: ImportOptions,
    /// The first currency that a price named, and its row.
    currency: Option<(&'static str, usize)>,
    /// For each key, its place in `products` and its row.
    seen: HashMap<String, (usize, usize)>,
    products: Vec<Product>,
}

impl Checker<'_> {
    fn take(&mut self, row: &Row) -> Result<(), String> {
        let width = self.table.header.as_ref().map_or(COLUMNS.len(), |header| header.row.cells.len());
        if row.cells.len() > width {
            return Err(format!(
                "{} stands beyond the last column; put quotation marks around a name or price with a comma \
                 in it, or give that column a header",
                quote(&row.cells[row.cells.len() - 1])
            ));
        }
        let table = self.table;
        let cell = |column| table.cell(row, column).filter(|cell| !cell.is_empty());
        let code = self.code(cell(CODE).ok_or("the code is missing")?)?;
        let cents = cell(PRICE).map(|price| self.cents(price, row.number)).transpose()?;
        let name = cell(NAME).map(super::one_line);
        if name.is_none() && cents.is_none() {
            return Err("its cells are not separated as those of the header are".into());
        }
        let product = Product { key: code.key, number: code.text, name, cents };
        if let Some(&(index, first_row)) = self.seen.get(&product.key) {
            let first = &self.products[index];
            if (&first.name, first.cents) != (&product.name, product.cents) {
                let number = quote(&product.number);
                return Err(format!("{number} is also in row {first_row}, with another name or price"));
            }
        } else {
            self.seen.insert(product.key.clone(), (self.products.len(), row.number));
            self.products.push(product);
        }
        Ok(())
    }

    fn code(&self, text: &str) -> Result<Code, String> {
        match number::written(text) {
            Err(NumberError::CheckDigit { .. }) if self.options.own_codes => Ok(number::own(text)),
            Err(error @ NumberError::CheckDigit { .. }) => Err(format!(
                "the number {} {error}; if it is a code of your own, use --own-codes",
                quote(text)
            )),
            other => other.map_err(|error| format!("the number {} {error}", quote(text))),
        }
    }

    fn cents(&mut self, text: &str, row: usize) -> Result<i64, String> {
        let (money, currency) = parse_price(text, self.options.decimal).map_err(|error| {
            let option = if error == PriceError::Ambiguous { ", or use --decimal" } else { "" };
            format!("the price {} {error}{option}", quote(text))
        })?;
        if let Some(currency) = currency {
            let (first, first_row) = *self.currency.get_or_insert((currency, row));
            if first != currency {
                return Err(format!("the price {} is not in {first}, as in row {first_row}", quote(text)));
            }
        }
        Ok(money.0)
    }
}

/// A cell as a message shows it: short, and harmless in a terminal.
fn quote(cell: &str) -> String {
    format!("{:?}", cell.chars().take(CHARACTERS_SHOWN).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, options: ImportOptions) -> Result<Vec<String>, String> {
        let table = tables::parse(text.as_bytes(), COLUMNS, None).unwrap();
        let import = Import::check(&table, options).map_err(|error| error.to_string())?;
        let line = |Product { number, name, cents, .. }: Product| format!("{number} {name:?} {cents:?}");
        Ok(import.products.into_iter().map(line).collect())
    }

    #[test]
    fn takes_what_is_clear() {
        for text in [
            "Price (€);Stock;Name;UPC\n€ 1,50;3;\"Oat\nflakes\";42100005264\n",
            "code,name,price\nCereals\n042100005264,Oat flakes,1.50\nTotal:,,1.50\n",
            "042100005264;Oat flakes;1,50\n04252614;Oat flakes;1.5\n",
        ] {
            let products = check(text, ImportOptions::default()).unwrap();
            assert_eq!(products, [r#"042100005264 Some("Oat flakes") Some(150)"#]);
        }
    }

    #[test]
    fn names_the_row_and_the_cause_of_what_is_not() {
        for (row, cause) in [
            ("8.71E+12,Tea,1", "rounded by a spreadsheet"),
            ("8710400045534,Tea,1", "fails its check"),
            ("4011;Tea;1", "not separated"),
            (",Tea,1", "the code is missing"),
            ("4011,Tea,1.250", "is ambiguous"),
            ("4011,Tea,1,25", "beyond the last column"),
            ("4011,Tea,$1", "is not in €, as in row 2"),
            ("96385074,Milk,€2", "is also in row 2"),
        ] {
            let text = format!("code,name,price\n96385074,Milk,€1\n\n{row}\n");
            let report = check(&text, ImportOptions::default()).unwrap_err();
            assert!(report.contains("row 4: ") && report.contains(cause), "{report}");
        }
    }

    #[test]
    fn refuses_unclear_columns() {
        for (text, cause) in [
            ("code,name,price\n", "no products"),
            ("96385074,1.50\n", "no header row"),
            ("code,colour\n1,red\n", "no column of names or prices"),
            ("code,Price (net),Price (gross)\n1,1,2\n", "two columns like"),
        ] {
            assert!(check(text, ImportOptions::default()).unwrap_err().contains(cause), "{text}");
        }
    }

    #[test]
    fn options_settle_what_is_unclear() {
        let options =
            ImportOptions { decimal: Some(DecimalSign::Comma), own_codes: true, ..Default::default() };
        assert_eq!(check("code;price\n11111111;1.250\n", options).unwrap(), ["11111111 None Some(125000)"]);
    }
}
