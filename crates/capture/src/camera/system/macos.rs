//! AVFoundation, for what nokhwa cannot do: list formats without opening the camera, and film in any
//! format but the last of each size. `macos_plan` has the reasons and makes the choices.

use std::sync::atomic::{AtomicBool, Ordering};

use nokhwa::utils::{CameraIndex, FrameFormat};
use nokhwa_bindings_macos::AVCaptureDevice as NokhwaDevice;
use objc2_av_foundation::AVCaptureDevice;
use objc2_foundation::NSString;

pub use super::macos_plan::Offer;
use super::macos_plan::{self, Format};
use crate::camera::diagnosis::diagnose;
use crate::camera::driver;
pub use crate::camera::driver::devices as cameras;
use crate::camera::source::Source;
use crate::trouble::Trouble;

/// After a change of format, frames of the old size may come for up to this many reads.
const FRAMES_TO_SWITCH: usize = 30;

fn find(index: u32) -> Result<NokhwaDevice, Trouble> {
    NokhwaDevice::new(&CameraIndex::Index(index)).map_err(|_| Trouble::Unplugged)
}

pub fn offers(index: u32) -> Result<Vec<Offer>, Trouble> {
    let formats = find(index)?.supported_formats_raw().map_err(diagnose)?;
    let formats = formats.iter().map(|format| Format {
        size: (format.resolution.width.unsigned_abs(), format.resolution.height.unsigned_abs()),
        top_rate: format.fps_list.iter().copied().fold(0.0, f64::max),
        is_yuv: format.fourcc == FrameFormat::YUYV,
    });
    Ok(macos_plan::offers(&formats.collect::<Vec<_>>()))
}

pub fn open(index: u32, offer: &Offer) -> Result<Source, Trouble> {
    /// Each try takes seconds, so after one failure only the formats that nokhwa reaches by itself are tried.
    static HAS_FAILED: AtomicBool = AtomicBool::new(false);
    let Some(place) = offer.switch_to else { return driver::open(index, offer.request) };
    if HAS_FAILED.load(Ordering::Relaxed) {
        return Err(Trouble::NoFormat);
    }
    let mut source = driver::open(index, offer.request)?;
    if switch(&find(index)?.info().misc(), place).is_some() {
        // nokhwa labels each frame with the active format's size, so one of another size is corrupt.
        for _ in 0..FRAMES_TO_SWITCH {
            if source()?.luma().is_ok() {
                return Ok(source);
            }
        }
    }
    HAS_FAILED.store(true, Ordering::Relaxed);
    Err(Trouble::NoFormat)
}

/// Makes the format at `place` in the camera's list the active one, at its top rate.
#[allow(unsafe_code, reason = "AVFoundation has no safe bindings")]
fn switch(id: &str, place: usize) -> Option<()> {
    // SAFETY: The setters throw unless the camera is locked, the format is from its own list, and the
    // duration is within a range of the active format. Each of these holds here. The rest only read.
    unsafe {
        let camera = AVCaptureDevice::deviceWithUniqueID(&NSString::from_str(id))?;
        let format = camera.formats().to_vec().into_iter().nth(place)?;
        let ranges = format.videoSupportedFrameRateRanges().to_vec();
        let fastest = ranges.iter().max_by(|a, b| a.maxFrameRate().total_cmp(&b.maxFrameRate()))?;
        camera.lockForConfiguration().ok()?;
        camera.setActiveFormat(&format);
        camera.setActiveVideoMinFrameDuration(fastest.minFrameDuration());
        camera.unlockForConfiguration();
    }
    Some(())
}
