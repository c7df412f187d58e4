//! Pictures inside web pages.

use anyhow::Context;
use base64::prelude::{BASE64_STANDARD, Engine};
use image::RgbImage;
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

/// High enough that thin bars stay clean.
const QUALITY: u8 = 85;

pub fn jpeg(picture: &RgbImage) -> anyhow::Result<Vec<u8>> {
    let side = |pixels: u32| u16::try_from(pixels).context("the picture is too large for a JPEG");
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, QUALITY);
    // Thin bars and outlines may differ from their ground in colour alone.
    encoder.set_sampling_factor(SamplingFactor::R_4_4_4);
    encoder.encode(picture, side(picture.width())?, side(picture.height())?, ColorType::Rgb)?;
    Ok(bytes)
}

pub fn jpeg_data_url(jpeg: &[u8]) -> String {
    format!("data:image/jpeg;base64,{}", BASE64_STANDARD.encode(jpeg))
}
