//! Reading the barcodes in one file, on any of many threads.

use std::path::Path;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use guardbar_capture::files::{FileError, ImageFile, MAX_PIXELS, Page, Tones};
use guardbar_capture::{Video, contain_panic};
use guardbar_vision::{Detection, Options, Point, Scanner, Tracker};
use image::GenericImageView;
use image::metadata::Orientation;

use super::inputs::Input;
use super::media::{Media, Place};
use super::ordered::Stop;
use super::record::{Code, Record};

/// However many threads there are, they hold no more pixels than one picture at the limit has.
const PIXELS_IN_FLIGHT: u64 = MAX_PIXELS;

pub struct Reader {
    options: Options,
    /// Ends a long PDF or a video early. What is then read is incomplete, and must be dropped.
    stop: Stop,
    /// Scanners keep their buffers from one picture to the next.
    idle_scanners: Mutex<Vec<Scanner>>,
    pixels_in_flight: Mutex<u64>,
    pixels_freed: Condvar,
}

impl Reader {
    pub fn new(options: Options, stop: Stop) -> Self {
        Self {
            options,
            stop,
            idle_scanners: Mutex::default(),
            pixels_in_flight: Mutex::new(0),
            pixels_freed: Condvar::new(),
        }
    }

    /// Reads a file, and lets `then` make more of it while it is loaded. A panic costs this file only.
    pub fn read<T: Default>(
        &self,
        input: Input,
        then: impl FnOnce(&Record, &Media) -> anyhow::Result<T>,
    ) -> (Record, T) {
        let mut record = Record::new(input);
        if record.error.is_some() {
            return (record, T::default());
        }
        let attempt = || {
            let media = Media::open(&record.input)?;
            let _room = match &media {
                Media::Pages(file) => self.read_pages(file, &mut record),
                Media::Video(path) => self.read_video(path, &mut record)?,
            };
            then(&record, &media)
        };
        let made = contain_panic(attempt)
            .unwrap_or_else(|| Err(anyhow::anyhow!("a fault in Guardbar stopped the reading of this file")));
        let made = made.unwrap_or_else(|error| {
            record.error.get_or_insert(format!("{error:#}"));
            T::default()
        });
        (record, made)
    }

    fn read_pages(&self, file: &ImageFile, record: &mut Record) -> Room<'_> {
        let room = self.make_room(file.largest_page());
        let mut scanner =
            lock(&self.idle_scanners).pop().unwrap_or_else(|| Scanner::new(self.options.clone()));
        record.pages = file.page_count();
        for page in (0..record.pages).take_while(|_| !self.stop.is_requested()) {
            match read_page(&mut scanner, file, page, &mut record.decode_time) {
                Ok(found) => {
                    record.codes.extend(found.into_iter().map(|found| Code::read(Place::Page(page), found)))
                }
                Err(error) if record.pages == 1 => record.error = Some(error.to_string()),
                Err(error) => _ = record.error.get_or_insert(format!("page {}: {error}", page + 1)),
            }
        }
        lock(&self.idle_scanners).push(scanner);
        room
    }

    /// Lists each code once each time that it comes into view.
    fn read_video(&self, path: &Path, record: &mut Record) -> Result<Room<'_>, FileError> {
        record.pages = 0;
        let video = Video::open(path, Tones::Grey, None)?;
        let room = self.make_room(u64::from(video.size().0) * u64::from(video.size().1));
        let mut tracker = Tracker::new(self.options.clone());
        for frame in video.take_while(|_| !self.stop.is_requested()) {
            let ((frame, time), start) = (frame?, Instant::now());
            let presented = tracker.update(&frame.into_luma8(), time).presented;
            record.decode_time += start.elapsed();
            // Results and stored corrections name a frame by whole milliseconds.
            let time = Duration::from_millis(time.as_millis() as u64);
            record.last_frame = time;
            record.codes.extend(presented.into_iter().map(|found| Code::read(Place::Time(time), found)));
        }
        Ok(room)
    }

    fn make_room(&self, pixels: u64) -> Room<'_> {
        let is_full = |in_flight: &mut u64| *in_flight + pixels > PIXELS_IN_FLIGHT;
        let waited = self.pixels_freed.wait_while(lock(&self.pixels_in_flight), is_full);
        *waited.unwrap_or_else(PoisonError::into_inner) += pixels;
        Room { reader: self, pixels }
    }
}

/// A share of [`PIXELS_IN_FLIGHT`], given back when it is dropped.
struct Room<'a> {
    reader: &'a Reader,
    pixels: u64,
}

impl Drop for Room<'_> {
    fn drop(&mut self) {
        *lock(&self.reader.pixels_in_flight) -= self.pixels;
        self.reader.pixels_freed.notify_all();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Reads a page, whose colour is decoded only if the scanner asks for it.
fn read_page(
    scanner: &mut Scanner,
    file: &ImageFile,
    index: usize,
    decode_time: &mut Duration,
) -> Result<Vec<Detection>, FileError> {
    let mut page = file.page(index, Tones::Grey)?;
    let turns = quarter_turns(&mut page);
    let (start, mut loading, mut failure) = (Instant::now(), Duration::ZERO, None);
    let colour = || {
        let start = Instant::now();
        let mut page = file.page(index, Tones::Colour).map_err(|error| failure = Some(error)).ok()?;
        quarter_turns(&mut page);
        loading = start.elapsed();
        Some(page.pixels.into_rgb8())
    };
    let mut found = match page.pixels.as_luma8() {
        Some(grey) if page.colour_left_out => scanner.read_grey_first(grey, colour),
        _ => scanner.read_image(&page.pixels),
    };
    turn(&mut found, turns, page.pixels.dimensions());
    *decode_time += start.elapsed() - loading;
    failure.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

/// How often a viewer turns the page clockwise. Turning the outlines is far cheaper than turning
/// the pixels; only the rare mirrored page has its pixels moved.
fn quarter_turns(page: &mut Page) -> u8 {
    match page.orientation {
        Orientation::Rotate90 => 1,
        Orientation::Rotate180 => 2,
        Orientation::Rotate270 => 3,
        other => {
            page.pixels.apply_orientation(other);
            0
        }
    }
}

fn turn(found: &mut [Detection], quarter_turns: u8, (mut width, mut height): (u32, u32)) {
    for _ in 0..quarter_turns {
        for detection in found.iter_mut() {
            detection.corners =
                detection.corners.map(|corner| Point::new(height as f32 - corner.y, corner.x));
            detection.angle = (detection.angle + 90.0) % 360.0;
        }
        (width, height) = (height, width);
    }
    if quarter_turns > 0 {
        let level = |detection: &Detection| detection.corners.iter().map(|corner| corner.y).sum::<f32>();
        found.sort_by(|one, other| level(one).total_cmp(&level(other)));
    }
}
