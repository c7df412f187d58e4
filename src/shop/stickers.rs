//! Labels for the products of a list or of the catalogue. Each scans as the product that it is for, so
//! nothing is guessed or completed here as it is for a typed number.

use guardbar_codes::{Family, Symbology, encode, encode_matrix};

use super::number;
use super::receipt::Line;
use crate::make::{Barcode, Label};
use crate::store::{Code, Product};
use crate::tables::money::Money;

/// As bars, a longer text would be too fine for a label on a sheet.
const MAX_BARS_CHARACTERS: usize = 26;

/// Labels, and how many of each are wanted at first.
#[derive(Debug, Default)]
pub struct Stickers {
    /// Where they are from.
    pub title: String,
    pub labels: Vec<(Label, usize)>,
    /// How many products have a code that cannot be drawn again, such as one part of a message.
    pub left_out: usize,
}

impl Stickers {
    /// One for each pack on a list.
    pub fn of_lines<'a>(title: &str, lines: impl IntoIterator<Item = &'a Line>, currency: &str) -> Self {
        let mut stickers = Self { title: title.into(), ..Self::default() };
        for line in lines {
            let price = line.price().map(|price| price.with_sign(currency));
            stickers.add(&line.item.code, line.name.text(), price, line.item.count as usize);
        }
        stickers
    }

    pub fn of_products(products: &[Product], currency: &str) -> Self {
        let mut stickers = Self { title: "Catalogue".into(), ..Self::default() };
        for Product { key, number, name, cents } in products {
            let written = number::written(number).ok().filter(|code| code.key == *key);
            let price = cents.map(|cents| Money(cents).with_sign(currency));
            stickers.add(&written.unwrap_or_else(|| number::own(key)), name.as_deref(), price, 1);
        }
        stickers
    }

    fn add(&mut self, code: &Code, name: Option<&str>, price: Option<String>, copies: usize) {
        let (caption, price) = (name.unwrap_or_default().into(), price.unwrap_or_default());
        match barcode(code) {
            Some(symbol) => self.labels.push((Label { symbol, caption, price }, copies)),
            None => self.left_out += 1,
        }
    }
}

fn barcode(code: &Code) -> Option<Barcode> {
    let bars = |symbology, text: &str| encode(symbology, text).ok().map(Barcode::from);
    if let Some(symbology) = code.symbology().filter(|symbology| symbology.is_retail()) {
        return bars(symbology, &code.text);
    }
    // A date or a serial number is that of one pack, so only the GTIN is printed.
    if code.gtin().as_ref() == Some(&code.key) {
        let number = number::printed(&code.key);
        let symbology = match number.len() {
            8 => Symbology::Ean8,
            12 => Symbology::UpcA,
            13 => Symbology::Ean13,
            _ => Symbology::Itf,
        };
        return bars(symbology, number);
    }
    let is_binary = code.content().is_some_and(|content| crate::explain::binary_length(&content).is_some());
    if code.part.is_some() || is_binary {
        return None;
    }
    let text = if code.gs1 { format!("\x1d{}", code.text) } else { code.text.clone() };
    let scanned_grid = code.symbology().filter(|symbology| symbology.family() == Family::Matrix);
    let is_for_bars = scanned_grid.is_none() && text.len() <= MAX_BARS_CHARACTERS;
    let grid = || encode_matrix(scanned_grid.unwrap_or(Symbology::QrCode), &text).ok().map(Barcode::from);
    bars(Symbology::Code128, &text).filter(|_| is_for_bars).or_else(grid)
}

#[cfg(test)]
mod tests {
    use guardbar_vision::Scanner;

    use super::*;
    use crate::make::{Style, rasterize};
    use crate::shop::packs::tests::detection;

    fn key_when_scanned(label: &Label) -> String {
        let picture = rasterize(&label.draw(&Style::default()).unwrap(), 12.0);
        number::scanned(&Scanner::default().read(&picture)[0]).key
    }

    #[test]
    fn a_label_from_the_catalogue_scans_as_its_product() {
        // The last two fail their check, and were imported as the shop's own codes.
        for text in
            ["04252614", "08710400045533", "15400141288763", "4011", "Çay ğ", "11111111", "200000000001"]
        {
            let key = number::written(text).map_or(text.into(), |code| code.key);
            let product = Product { key: key.clone(), number: text.into(), name: None, cents: Some(150) };
            let (label, _) = &Stickers::of_products(&[product], "€").labels[0];
            assert_eq!((key_when_scanned(label), label.price.as_str()), (key, "€ 1.50"));
        }
    }

    #[test]
    fn a_label_for_a_scan_scans_as_the_same_item_and_a_part_gets_none() {
        let mut stickers = Stickers::default();
        for (symbology, text) in [
            (Symbology::DataMatrix, "\x1d010871040004553317270331"),
            (Symbology::DataBarExpanded, "\x1d01087104000455333103000500"),
            (Symbology::Code39, "SHELF-12"),
            (Symbology::QrCode, "https://example.com"),
        ] {
            let code = number::scanned(&detection(symbology, text));
            stickers.add(&code, None, None, 1);
            assert_eq!(key_when_scanned(&stickers.labels.pop().unwrap().0), code.key);
        }
        stickers.add(&Code { part: Some("1/2".into()), ..number::own("half") }, None, None, 1);
        assert_eq!((stickers.labels.len(), stickers.left_out), (0, 1));
    }
}
