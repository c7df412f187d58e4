//! Symbols drawn by zint, so that our encoder and decoder cannot share a mistake.

use std::process::Command;

use guardbar_vision::Point;
use image::imageops;

use super::*;

fn zint(kind: &str, data: &str) -> GrayImage {
    let arguments = [
        "--barcode",
        kind,
        "--data",
        data,
        "--esc",
        "--scale",
        "1.5",
        "--whitesp",
        "12",
        "--direct",
        "--filetype",
        "png",
    ];
    let drawn = Command::new("zint")
        .args(arguments)
        .output()
        .expect("these tests need zint; scripts/test installs it");
    assert!(drawn.status.success(), "{}", String::from_utf8_lossy(&drawn.stderr));
    image::load_from_memory(&drawn.stdout).unwrap().into_luma8()
}

fn turned(picture: &GrayImage, degrees: f32) -> GrayImage {
    let side = picture.width() + picture.height();
    let (sin, cos) = degrees.to_radians().sin_cos();
    GrayImage::from_fn(side, side, |x, y| {
        let offset = Point::new(x as f32, y as f32) - Point::new(side as f32, side as f32) * 0.5;
        let (x, y) = (offset.x * cos + offset.y * sin, offset.y * cos - offset.x * sin);
        imageops::interpolate_bilinear(
            picture,
            x + picture.width() as f32 / 2.0,
            y + picture.height() as f32 / 2.0,
        )
        .unwrap_or([255].into())
    })
}

#[test]
#[cfg_attr(windows, ignore = "needs zint")]
fn every_kind_is_read_at_every_angle() {
    for (kind, data, symbology, text, addon) in [
        ("EANX", "871040004553", Symbology::Ean13, TEA, None),
        ("EANX", "978030640615+52495", Symbology::Ean13, "9780306406157", Some("52495")),
        ("EANX", "9638507", Symbology::Ean8, "96385074", None),
        ("UPCA", "03600029145+07", Symbology::UpcA, "036000291452", Some("07")),
        ("UPCE", "0425261", Symbology::UpcE, "04252614", None),
        ("CODE128", "a\\tB123456éz", Symbology::Code128, "a\tB123456éz", None),
        ("GS1_128", "[10]A1[21]77", Symbology::Code128, "10A1\x1d2177", None),
        ("CODE39", "AB-12 $", Symbology::Code39, "AB-12 $", None),
        ("CODE93", "Mixed 93!", Symbology::Code93, "Mixed 93!", None),
        ("C25INTER", "08176054", Symbology::Itf, "08176054", None),
        ("ITF14", "1540014128876", Symbology::Itf, "15400141288763", None),
        ("CODABAR", "B40156-$D", Symbology::Codabar, "B40156-$D", None),
    ] {
        let picture = zint(kind, data);
        for degrees in (0..360).step_by(29).chain([90, 180, 270]) {
            let reads = Scanner::default().read(&turned(&picture, degrees as f32));
            let values: Vec<_> = reads
                .iter()
                .map(|read| (read.symbology, read.text.as_str(), read.addon.as_deref(), read.gs1))
                .collect();
            assert_eq!(values, [(symbology, text, addon, kind == "GS1_128")], "at {degrees}°");
        }
    }
}
