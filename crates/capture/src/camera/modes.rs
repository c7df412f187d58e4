//! Which of a camera's formats reads barcodes best.

use std::cmp::Reverse;
use std::fmt;

use crate::frame::Encoding;

/// Below this rate a hand-held product smears and the preview jerks.
const USABLE_RATE: u32 = 15;
/// From this rate on, more frames no longer help.
const FLUID_RATE: u32 = 24;
/// Higher rates shorten the exposure and add noise.
const IDEAL_RATE: u32 = 30;
/// At 720p a barcode at arm's length still has over a pixel for each module.
const ENOUGH_PIXELS: u64 = 1280 * 720;
/// Beyond 1080p a webcam's lens adds no detail, and each frame costs more than its time.
const IDEAL_PIXELS: u64 = 1920 * 1080;

/// A size, rate and encoding that a camera offers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mode {
    /// Width in pixels.
    pub width: u32,
    /// Height in pixels.
    pub height: u32,
    /// Frames a second, as the driver reports it, to the nearest whole number.
    pub rate: u32,
    /// How the pixels come.
    pub encoding: Encoding,
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{} {} {} fps", self.width, self.height, self.encoding, self.rate)
    }
}

impl Mode {
    pub(super) fn new((width, height): (u32, u32), rate: f64, encoding: Encoding) -> Self {
        Self { width, height, rate: rate.round() as u32, encoding }
    }

    /// A key that sorts the best first.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        let (pixels, rate) = (u64::from(self.width) * u64::from(self.height), self.rate);
        let needs = (rate >= USABLE_RATE, pixels >= ENOUGH_PIXELS, rate >= FLUID_RATE);
        let size = (pixels > IDEAL_PIXELS, pixels.abs_diff(IDEAL_PIXELS));
        // Colour reads some codes that grey cannot. Raw pixels cost nothing to decode, and have no blocks.
        let encoding = (self.encoding == Encoding::Grey, self.encoding == Encoding::Mjpeg);
        // A MacBook also offers 1080 by 1920, which is a strip from the middle of its picture.
        let upright = self.height > self.width;
        (
            Reverse(needs),
            upright,
            size,
            encoding,
            rate.abs_diff(IDEAL_RATE),
            self.encoding as u8,
            self.width,
            rate,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Encoding::{Grey, Mjpeg, Uyvy, Yuyv};

    fn best(offers: &[(u32, u32, u32, Encoding)]) -> String {
        let modes =
            offers.iter().map(|&(width, height, rate, encoding)| Mode { width, height, rate, encoding });
        modes.min_by_key(Mode::rank).unwrap().to_string()
    }

    #[test]
    fn a_fluid_720p_beats_slow_and_small_modes() {
        let offers =
            [(320, 180, 1, Yuyv), (1920, 1080, 5, Yuyv), (640, 480, 30, Yuyv), (1280, 720, 30, Mjpeg)];
        assert_eq!(best(&offers), "1280x720 MJPEG 30 fps");
        assert_eq!(best(&offers[..3]), "640x480 YUYV 30 fps");
    }

    #[test]
    fn raw_1080p_at_30_is_the_ideal() {
        let offers = [
            (3840, 2160, 30, Mjpeg),
            (1920, 1080, 30, Mjpeg),
            (1920, 1080, 60, Yuyv),
            (1920, 1080, 30, Yuyv),
        ];
        assert_eq!(best(&offers), "1920x1080 YUYV 30 fps");
    }

    #[test]
    fn ntsc_counts_as_30_and_colour_goes_before_grey() {
        assert_eq!(Mode::new((1280, 720), 30_000.0 / 1001.0, Uyvy).to_string(), "1280x720 UYVY 30 fps");
        assert_eq!(best(&[(1280, 720, 30, Grey), (1280, 720, 30, Mjpeg)]), "1280x720 MJPEG 30 fps");
    }
}
