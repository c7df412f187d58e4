//! Lists and the catalogue as tables. Their columns are a promise: add at the end only.

use std::path::Path;

use super::lookup::ATTRIBUTION;
use super::number;
use super::receipt::{Name, Receipt};
use crate::explain::json::one_line_cell;
use crate::output::{Cell, Format, Table};
use crate::store::{Code, Item, Product};
use crate::tables::money::Money;

pub(super) const LIST_COLUMNS: &[&str] = &[
    "code",
    "name",
    "count",
    "price",
    "total",
    "symbology",
    "gtin",
    "name_source",
    "expiry",
    "batch",
    "warning",
    "measure",
];
const CATALOG_COLUMNS: &[&str] = &["code", "name", "price"];

impl From<Money> for Cell {
    fn from(money: Money) -> Self {
        Self::Cents(money.0)
    }
}

/// A row for each product on a list.
pub fn list_rows(receipt: &Receipt) -> impl Iterator<Item = [Cell; LIST_COLUMNS.len()]> {
    receipt.lines.iter().map(|line| {
        let source = match line.name {
            Name::Own(_) => Some("catalogue"),
            Name::LookedUp(_) => Some(ATTRIBUTION),
            _ => None,
        };
        // The first pack, whose GS1 fields the item has, may have been taken off.
        let Item { code, scanned, .. } = &line.item;
        let is_alike =
            |other: &&Code| other.gs1 && (&other.key, &other.symbology) == (&code.key, &code.symbology);
        let code = scanned.iter().rfind(is_alike).unwrap_or(code);
        [
            if code.bytes.is_some() {
                one_line_cell(&number::listed(code))
            } else {
                code.text.as_str().into()
            },
            line.name.text().into(),
            f64::from(line.item.count).into(),
            line.price().into(),
            line.total().into(),
            code.symbology.as_deref().into(),
            code.gtin().into(),
            source.into(),
            line.expiry.map(|expiry| expiry.date.to_string()).into(),
            line.batches.iter().cloned().reduce(|all, batch| format!("{all} {batch}")).into(),
            line.warning().into(),
            line.measure.map(|measure| measure.to_string()).into(),
        ]
    })
}

/// Writes a list to a file or, with no path, to standard output.
pub fn list(receipt: &Receipt, format: Format, path: Option<&Path>) -> anyhow::Result<()> {
    let mut table = Table::create(format, path, LIST_COLUMNS)?;
    list_rows(receipt).try_for_each(|row| table.row(&row))?;
    table.finish()
}

/// Writes the catalogue as the import takes it.
pub fn catalog(products: &[Product], format: Format, path: Option<&Path>) -> anyhow::Result<()> {
    let mut table = Table::create(format, path, CATALOG_COLUMNS)?;
    for Product { number, name, cents, .. } in products {
        table.row(&[number.as_str().into(), name.as_deref().into(), cents.map(Money).into()])?;
    }
    table.finish()
}
