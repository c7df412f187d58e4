//! A camera's buffer, and its conversion to grey or colour.

mod encoding;
mod layout;
mod mjpeg;

use std::fmt;
use std::sync::Arc;

pub use encoding::Encoding;
use image::{GrayImage, RgbImage};
use layout::Layout;

/// The buffer is not a whole picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the frame is corrupt")]
#[non_exhaustive]
pub struct CorruptFrame;

/// One picture as its source sent it. It is converted only when asked, so a skipped frame costs
/// nothing, and a clone shares the pixels.
#[derive(Clone)]
pub struct Frame {
    encoding: Encoding,
    size: (u32, u32),
    buffer: Arc<dyn AsRef<[u8]> + Send + Sync>,
}

impl fmt::Debug for Frame {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Frame({} {:?})", self.encoding, self.size)
    }
}

impl From<RgbImage> for Frame {
    fn from(picture: RgbImage) -> Self {
        Self::new(Encoding::Rgb, picture.dimensions(), picture.into_raw())
    }
}

impl Frame {
    /// Wraps a buffer with what the driver says of it. Padding and a wrong encoding are found out
    /// from its length.
    pub fn new(
        encoding: Encoding,
        size: (u32, u32),
        buffer: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Self {
        Self { encoding, size, buffer: Arc::new(buffer) }
    }

    /// The brightness, taken straight from the buffer where it is there.
    pub fn luma(&self) -> Result<GrayImage, CorruptFrame> {
        let Some(layout) = self.layout()? else { return mjpeg::luma(self.bytes()).ok_or(CorruptFrame) };
        let mut luma = GrayImage::new(self.size.0, self.size.1);
        let weigh = |red: u8, green: u8, blue: u8| {
            ((77 * u32::from(red) + 150 * u32::from(green) + 29 * u32::from(blue) + 128) >> 8) as u8
        };
        for (greys, row) in
            luma.chunks_exact_mut(self.size.0 as usize).zip(self.bytes().chunks(layout.stride))
        {
            match layout.encoding {
                Encoding::Yuyv => convert(greys, row, |&[y, _]| [y]),
                Encoding::Uyvy => convert(greys, row, |&[_, y]| [y]),
                Encoding::Rgb => convert(greys, row, |&[red, green, blue]| [weigh(red, green, blue)]),
                Encoding::Bgr => convert(greys, row, |&[blue, green, red]| [weigh(red, green, blue)]),
                _ => convert(greys, row, |&[y]| [y]),
            }
        }
        Ok(luma)
    }

    /// The picture in colour, for people to look at.
    pub fn colour(&self) -> Result<RgbImage, CorruptFrame> {
        let Some(Layout { encoding, stride }) = self.layout()? else {
            return mjpeg::colour(self.bytes()).ok_or(CorruptFrame);
        };
        let (width, height) = (self.size.0 as usize, self.size.1 as usize);
        let mut picture = RgbImage::new(self.size.0, self.size.1);
        let rows = picture.chunks_exact_mut(3 * width).zip(self.bytes().chunks(stride));
        for (line, (colours, row)) in rows.enumerate() {
            match encoding {
                Encoding::Yuyv => {
                    convert(colours, row, |&[left, u, right, v]| two_pixels([left, right], [u, v]))
                }
                Encoding::Uyvy => {
                    convert(colours, row, |&[u, left, v, right]| two_pixels([left, right], [u, v]))
                }
                Encoding::Nv12 => {
                    let chroma = self.bytes()[(height + line / 2) * stride..].as_chunks().0;
                    let pairs = row.as_chunks().0.iter().zip(chroma);
                    for (pixels, (&luma, &chroma)) in colours.as_chunks_mut().0.iter_mut().zip(pairs) {
                        *pixels = two_pixels(luma, chroma);
                    }
                }
                Encoding::Rgb => colours.copy_from_slice(&row[..3 * width]),
                Encoding::Bgr => convert(colours, row, |&[blue, green, red]| [red, green, blue]),
                _ => convert(colours, row, |&[grey]| [grey; 3]),
            }
        }
        Ok(picture)
    }

    fn bytes(&self) -> &[u8] {
        (*self.buffer).as_ref()
    }

    /// How the pixels lie, or `None` for a JPEG.
    fn layout(&self) -> Result<Option<Layout>, CorruptFrame> {
        let is_jpeg = self.bytes().starts_with(&mjpeg::START);
        if is_jpeg && self.encoding == Encoding::Mjpeg {
            return Ok(None);
        }
        // The buffer of an MJPEG frame is often as long as a raw one: its length proves nothing.
        let may_be_raw = self.encoding != Encoding::Mjpeg || cfg!(target_os = "macos");
        match Layout::infer(self.encoding, self.size, self.bytes().len()).filter(|_| may_be_raw) {
            None if !is_jpeg => Err(CorruptFrame),
            layout => Ok(layout),
        }
    }
}

fn convert<const FROM: usize, const TO: usize>(
    to: &mut [u8],
    from: &[u8],
    map: impl Fn(&[u8; FROM]) -> [u8; TO],
) {
    for (to, from) in to.as_chunks_mut().0.iter_mut().zip(from.as_chunks().0) {
        *to = map(from);
    }
}

/// Two RGB pixels that share their chroma, by BT.601 in the video range that webcams use.
fn two_pixels(luma: [u8; 2], chroma: [u8; 2]) -> [u8; 6] {
    let [u, v] = chroma.map(|value| i32::from(value) - 128);
    let [left, right] = luma.map(|value| 298 * (i32::from(value) - 16) + 128);
    let (red, green, blue) = (409 * v, -100 * u - 208 * v, 516 * u);
    [left + red, left + green, left + blue, right + red, right + green, right + blue]
        .map(|scaled| (scaled >> 8).clamp(0, 255) as u8)
}

#[cfg(test)]
mod tests;
