//! Pictures inside web pages.

use anyhow::Context;
use base64::prelude::{BASE64_STANDARD, Engine};
use image::RgbImage;
use jpeg_encoder::{Encoder, ImageBuffer, JpegColorType, SamplingFactor, rgb_to_ycbcr};

/// High enough that thin bars stay clean.
const QUALITY: u8 = 85;

pub fn jpeg(picture: &RgbImage) -> anyhow::Result<Vec<u8>> {
    let side = |pixels: u32| u16::try_from(pixels).context("the picture is too large for a JPEG");
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, QUALITY);
    // Thin bars and outlines may differ from their ground in colour alone.
    encoder.set_sampling_factor(SamplingFactor::R_4_4_4);
    encoder.encode_image(Rows { picture, width: side(picture.width())?, height: side(picture.height())? })?;
    Ok(bytes)
}

/// `Encoder::encode` would take the pixels as they are, but is built anew for each of nine pixel formats.
struct Rows<'a> {
    picture: &'a RgbImage,
    width: u16,
    height: u16,
}

impl ImageBuffer for Rows<'_> {
    fn get_jpeg_color_type(&self) -> JpegColorType {
        JpegColorType::Ycbcr
    }

    fn width(&self) -> u16 {
        self.width
    }

    fn height(&self) -> u16 {
        self.height
    }

    fn fill_buffers(&self, y: u16, [lumas, blues, reds, _]: &mut [Vec<u8>; 4]) {
        let width = usize::from(self.width);
        let row = &self.picture.as_chunks::<3>().0[usize::from(y) * width..][..width];
        let converted = || row.iter().map(|&[red, green, blue]| rgb_to_ycbcr(red, green, blue));
        lumas.extend(converted().map(|pixel| pixel.0));
        blues.extend(converted().map(|pixel| pixel.1));
        reds.extend(converted().map(|pixel| pixel.2));
    }
}

pub fn jpeg_data_url(jpeg: &[u8]) -> String {
    format!("data:image/jpeg;base64,{}", BASE64_STANDARD.encode(jpeg))
}
