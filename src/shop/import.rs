//! Fills the catalogue from a spreadsheet: all of it, or nothing.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, bail, ensure};

use super::export::LIST_COLUMNS;
use super::number::{self, NumberError};
use crate::output::choice::{Choice, Unsettled};
use crate::store::text::one_line;
use crate::store::{Code, Database, Product};
use crate::tables::money::{Prices, parse_price};
use crate::tables::numbers::{self, Mended, Series};
use crate::tables::{
    self, CODE, CODE_HEADERS, Hints, NAME, NAME_HEADERS, PRICE, PRICE_HEADERS, Row, Table, quote,
};

const COLUMNS: &[&[&str]] = &[CODE_HEADERS, NAME_HEADERS, PRICE_HEADERS];
/// Enough to show the pattern of what is wrong, and no more than fits a screen.
const PROBLEMS_SHOWN: usize = 20;

#[derive(Debug, Clone, Copy, Default, clap::Args)]
pub struct ImportOptions {
    /// Empty the catalogue first, where it would otherwise be added to
    #[arg(long)]
    pub replace: bool,
    #[command(flatten)]
    pub hints: Hints,
    /// Take numbers that fail their check as the shop's own codes
    #[arg(long)]
    pub own_codes: bool,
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
        let mut table = tables::read(path, COLUMNS, options.hints)?;
        prepare_exported_list(&mut table);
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
        notes.extend(rows.iter().find(|row| has_swallowed_rows(table, row)).map(|row| {
            format!(
                "The name in row {} seems to hold further rows; look for a stray quotation mark.",
                row.number
            )
        }));
        let mut checker = Checker {
            table,
            own_codes: options.own_codes,
            series: table.series(),
            prices: table.prices(),
            completed: None,
            failed_check: false,
            seen: HashMap::new(),
            products: Vec::new(),
        };
        let problems: Vec<_> =
            rows.iter().filter_map(|row| Some((row.number, checker.take(row).err()?))).collect();
        if problems.is_empty() {
            notes.extend(
                checker.completed.map(|example| format!("Missing check digits were added: {example}.")),
            );
            return Ok(Self { products: checker.products, notes, replace: options.replace });
        }
        let mut report = String::from("mend these rows, and import it again");
        for (row, problem) in problems.iter().take(PROBLEMS_SHOWN) {
            write!(report, "\n  row {row}: {problem}")?;
        }
        if problems.len() > PROBLEMS_SHOWN {
            write!(report, "\n  and {} more", problems.len() - PROBLEMS_SHOWN)?;
        }
        let choices = [
            checker.prices.was_ambiguous().then_some(Choice::DecimalSign),
            checker.failed_check.then_some(Choice::OwnCodes),
        ];
        bail!(Unsettled { report, choices: choices.into_iter().flatten().collect() })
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

/// A list of our own may come back with names and prices filled in. A code without a GTIN has its text in another
/// column, and the price of a weighed pack is not the catalogue's, which is by the kilogram.
fn prepare_exported_list(table: &mut Table) {
    let Some(header) = table.header.as_ref().filter(|header| header.row.cells == LIST_COLUMNS) else {
        return;
    };
    let [code, gtin, price, measure] = ["code", "gtin", "price", "measure"]
        .map(|title| header.row.cells.iter().position(|cell| cell == title).unwrap_or_default());
    for Row { cells, .. } in &mut table.rows {
        cells.resize(cells.len().max(LIST_COLUMNS.len()), String::new());
        cells[gtin] =
            if cells[gtin].is_empty() { &cells[code] } else { number::printed(&cells[gtin]) }.into();
        if !cells[measure].is_empty() && !std::mem::take(&mut cells[price]).is_empty() {
            table.note =
                Some("The prices of packs that were weighed or priced by their label were left out.".into());
        }
    }
}

/// Refuses a table whose columns are unclear, and notes one that is missing.
fn check_columns(table: &Table) -> anyhow::Result<Option<String>> {
    const REMEDY: &str = "head the columns \"code\" (or barcode, EAN, UPC, GTIN), \"name\" and \"price\"";
    let first = table.rows.first().context("it holds no products")?;
    let Some(header) = &table.header else {
        // Two columns could be a number with a name, or with a price.
        let starts_with_number =
            read_code(&first.cells[CODE], &table.series(), false).is_ok_and(|code| code.symbology.is_some());
        let has_name = first.cells.get(NAME).is_some_and(|cell| parse_price(cell, None).is_err());
        ensure!(starts_with_number && has_name, "no header row was found; {REMEDY}");
        return Ok(Some("There is no header, so the columns were taken as code, name and price.".into()));
    };
    let row = header.row.number;
    table.check_header()?;
    match (header.columns[NAME], header.columns[PRICE]) {
        (None, None) => bail!("row {row} has no column of names or prices; {REMEDY}"),
        (None, _) => Ok(Some("No column is headed \"name\", so only prices were read.".into())),
        (_, None) => Ok(Some("No column is headed \"price\", so only names were read.".into())),
        _ => Ok(None),
    }
}

/// A row that has lost its separators counts too, so that it is reported.
fn is_product(table: &Table, row: &Row) -> bool {
    let has_details = table.filled(row, NAME).or(table.filled(row, PRICE)).is_some();
    table.is_unsplit(row) || (has_details && !table.is_remark(row))
}

/// A quotation mark before a name and another some rows on, as for inches, make one cell of all between them.
fn has_swallowed_rows(table: &Table, row: &Row) -> bool {
    let is_a_row = |line: &str| {
        line.split_once([',', ';', '\t']).is_some_and(|(code, _)| numbers::digits(code).is_some())
    };
    table.filled(row, NAME).is_some_and(|name| name.lines().skip(1).any(is_a_row))
}

struct Checker<'a> {
    table: &'a Table,
    own_codes: bool,
    series: Series,
    prices: Prices,
    /// An example of a number that was given its check digit.
    completed: Option<String>,
    /// Whether a number was refused that could be a code of the shop's own.
    failed_check: bool,
    /// For each key, its place in `products` and its row.
    seen: HashMap<String, (usize, usize)>,
    products: Vec<Product>,
}

