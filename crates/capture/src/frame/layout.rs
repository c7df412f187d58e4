//! Works out from a buffer's length how its rows lie. nokhwa does not give the stride, and on macOS
//! rows may be padded and the encoding mislabelled.

use super::encoding::Encoding;

/// Room for 8K. A size beyond this is a driver's nonsense, and must not be allocated.
const MAX_PIXELS: u64 = 40_000_000;
/// Padded rows begin at multiples of this many bytes, or of a larger power of two.
const ROW_ALIGNMENT: usize = 16;
/// The largest alignment in use.
const MAX_ROW_PADDING: usize = 256;
/// A driver may round the whole buffer up to memory pages, of at most this size.
const MAX_END_PADDING: usize = 16_384;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    pub encoding: Encoding,
    /// Bytes from the start of one row to the start of the next.
    pub stride: usize,
}

impl Layout {
    /// The layout that explains `length`: the labelled encoding if it can, or else another.
    pub fn infer(label: Encoding, size: (u32, u32), length: usize) -> Option<Self> {
        if !is_plausible(size) {
            return None;
        }
        let (width, height) = (size.0 as usize, size.1 as usize);
        [label, Encoding::Yuyv, Encoding::Nv12, Encoding::Rgb].into_iter().find_map(|encoding| {
            let rows = match encoding {
                Encoding::Yuyv | Encoding::Uyvy | Encoding::Nv12 if width % 2 == 1 => return None,
                Encoding::Nv12 if height % 2 == 1 => return None,
                Encoding::Nv12 => height * 3 / 2,
                _ => height,
            };
            let row = encoding.row_bytes(width)?;
            let spare = length.checked_sub(row * rows)?;
            let padded = length / rows;
            if spare % rows == 0 && padded.is_multiple_of(ROW_ALIGNMENT) && padded - row < MAX_ROW_PADDING {
                return Some(Self { encoding, stride: padded });
            }
            // A torn frame can have any length, so only the label is trusted with loose ends.
            let allowed = if encoding == label { MAX_END_PADDING } else { 0 };
            (spare <= allowed).then_some(Self { encoding, stride: row })
        })
    }
}

pub fn is_plausible((width, height): (u32, u32)) -> bool {
    (1..=MAX_PIXELS).contains(&(u64::from(width) * u64::from(height)))
}
