//! Bringing any pixels to 8-bit grey or RGB, with a backdrop behind what is transparent.

use image::{DynamicImage, GrayImage, Pixel, RgbImage, Rgba, RgbaImage};

/// About this many rows, and as many columns, are probed to choose the backdrop.
const PROBES: u32 = 256;
/// A line crosses bars, and not merely the outline of a label, if it enters this many opaque stretches.
const MIN_STRETCHES: u32 = 8;

pub fn flatten(image: DynamicImage) -> DynamicImage {
    let (width, height) = (image.width(), image.height());
    if let Some(grey) = image.as_luma16().and_then(|deep| GrayImage::from_raw(width, height, narrow(deep))) {
        return grey.into();
    }
    if let Some(rgb) = image.as_rgb16().and_then(|deep| RgbImage::from_raw(width, height, narrow(deep))) {
        return rgb.into();
    }
    match image.color() {
        colour if colour.has_alpha() => over_backdrop(&image.into_rgba8()).into(),
        colour if colour.has_color() => image.into_rgb8().into(),
        _ => image.into_luma8().into(),
    }
}

/// The highest 8 bits in use. Industrial cameras store 10 or 12 bits unscaled in 16.
pub fn narrow(samples: &[u16]) -> Vec<u8> {
    let unused_bits = samples.iter().fold(0, |used, sample| used | sample).leading_zeros();
    let shift = 8_u32.saturating_sub(unused_bits);
    samples.iter().map(|sample| (sample >> shift) as u8).collect()
}

fn over_backdrop(image: &RgbaImage) -> RgbImage {
    let mut flat = RgbImage::new(image.width(), image.height());
    let pixels = image.as_raw().as_chunks::<4>().0;
    let pairs = flat.as_chunks_mut::<3>().0.iter_mut().zip(pixels);
    // Most screenshots have an alpha channel and make no use of it.
    if pixels.iter().fold(u8::MAX, |common, pixel| common & pixel[3]) == u8::MAX {
        pairs.for_each(|(flat, &[red, green, blue, _])| *flat = [red, green, blue]);
        return flat;
    }
    let backdrop = if has_light_bars(image) { 0 } else { 255 };
    for (flat, &[red, green, blue, alpha]) in pairs {
        let alpha = u32::from(alpha);
        let blend = |value| ((u32::from(value) * alpha + backdrop * (255 - alpha)) / 255) as u8;
        *flat = [red, green, blue].map(blend);
    }
    flat
}

/// Whether the fine shapes that border on transparency are mostly light, so that white would hide
/// them. Counting edges and not area keeps a large logo from outvoting the bars.
fn has_light_bars(image: &RgbaImage) -> bool {
    let (width, height) = image.dimensions();
    let half_opaque = image.pixels().map(|pixel| pixel[3]).max().unwrap_or(0) / 2;
    let probes = |length: u32| (0..length).step_by(length.div_ceil(PROBES).max(1) as usize);
    let rows = probes(height).map(|y| edge_lightness((0..width).map(|x| image[(x, y)]), half_opaque));
    let columns = probes(width).map(|x| edge_lightness((0..height).map(|y| image[(x, y)]), half_opaque));
    rows.chain(columns).sum::<i64>() > 0
}

/// The sum over a line's opaque stretches of how far above middle grey they begin.
fn edge_lightness(line: impl Iterator<Item = Rgba<u8>>, half_opaque: u8) -> i64 {
    let (mut stretches, mut lightness, mut inside) = (0, 0, false);
    for pixel in line {
        let opaque = pixel[3] > half_opaque;
        if opaque && !inside {
            stretches += 1;
            lightness += i64::from(pixel.to_luma()[0]) - 128;
        }
        inside = opaque;
    }
    if stretches >= MIN_STRETCHES { lightness } else { 0 }
}
