//! From a TIFF page's planes, of any depth and colour model, to pixels.

use image::{DynamicImage, ImageBuffer};

use super::layout::{Colour, Layout, Number};
use crate::files::colour::{from_cmyk, from_ycbcr};
use crate::files::flatten::narrow;

/// About this many samples are probed to find the range that is in use.
const PROBES: usize = 100_000;
/// One probe in so many, at either end, may be a hot pixel or a mark for "no data".
const PROBES_PER_OUTLIER: usize = 1000;
/// Fractions whose brightest is over this are taken to run to 1, and are not stretched.
const DIMMEST_WHITE: f32 = 0.25;

pub fn pixels(layout: &Layout, planes: Vec<u8>) -> Option<DynamicImage> {
    let (colours, alpha) = (layout.colour.channels(), usize::from(layout.has_alpha));
    let (samples, channels) = match &layout.colour {
        Colour::Palette(map) => (look_up(layout, &planes, map), 3),
        Colour::BlackIsZero | Colour::Rgb => (levels(layout, planes), colours + alpha),
        Colour::WhiteIsZero => {
            let mut levels = levels(layout, planes);
            levels.iter_mut().step_by(1 + alpha).for_each(|level| *level = !*level);
            (levels, 1 + alpha)
        }
        Colour::Cmyk => (from_cmyk(&levels(layout, planes), colours + alpha), 3 + alpha),
        Colour::YCbCr => {
            let levels = levels(layout, planes);
            let pixels = levels.chunks(colours + alpha);
            (pixels.flat_map(|pixel| from_ycbcr([pixel[0], pixel[1], pixel[2]])).collect(), 3)
        }
        // Its lightness alone.
        Colour::Lab => (levels(layout, planes).into_iter().step_by(colours + alpha).collect(), 1),
    };
    let (width, height) = (layout.width as u32, layout.height as u32);
    match channels {
        1 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLuma8),
        2 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageLumaA8),
        3 => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgb8),
        _ => ImageBuffer::from_raw(width, height, samples).map(DynamicImage::ImageRgba8),
    }
}

/// The colour and opacity of each pixel, each scaled to a byte.
fn levels(layout: &Layout, planes: Vec<u8>) -> Vec<u8> {
    let (bits, channels) = (layout.bits, layout.colour.channels() + usize::from(layout.has_alpha));
    match (layout.number, bits) {
        (Number::Unsigned, 8) if layout.planes == 1 && layout.samples == channels => planes,
        (Number::Unsigned, ..=8) => {
            let scaled: Vec<u8> =
                (0..1 << bits).map(|value: u32| (value * 255 / ((1 << bits) - 1)) as u8).collect();
            gather(layout, &planes, channels, |value| scaled[value as usize])
        }
        (Number::Unsigned, ..=16) => narrow(&gather(layout, &planes, channels, |value| value as u16)),
        (number, _) => stretch(&gather(layout, &planes, channels, |value| real(value, number, bits)), layout),
    }
}

/// The first `channels` samples of each pixel, together.
fn gather<T>(layout: &Layout, planes: &[u8], channels: usize, convert: impl Fn(u64) -> T) -> Vec<T> {
    let (row_length, together, bits) =
        (layout.row_length(layout.width), layout.samples_in_plane(), layout.bits);
    // Where each channel's first sample lies, in bits.
    let starts: Vec<_> = (0..channels)
        .map(|channel| channel / together * layout.height * row_length * 8 + channel % together * bits)
        .collect();
    let mut samples = Vec::with_capacity(layout.width * layout.height * channels);
    for y in 0..layout.height {
        for x in 0..layout.width {
            let pixel = y * row_length * 8 + x * together * bits;
            samples.extend(starts.iter().map(|start| convert(read_bits(planes, start + pixel, bits))));
        }
    }
    samples
}

fn read_bits(bytes: &[u8], start: usize, count: usize) -> u64 {
    let end = (start + count).div_ceil(8);
    let around = bytes[start / 8..end].iter().fold(0, |value, &byte| value << 8 | u64::from(byte));
    around >> (8 * end - start - count) & u64::MAX >> (64 - count)
}

fn real(value: u64, number: Number, bits: usize) -> f32 {
    match (number, bits) {
        (Number::Unsigned, _) => value as f32,
        (Number::Signed, _) => ((value << (64 - bits)).cast_signed() >> (64 - bits)) as f32,
        (Number::Float, 16) => {
            // With its fields moved to where a single's are, only the exponent's bias differs: by 112.
            let fields = (value as u32 & 0x8000) << 16 | (value as u32 & 0x7fff) << 13;
            f32::from_bits(fields) * 2_f32.powi(112)
        }
        (Number::Float, 32) => f32::from_bits(value as u32),
        (Number::Float, _) => f64::from_bits(value) as f32,
    }
}

/// Nothing says whether such samples run to 1, to 255 or to anything else, so the range in use is taken.
fn stretch(samples: &[f32], layout: &Layout) -> Vec<u8> {
    let channels = layout.colour.channels() + usize::from(layout.has_alpha);
    let probed = samples.chunks(channels).step_by(samples.len().div_ceil(PROBES).max(1) | 1);
    let colours = probed.flat_map(|pixel| &pixel[..layout.colour.channels()]);
    let mut probes: Vec<f32> = colours.copied().filter(|sample| sample.is_finite()).collect();
    probes.sort_by(f32::total_cmp);
    let outliers = probes.len() / PROBES_PER_OUTLIER;
    let (darkest, brightest) = (probes.get(outliers).copied(), probes.iter().rev().nth(outliers).copied());
    let black = darkest.unwrap_or(0.0).min(0.0);
    let white = brightest.filter(|level| !(DIMMEST_WHITE..=1.0).contains(level)).unwrap_or(1.0);
    let scale = 255.0 / (white - black).max(f32::MIN_POSITIVE);
    samples.iter().map(|sample| ((sample - black) * scale).round() as u8).collect()
}

/// Old programs fill only the low byte of a colour map's levels.
fn look_up(layout: &Layout, planes: &[u8], map: &[u16]) -> Vec<u8> {
    let (map, entries) = (narrow(map), map.len() / 3);
    let level = |channel: usize, index: u64| *map.get(channel * entries + index as usize).unwrap_or(&0);
    gather(layout, planes, 1, |index| [0, 1, 2].map(|channel| level(channel, index.min(u16::MAX.into()))))
        .into_flattened()
}
