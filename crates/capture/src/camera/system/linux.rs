//! Video4Linux, for what nokhwa cannot do: it lists and films neither grey, UYVY nor a fractional
//! rate, and cannot open a camera that was left in one of these or in H.264.

use std::time::Duration;
use std::{fs, thread};

use v4l::capability::Flags;
use v4l::frameinterval::FrameIntervalEnum;
use v4l::framesize::FrameSizeEnum;
use v4l::io::traits::CaptureStream;
use v4l::prelude::MmapStream;
use v4l::video::Capture;
use v4l::video::capture::Parameters;
use v4l::{Capabilities, Device, Format, FourCC, Fraction};

use crate::camera::diagnosis::diagnose;
use crate::camera::driver;
use crate::camera::modes::Mode;
use crate::camera::source::Source;
use crate::frame::{Encoding, Frame};
use crate::trouble::Trouble;

/// What to ask of a camera that takes any size within limits, besides its largest.
const COMMON_SIZES: [(u32, u32); 3] = [(1920, 1080), (1280, 720), (640, 480)];
/// What to ask of a camera that takes any rate within limits, or names none.
const COMMON_INTERVAL: Fraction = Fraction { numerator: 1, denominator: 30 };

pub struct Offer {
    pub mode: Mode,
    fourcc: FourCC,
    /// Seconds from one frame to the next.
    interval: Fraction,
    /// Whether the camera names this very size and rate, and not a range, which nokhwa misreads.
    is_listed: bool,
}

pub fn cameras() -> Result<Vec<(u32, String)>, Trouble> {
    let mut nodes = driver::devices()?;
    nodes.sort();
    let mut has_bare_sensor = false;
    nodes.retain(|&(index, _)| match Device::new(index as usize).and_then(|device| device.query_caps()) {
        // One such camera has dozens of nodes.
        Ok(node) if is_bare_sensor(&node) => !std::mem::replace(&mut has_bare_sensor, true),
        // Codecs have nodes too, and each USB camera has a second one for metadata.
        Ok(node) => node.capabilities.intersects(Flags::VIDEO_CAPTURE | Flags::VIDEO_CAPTURE_MPLANE),
        Err(_) => !is_second_node(index),
    });
    Ok(nodes)
}

/// For a node that may not be opened.
fn is_second_node(index: u32) -> bool {
    fs::read_to_string(format!("/sys/class/video4linux/video{index}/index"))
        .is_ok_and(|place| place.trim() == "1")
}

/// The nodes of Intel's image processors list ordinary formats, but film only as libcamera directs.
fn is_bare_sensor(node: &Capabilities) -> bool {
    node.driver.contains("isys") || node.driver.starts_with("ipu")
}

pub fn offers(index: u32) -> Result<Vec<Offer>, Trouble> {
    let device = Device::new(index as usize).map_err(diagnose)?;
    if is_bare_sensor(&device.query_caps().map_err(diagnose)?) {
        return Err(Trouble::NeedsRelay);
    }
    let mut offers = Vec::new();
    for fourcc in device.enum_formats().unwrap_or_default().into_iter().map(|format| format.fourcc) {
        let Some(encoding) = encoding(fourcc) else { continue };
        for (size, is_size_listed) in sizes(&device, fourcc) {
            for (interval, is_rate_listed) in intervals(&device, fourcc, size) {
                let mode = Mode::new(size, rate(interval), encoding);
                offers.push(Offer { mode, fourcc, interval, is_listed: is_size_listed && is_rate_listed });
            }
        }
    }
    Ok(offers)
}

fn encoding(fourcc: FourCC) -> Option<Encoding> {
    Some(match &fourcc.repr {
        b"YUYV" => Encoding::Yuyv,
        b"UYVY" => Encoding::Uyvy,
        b"NV12" => Encoding::Nv12,
        b"MJPG" | b"JPEG" => Encoding::Mjpeg,
        b"RGB3" => Encoding::Rgb,
        b"BGR3" => Encoding::Bgr,
        b"GREY" => Encoding::Grey,
        _ => return None,
    })
}

/// Each size, and whether the camera names it.
fn sizes(device: &Device, fourcc: FourCC) -> Vec<((u32, u32), bool)> {
    let mut sizes = Vec::new();
    for listed in device.enum_framesizes(fourcc).unwrap_or_default() {
        match listed.size {
            FrameSizeEnum::Discrete(size) => sizes.push(((size.width, size.height), true)),
            FrameSizeEnum::Stepwise(range) => {
                let fits = |(width, height): &(u32, u32)| {
                    (range.min_width..=range.max_width).contains(width)
                        && (range.min_height..=range.max_height).contains(height)
                };
                let chosen =
                    COMMON_SIZES.into_iter().filter(fits).chain([(range.max_width, range.max_height)]);
                sizes.extend(chosen.map(|size| (size, false)));
            }
        }
    }
    if sizes.is_empty() {
        sizes.extend(device.format().map(|now| ((now.width, now.height), false)));
    }
    sizes
}

