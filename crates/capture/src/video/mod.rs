//! Video files, frame by frame, through an installed ffmpeg.

mod container;
mod ffmpeg;

use std::io::{BufRead, Read};
use std::path::Path;
use std::time::Duration;

pub use container::is_video;
use ffmpeg::Ffmpeg;
use image::{DynamicImage, GrayImage, RgbImage};

use crate::files::colour::from_ycbcr;
use crate::files::{FileError, MAX_PIXELS, Tones};

/// Far longer than a header of YUV4MPEG2.
const MAX_LINE_BYTES: u64 = 1024;

/// The frames of a video file, upright and evenly spaced, each with its time. Only one is held at once.
#[derive(Debug)]
pub struct Video {
    /// `None` after the last frame.
    ffmpeg: Option<Ffmpeg>,
    size: (u32, u32),
    tones: Tones,
    /// So many frames in so many seconds.
    rate: (u32, u32),
    frames: u32,
}

impl Video {
    /// Opens a local file. Frames with a side over `longest_side` are reduced to that.
    pub fn open(path: &Path, tones: Tones, longest_side: Option<u32>) -> Result<Self, FileError> {
        Self::open_at(path, Duration::ZERO, tones, longest_side)
    }

    /// The frame that shows at `time`, in colour.
    pub fn still(path: &Path, time: Duration) -> Result<DynamicImage, FileError> {
        // Times are rounded, and a frame that began a moment too early would be passed over.
        let start = time.saturating_sub(Duration::from_millis(2));
        Ok(Self::open_at(path, start, Tones::Colour, None)?.next().ok_or(FileError::NoSuchPage)??.0)
    }

    /// The width and height of each frame.
    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// How long each frame shows.
    pub fn frame_time(&self) -> Duration {
        self.time_of(1)
    }

    fn open_at(
        path: &Path,
        start: Duration,
        tones: Tones,
        longest_side: Option<u32>,
    ) -> Result<Self, FileError> {
        let reduced = longest_side.map(|side| {
            format!("w='min(iw,{side})':h='min(ih,{side})':force_original_aspect_ratio=decrease:")
        });
        let layout = if tones == Tones::Grey { "gray" } else { "yuv444p" };
        let filters = format!(
            "scale={}out_range=full:out_color_matrix=bt601,format={layout}",
            reduced.unwrap_or_default()
        );
        let mut ffmpeg = Ffmpeg::start(path, start, &filters)?;
        let header = read_line(&mut ffmpeg)?;
        if header.is_empty() {
            ffmpeg.verdict()?;
        }
        let (size, rate) =
            parse_header(&header).ok_or(FileError::Video { detail: "it has no frames".into() })?;
        Ok(Self { ffmpeg: Some(ffmpeg), size, tones, rate, frames: 0 })
    }

    fn time_of(&self, frame: u32) -> Duration {
        Duration::from_secs(u64::from(frame) * u64::from(self.rate.1)) / self.rate.0
    }

    fn read_frame(&self, ffmpeg: &mut Ffmpeg) -> Result<Option<DynamicImage>, FileError> {
        let (width, height) = self.size;
        let area = width as usize * height as usize;
        let mut planes = vec![0; if self.tones == Tones::Grey { area } else { 3 * area }];
        if read_line(ffmpeg)?.is_empty() || ffmpeg.output.read_exact(&mut planes).is_err() {
            return ffmpeg.verdict().map(|()| None);
        }
        if self.tones == Tones::Grey {
            return Ok(GrayImage::from_raw(width, height, planes).map(Into::into));
        }
        let pixel = |index| from_ycbcr([planes[index], planes[area + index], planes[2 * area + index]]);
        Ok(RgbImage::from_raw(width, height, (0..area).map(pixel).collect::<Vec<_>>().into_flattened())
            .map(Into::into))
    }
}

/// An error comes last, after the frames that could be read.
impl Iterator for Video {
    type Item = Result<(DynamicImage, Duration), FileError>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut ffmpeg = self.ffmpeg.take()?;
        let frame = self.read_frame(&mut ffmpeg).transpose()?;
        self.ffmpeg = frame.is_ok().then_some(ffmpeg);
        self.frames += 1;
        Some(frame.map(|frame| (frame, self.time_of(self.frames - 1))))
    }
}

fn read_line(ffmpeg: &mut Ffmpeg) -> Result<String, FileError> {
    let mut line = String::new();
    ffmpeg.output.by_ref().take(MAX_LINE_BYTES).read_line(&mut line)?;
    Ok(line)
}

/// The size and the rate in the likes of `YUV4MPEG2 W640 H480 F30000:1001`.
fn parse_header(header: &str) -> Option<((u32, u32), (u32, u32))> {
    let field = |letter: char| header.split_whitespace().find_map(|field| field.strip_prefix(letter));
    let number = |text: &str| text.parse().ok().filter(|&number: &u32| number > 0);
    let (width, height) = (number(field('W')?)?, number(field('H')?)?);
    let (frames, seconds) = field('F')?.split_once(':')?;
    (u64::from(width) * u64::from(height) <= MAX_PIXELS)
        .then_some(((width, height), (number(frames)?, number(seconds)?)))
}
