//! The ways in which cameras send pixels.

use std::fmt;

/// How a buffer holds its pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Y, U, Y, V for each two pixels.
    Yuyv,
    /// A plane of Y, then a plane of U, V for each two by two pixels.
    Nv12,
    /// A JPEG, perhaps padded and without its Huffman tables.
    Mjpeg,
    /// Red, green, blue.
    Rgb,
    /// Blue, green, red.
    Bgr,
    /// Brightness alone.
    Grey,
    /// U, Y, V, Y for each two pixels.
    Uyvy,
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_uppercase())
    }
}

impl Encoding {
    /// The bytes that a row of pixels takes, or `None` if it is compressed.
    pub(crate) fn row_bytes(self, width: usize) -> Option<usize> {
        match self {
            Self::Nv12 | Self::Grey => Some(width),
            Self::Yuyv | Self::Uyvy => Some(2 * width),
            Self::Rgb | Self::Bgr => Some(3 * width),
            Self::Mjpeg => None,
        }
    }
}
