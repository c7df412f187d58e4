//! Bars of which a document scanner has left only the rim.

use super::*;

/// Ink is what is darker than the mean within `reach` pixels.
fn scanned(picture: &GrayImage, reach: u32) -> GrayImage {
    GrayImage::from_fn(picture.width(), picture.height(), |x, y| {
        let near = |place: u32, size: u32| place.saturating_sub(reach)..size.min(place + reach + 1);
        let (columns, rows) = (near(x, picture.width()), near(y, picture.height()));
        let count = (columns.len() * rows.len()) as u32;
        let sum: u32 = rows.flat_map(|y| columns.clone().map(move |x| u32::from(picture[(x, y)][0]))).sum();
        [if u32::from(picture[(x, y)][0]) + 10 < sum / count { 0 } else { 255 }].into()
    })
}

#[test]
fn hollow_bars_are_read() {
    for ((symbology, text), angle) in SAMPLES.into_iter().zip([0.0, 7.0, 183.0].into_iter().cycle()) {
        let scene = Scene {
            size: (1000, 300),
            pixels_per_module: 6.0,
            bar_height: 25.0,
            angle,
            blur: 0.1,
            noise: 0.0,
            background: Scene::default().paper,
            ..Scene::default()
        };
        let picture = scanned(&scene.render(&encode(symbology, text).unwrap()), 4);
        assert_eq!(texts(&picture), [text], "{symbology} at {angle}°");
    }
}
