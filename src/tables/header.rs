//! Finding the row that names the columns.

use super::row::Row;

/// What people call the column of numbers, best first. Case, spaces and punctuation are ignored.
pub const CODE_HEADERS: &[&str] = &[
    "barcode",
    "gtin",
    "ean",
    "upc",
    "ean13",
    "gtin13",
    "gtin14",
    "gtin12",
    "upca",
    "ean8",
    "eancode",
    "upccode",
    "barcodenumber",
    "barkod",
    "streepjescode",
    "strichcode",
    "isbn",
    "code",
    "productcode",
    "itemcode",
    "number",
    "text",
    "sku",
    "artikelnummer",
    "artikelnr",
];
/// What people call the column of names, best first.
pub const NAME_HEADERS: &[&str] = &[
    "name",
    "productname",
    "itemname",
    "naam",
    "ürünadı",
    "product",
    "description",
    "title",
    "item",
    "omschrijving",
    "bezeichnung",
    "artikel",
    "ürün",
    "ad",
    "benaming",
    "caption",
    "label",
];
/// What people call the column of prices, best first.
pub const PRICE_HEADERS: &[&str] = &[
    "price",
    "unitprice",
    "retailprice",
    "sellingprice",
    "saleprice",
    "priceeach",
    "priceeur",
    "priceusd",
    "prijs",
    "verkoopprijs",
    "preis",
    "verkaufspreis",
    "fiyat",
    "fiyatı",
    "prix",
    "precio",
    "prezzo",
];

/// A title or a letterhead takes no more filled rows than this.
pub const HEADER_SEARCH_ROWS: usize = 30;

#[derive(Debug)]
pub struct Header {
    pub row: Row,
    /// Where each wanted column is.
    pub columns: Vec<Option<usize>>,
}

/// The first of the rows that name the most wanted columns: a title can
/// be "Barcode" too.
pub fn find_header(rows: &[Row], wanted: &[&[&str]]) -> Option<Header> {
    let candidates = rows.iter().take(HEADER_SEARCH_ROWS).filter_map(|row| {
        let titles: Vec<_> = row.cells.iter().map(|cell| spellings(cell)).collect();
        let position = |name: &&str| titles.iter().position(|title| title.iter().any(|title| title == name));
        let columns: Vec<_> = wanted.iter().map(|names| names.iter().find_map(position)).collect();
        columns.first()?.is_some().then(|| Header { row: row.clone(), columns })
    });
    candidates.min_by_key(|header| std::cmp::Reverse(header.found()))
}

/// Whether `row` has no digit in its first cell, and a known title of another of the `wanted` columns after it.
pub fn names_other_columns(row: &Row, wanted: &[&[&str]]) -> bool {
    let is_title =
        |cell: &String| wanted.iter().skip(1).any(|names| names.contains(&spellings(cell)[1].as_str()));
    row.cells
        .split_first()
        .is_some_and(|(first, rest)| !first.contains(char::is_numeric) && rest.iter().any(is_title))
}

impl Header {
    /// The title of a wanted column that another column has too, as in "Price (net)" and "Price (gross)".
    pub fn repeated_title(&self) -> Option<&str> {
        let stem = |title: &str| spellings(title)[1].clone();
        let titles = &self.row.cells;
        let mut wanted = self.columns.iter().flatten().map(|&column| titles[column].as_str());
        wanted.find(|title| titles.iter().filter(|other| stem(other) == stem(title)).count() > 1)
    }

    pub fn found(&self) -> usize {
        self.columns.iter().flatten().count()
    }
}

/// A title in bare lower case, whole and without its unit or alternative: "Price (EUR)" and
/// "EAN/UPC" give `price` and `ean`.
fn spellings(title: &str) -> [String; 2] {
    let bare = |text: &str| text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    [bare(title), bare(title.split(['(', '[', '/']).next().unwrap_or(title))]
}
