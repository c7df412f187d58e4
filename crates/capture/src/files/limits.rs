//! How much of a file is taken on.

/// The most pixels that a page may have. The largest phone cameras make 200 million.
pub const MAX_PIXELS: u64 = 250_000_000;
/// The largest file, which is held in memory: room for [`MAX_PIXELS`] of uncompressed 16-bit RGBA.
pub const MAX_BYTES: u64 = 2_000_000_000;
/// The most pages of a PDF: about an hour's reading.
pub const MAX_PDF_PAGES: usize = 10_000;

pub fn area((width, height): (u32, u32)) -> u64 {
    u64::from(width) * u64::from(height)
}