impl Checker<'_> {
    fn take(&mut self, row: &Row) -> Result<(), String> {
        let table = self.table;
        table.check_row(row)?;
        let text = table.filled(row, CODE).ok_or("the code is missing")?;
        let code = read_code(text, &self.series, self.own_codes)
            .inspect_err(|_| self.failed_check |= read_code(text, &self.series, true).is_ok())?;
        if numbers::digits(text)
            .is_some_and(|digits| code.text.len() > digits.len() && code.text.starts_with(&digits))
        {
            self.completed.get_or_insert_with(|| format!("{text} became {}", code.text));
        }
        let price = table.filled(row, PRICE).map(|price| self.prices.read(price, row.number)).transpose()?;
        let (name, cents) = (table.filled(row, NAME).map(one_line), price.map(|money| money.0));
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
}

/// The code that a label made from the same row would scan as.
fn read_code(text: &str, series: &Series, own_codes: bool) -> Result<Code, String> {
    let fault = |error: &dyn std::fmt::Display| format!("the number {} {error}", quote(text));
    let plain = numbers::plain(text).map_err(|error| fault(&error))?;
    let in_symbol = numbers::with_trimmings(&plain).and_then(|symbol| match symbol.symbology.is_retail() {
        true => Some(symbol.text),
        false => guardbar_codes::gtin(symbol.symbology, &symbol.text),
    });
    let mended = series.mend(&plain).filter(|_| !own_codes);
    let whole = match &mended {
        Some(Mended::CheckDigit { whole, is_certain: true }) if !numbers::has_lost_its_end(&plain) => whole,
        _ => in_symbol.as_deref().unwrap_or(&plain),
    };
    match (number::written(whole), &mended) {
        (Err(NumberError::CheckDigit { .. }), _) if own_codes => Ok(number::own(text)),
        (Err(error @ NumberError::CheckDigit { .. }), Some(Mended::CheckDigit { whole, .. })) => {
            Err(format!("{}; if it lacks its check digit, write {whole}", fault(&error)))
        }
        (other, _) => other.map_err(|error| fault(&error)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(text: &str, options: ImportOptions) -> Result<Vec<String>, String> {
        let table = tables::parse(text.as_bytes(), COLUMNS, options.hints).unwrap();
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
    fn points_out_rows_that_stray_quotation_marks_have_joined() {
        for (name, is_noted) in [("Tea,1.00\n4011,Nail 5", true), ("Oat\nflakes, fine", false)] {
            let text = format!("code,name,price\n8710400045533,\"{name}\",3.00\n");
            let table = tables::parse(text.as_bytes(), COLUMNS, Hints::default()).unwrap();
            let notes = Import::check(&table, ImportOptions::default()).unwrap().notes;
            assert_eq!(notes.iter().any(|note| note.contains("stray quotation mark")), is_noted, "{name}");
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
        let hints = Hints { decimal: Some(tables::money::DecimalSign::Comma), encoding: None };
        let options = ImportOptions { hints, own_codes: true, ..Default::default() };
        assert_eq!(check("code;price\n11111111;1.250\n", options).unwrap(), ["11111111 None Some(125000)"]);
    }
}
