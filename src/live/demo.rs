//! The products of the built-in demo. The decoder gets their pixels, and nothing else.

use ab_glyph::FontRef;
use guardbar_codes::{Family, Symbology};
use image::{DynamicImage, Rgb, RgbImage, imageops};
use imageproc::drawing::{draw_filled_circle_mut, draw_text_mut};

use crate::make::{self, Barcode, Label, Request, Style};

const SIZE: (u32, u32) = (640, 500);
const MARGIN: u32 = 36;
/// Pixels for each millimetre of the label: about four for a module.
const SCALE: f32 = 12.0;

struct Product {
    name: &'static str,
    note: &'static str,
    colour: [u8; 3],
    /// Side by side. GS1 keeps the prefix 952 for demonstrations, so no real product has these numbers.
    codes: &'static [(Symbology, &'static str)],
    /// The standard deviation of the blur, in pixels.
    blur: Option<f32>,
}

const PRODUCTS: [Product; 5] = [
    Product {
        name: "Breakfast Tea",
        note: "40 bags · 100 g",
        colour: [0xb4, 0x3b, 0x2c],
        codes: &[(Symbology::Ean13, "952123450017")],
        blur: None,
    },
    Product {
        name: "Rolled Oats",
        note: "Held too near, so out of focus",
        colour: [0x1d, 0x6b, 0x52],
        codes: &[(Symbology::Ean13, "952874160392")],
        blur: Some(3.8),
    },
    Product {
        name: "Parcel",
        note: "Code 128 holds letters too",
        colour: [0x96, 0x69, 0x38],
        codes: &[(Symbology::Code128, "Hello")],
        blur: None,
    },
    Product {
        name: "Old Yoghurt",
        note: "Two codes, one item, and a date",
        colour: [0x24, 0x5c, 0x9e],
        codes: &[(Symbology::Ean8, "9523417"), (Symbology::DataMatrix, "(01)0000009523417(17)250131(10)A7")],
        blur: None,
    },
    Product {
        name: "Recipe Card",
        note: "A link is shown, and not counted",
        colour: [0x6b, 0x3f, 0x8f],
        codes: &[(Symbology::QrCode, "https://example.com/recipes")],
        blur: None,
    },
];

pub fn products() -> anyhow::Result<Vec<RgbImage>> {
    PRODUCTS.iter().map(draw).collect()
}

fn barcode(symbology: Symbology, text: &str) -> anyhow::Result<Barcode> {
    Request { symbology: Some(symbology), ..Request::default() }.symbol(text)
}

fn label(symbology: Symbology, text: &str) -> anyhow::Result<RgbImage> {
    let is_linear = symbology.family() == Family::Linear;
    let module = if is_linear { make::NOMINAL_MODULE } else { 2.0 * make::NOMINAL_MODULE };
    let style = Style { module: Some(module), height: Some(17.0), digits: is_linear, ..Style::default() };
    let label = Label { symbol: barcode(symbology, text)?, caption: String::new(), price: String::new() };
    Ok(DynamicImage::from(make::rasterize(&label.draw(&style)?, SCALE)).into_rgb8())
}

fn draw(product: &Product) -> anyhow::Result<RgbImage> {
    let mut face = RgbImage::from_pixel(SIZE.0, SIZE.1, Rgb(product.colour));
    let lighter = Rgb(product.colour.map(|channel| channel.saturating_add(22)));
    draw_filled_circle_mut(&mut face, (SIZE.0 as i32 - 70, 50), 130, lighter);
    let font = FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT)?;
    for (text, top, size) in [(product.name, 20, 60.0), (product.note, 86, 28.0)] {
        draw_text_mut(&mut face, Rgb([255; 3]), MARGIN as i32, top, size, &font, text);
    }
    let labels = product.codes.iter().map(|&(symbology, text)| label(symbology, text));
    let labels = labels.collect::<anyhow::Result<Vec<_>>>()?;
    let width: u32 = labels.iter().map(RgbImage::width).sum();
    let height = labels.iter().map(RgbImage::height).max().unwrap_or_default();
    let mut sticker = RgbImage::from_pixel(width + MARGIN, height + MARGIN / 2, Rgb([255; 3]));
    let mut left = MARGIN / 2;
    for label in &labels {
        imageops::replace(
            &mut sticker,
            label,
            left.into(),
            (MARGIN / 3 + (height - label.height()) / 2).into(),
        );
        left += label.width();
    }
    let (left, top) =
        (SIZE.0.saturating_sub(sticker.width()) / 2, SIZE.1.saturating_sub(sticker.height() + MARGIN));
    imageops::replace(&mut face, &sticker, left.into(), top.into());
    Ok(match product.blur {
        Some(sigma) => DynamicImage::from(face).blur(sigma).into_rgb8(),
        None => face,
    })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use guardbar_capture::Playback;
    use guardbar_vision::{Method, Options, Scanner};

    use super::*;
    use crate::live::{Reader, Source, Step};

    #[test]
    fn every_product_is_read_and_the_blurred_one_by_the_fit() {
        for product in &PRODUCTS {
            let codes = Scanner::default().read_image(&draw(product).unwrap().into());
            assert_eq!(codes.len(), product.codes.len(), "{}", product.name);
            for &(symbology, text) in product.codes {
                assert!(codes.iter().any(|code| code.text == barcode(symbology, text).unwrap().text()));
            }
            assert_eq!(codes[0].method == Method::Fit, product.blur.is_some(), "{}", product.name);
        }
    }

    #[test]
    fn the_moving_demo_presents_its_first_product() {
        let mut reader = Reader::new(Source::Demo.start(Playback::Loop).unwrap(), Options::default());
        let presented = (0..90).find_map(|_| match reader.step(Duration::from_secs(60)) {
            Some(Step::Read { mut update, .. }) => update.presented.pop(),
            _ => None,
        });
        assert!(presented.unwrap().text.starts_with(PRODUCTS[0].codes[0].1));
    }
}
