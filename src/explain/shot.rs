//! One picture and what the decoder made of it.

use std::sync::Arc;

use guardbar_capture::files::{FileError, ImageFile, Tones};
use guardbar_vision::{Options, Reading, Scanner};
use image::{GrayImage, RgbImage};

/// A picture with its reading and trace: what every view draws.
#[derive(Debug, Clone)]
pub struct Shot {
    pub picture: Arc<RgbImage>,
    /// The grey pixels that the decoder read.
    pub luma: Arc<GrayImage>,
    pub reading: Reading,
}

impl Shot {
    /// Reads a still picture, with the trace.
    pub fn inspect(picture: RgbImage, options: &Options) -> Self {
        let (reading, luma) = Scanner::new(options.clone()).inspect_image(&picture);
        Self { picture: Arc::new(picture), luma: Arc::new(luma), reading }
    }

    /// The same for the first page of a file.
    pub fn of_first_page(file: &ImageFile, options: &Options) -> Result<Self, FileError> {
        Ok(Self::inspect(file.page(0, Tones::Colour)?.upright().into_rgb8(), options))
    }
}