/// Each interval, and whether the camera names it.
fn intervals(device: &Device, fourcc: FourCC, (width, height): (u32, u32)) -> Vec<(Fraction, bool)> {
    let listed = device.enum_frameintervals(fourcc, width, height).unwrap_or_default();
    let intervals = listed.into_iter().map(|listed| match listed.interval {
        FrameIntervalEnum::Discrete(interval) => (interval, true),
        FrameIntervalEnum::Stepwise(range) if rate(range.min) < rate(COMMON_INTERVAL) => (range.min, false),
        FrameIntervalEnum::Stepwise(_) => (COMMON_INTERVAL, false),
    });
    let intervals: Vec<_> = intervals.filter(|(interval, _)| interval.numerator > 0).collect();
    if intervals.is_empty() { vec![(COMMON_INTERVAL, false)] } else { intervals }
}

fn rate(interval: Fraction) -> f64 {
    f64::from(interval.denominator) / f64::from(interval.numerator)
}

pub fn open(index: u32, offer: &Offer) -> Result<Source, Trouble> {
    let Offer { mode, fourcc, interval, is_listed } = *offer;
    let device = Device::new(index as usize).map_err(diagnose)?;
    // This also takes the camera out of whatever another program left it in.
    let format = device.set_format(&Format::new(mode.width, mode.height, fourcc)).map_err(diagnose)?;
    if format.fourcc != fourcc {
        return Err(Trouble::NoFormat);
    }
    // A camera with one rate need not let it be set.
    let granted = device.set_params(&Parameters::new(interval)).ok().map(|granted| granted.interval);
    let suits_nokhwa = is_listed
        && matches!(&fourcc.repr, b"YUYV" | b"NV12" | b"MJPG" | b"RGB3" | b"BGR3")
        && (format.width, format.height) == (mode.width, mode.height)
        && granted.is_some_and(|granted| (granted.numerator, granted.denominator) == (1, mode.rate))
        && padded_row(&format, mode.encoding).is_none();
    if suits_nokhwa {
        drop(device);
        let mut camera = Guarded {
            inner: driver::start(index, mode)?,
            ask: |camera| camera.refresh_camera_format().map(drop).map_err(diagnose),
        };
        return Ok(Box::new(move || driver::read(camera.get(), mode)));
    }
    let mut stream = Guarded {
        inner: (MmapStream::new(&device, v4l::buffer::Type::VideoCapture).map_err(diagnose)?, device),
        ask: |(_, device)| device.format().map(drop).map_err(diagnose),
    };
    Ok(Box::new(move || {
        let (buffer, about) = stream.get().0.next().map_err(diagnose)?;
        let buffer = buffer.get(..about.bytesused as usize).unwrap_or(buffer);
        let pixels = match padded_row(&format, mode.encoding) {
            Some(row) => {
                let rows = buffer.chunks(format.stride as usize).filter_map(|padded| padded.get(..row));
                rows.collect::<Vec<_>>().concat()
            }
            None => buffer.to_vec(),
        };
        Ok(Frame::new(mode.encoding, (format.width, format.height), pixels))
    }))
}

/// A stream that is closed only once its driver answers or is gone. v4l panics twice, which aborts the
/// process, if it cannot stop a stream. The wait shows as a stall.
struct Guarded<T> {
    inner: T,
    ask: fn(&mut T) -> Result<(), Trouble>,
}

impl<T> Guarded<T> {
    /// A closure that named the field would capture that alone.
    fn get(&mut self) -> &mut T {
        &mut self.inner
    }
}

impl<T> Drop for Guarded<T> {
    fn drop(&mut self) {
        const ASK_EVERY: Duration = Duration::from_millis(250);
        let is_the_drivers = |trouble| matches!(trouble, Trouble::Other(error) if error.contains("os error"));
        while (self.ask)(&mut self.inner).is_err_and(is_the_drivers) {
            thread::sleep(ASK_EVERY);
        }
    }
}

/// The bytes of pixels in a row, if padding follows them. nokhwa would not pass on how much.
fn padded_row(format: &Format, encoding: Encoding) -> Option<usize> {
    Some(encoding.row_bytes(format.width as usize)?).filter(|&row| row < format.stride as usize)
}
