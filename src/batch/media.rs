//! A file's pictures: its pages, or the frames of a video.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use guardbar_capture::files::{FileError, ImageFile, Tones};
use guardbar_capture::{Video, is_video};
use image::metadata::Orientation;
use image::{DynamicImage, ImageFormat, RgbImage};

use super::inputs::Input;

/// Which picture of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// Counted from 0. A photo has one.
    Page(usize),
    /// The frame of a video that shows at this time.
    Time(Duration),
}

impl Place {
    /// As people say it: `page 2`, or `1:07`.
    pub fn name(self) -> String {
        match self {
            Self::Page(index) => format!("page {}", index + 1),
            Self::Time(time) => format!("{}:{:02}", time.as_secs() / 60, time.as_secs() % 60),
        }
    }
}

pub enum Media {
    Pages(ImageFile),
    Video(PathBuf),
}

impl Media {
    pub fn open(input: &Input) -> Result<Self, FileError> {
        match &input.path {
            _ if input.is_stdin() => ImageFile::read(io::stdin()).map(Self::Pages),
            path if is_video(path) => Ok(Self::Video(path.clone())),
            path => ImageFile::open(path).map(Self::Pages),
        }
    }

    /// Whether its pictures came from a camera, and so are best kept as JPEG.
    pub fn is_photographic(&self) -> bool {
        match self {
            Self::Pages(file) => {
                image::guess_format(file.bytes()).is_ok_and(|format| format == ImageFormat::Jpeg)
            }
            Self::Video(_) => true,
        }
    }

    /// A picture as a viewer shows it.
    pub fn picture(&self, place: Place) -> Result<RgbImage, FileError> {
        let (mut pixels, orientation) = self.stored(place)?;
        pixels.apply_orientation(orientation);
        Ok(pixels.into_rgb8())
    }

    /// A picture as it is stored, and how a viewer turns it.
    pub fn stored(&self, place: Place) -> Result<(DynamicImage, Orientation), FileError> {
        match (self, place) {
            (Self::Pages(file), Place::Page(index)) => {
                file.page(index, Tones::Colour).map(|page| (page.pixels, page.orientation))
            }
            (Self::Video(path), Place::Time(time)) => {
                Ok((Video::still(path, time)?, Orientation::NoTransforms))
            }
            _ => Err(FileError::NoSuchPage),
        }
    }
}
