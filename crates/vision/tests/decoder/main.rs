//! The decoder through its public face, on generated pictures.

mod covers;
mod damage;
mod datamatrix;
mod hints;
mod hollow;
mod interlace;
mod plain;
mod qr;
mod round_trips;
mod shadows;
mod smears;
mod steep;
mod styled;
mod tracing;
mod tracking;
mod zint;

use guardbar_codes::{Symbol, encode};
use guardbar_vision::simulate::Scene;
use guardbar_vision::{Detection, Scanner, Symbology};
use image::GrayImage;

const TEA: &str = "8710400045533";
const DROPS: &str = "8699760610127";

/// A text for each symbology.
const SAMPLES: [(Symbology, &str); 9] = [
    (Symbology::Ean13, TEA),
    (Symbology::UpcA, "036000291452"),
    (Symbology::Ean8, "96385074"),
    (Symbology::UpcE, "04252614"),
    (Symbology::Code128, "Lot 42a"),
    (Symbology::Code39, "AB-129"),
    (Symbology::Code93, "Code 93"),
    (Symbology::Itf, "0817605453"),
    (Symbology::Codabar, "A40156B"),
];

fn ean13(text: &str) -> Symbol {
    encode(Symbology::Ean13, text).unwrap()
}

fn texts(picture: &GrayImage) -> Vec<String> {
    Scanner::default().read(picture).into_iter().map(|read| read.text).collect()
}

#[track_caller]
fn only_read(scene: &Scene, symbol: &Symbol) -> Detection {
    let mut reads = Scanner::default().read(&scene.render(symbol));
    let values: Vec<_> = reads.iter().map(|read| (read.symbology, &read.text)).collect();
    assert_eq!(values, [(symbol.symbology, &symbol.text)], "{scene:?}");
    reads.remove(0)
}
