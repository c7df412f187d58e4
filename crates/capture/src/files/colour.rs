//! From other ways of storing colour to RGB.

/// Gives RGB, and keeps an alpha channel that follows the four inks.
pub fn from_cmyk(samples: &[u8], channels: usize) -> Vec<u8> {
    let mut converted = Vec::with_capacity(samples.len());
    for pixel in samples.chunks_exact(channels) {
        let paper = 255 - u16::from(pixel[3]);
        converted.extend(pixel[..3].iter().map(|&ink| ((255 - u16::from(ink)) * paper / 255) as u8));
        converted.extend(&pixel[4..]);
    }
    converted
}

/// The conversion of ITU-R BT.601, as JPEG uses it.
pub fn from_ycbcr([luma, blue, red]: [u8; 3]) -> [u8; 3] {
    let (luma, blue, red) = (f32::from(luma), f32::from(blue) - 128.0, f32::from(red) - 128.0);
    [luma + 1.402 * red, luma - 0.344 * blue - 0.714 * red, luma + 1.772 * blue].map(|level| level as u8)
}
