//! The calls into nokhwa that are the same on all systems.

use std::sync::mpsc;

use nokhwa::Camera;
use nokhwa::utils::{
    ApiBackend, CameraFormat, CameraIndex, FrameFormat, RequestedFormat, RequestedFormatType,
};

use super::diagnosis::diagnose;
use super::modes::Mode;
use crate::frame::{Encoding, Frame};
use crate::trouble::Trouble;

/// On macOS, asks the user once and waits for the answer. Elsewhere there is nothing to ask.
pub fn ask_permission() -> Result<(), Trouble> {
    if nokhwa::nokhwa_check() {
        return Ok(());
    }
    let (answer, answered) = mpsc::channel();
    nokhwa::nokhwa_initialize(move |granted| {
        let _ = answer.send(granted);
    });
    if answered.recv() == Ok(true) { Ok(()) } else { Err(Trouble::NoPermission) }
}

/// The index and name of each device, in no order.
pub fn devices() -> Result<Vec<(u32, String)>, Trouble> {
    let listed = (0..).zip(nokhwa::query(ApiBackend::Auto).map_err(diagnose)?);
    Ok(listed
        .map(|(place, info)| (info.index().as_index().unwrap_or(place), info.human_name().trim().into()))
        .collect())
}

/// A camera that is [started](start) and [read].
#[cfg(not(target_os = "linux"))]
pub fn open(index: u32, mode: Mode) -> Result<super::source::Source, Trouble> {
    let mut camera = start(index, mode)?;
    Ok(Box::new(move || read(&mut camera, mode)))
}

/// Films in exactly this mode. nokhwa does not check it against the camera's list, so it must come from there.
pub fn start(index: u32, mode: Mode) -> Result<Camera, Trouble> {
    let format = [match mode.encoding {
        Encoding::Yuyv => FrameFormat::YUYV,
        Encoding::Nv12 => FrameFormat::NV12,
        Encoding::Mjpeg => FrameFormat::MJPEG,
        Encoding::Rgb => FrameFormat::RAWRGB,
        Encoding::Bgr => FrameFormat::RAWBGR,
        Encoding::Grey => FrameFormat::GRAY,
        Encoding::Uyvy => return Err(Trouble::NoFormat),
    }];
    let exact =
        RequestedFormatType::Exact(CameraFormat::new_from(mode.width, mode.height, format[0], mode.rate));
    let mut camera = Camera::new(CameraIndex::Index(index), RequestedFormat::with_formats(exact, &format))
        .map_err(diagnose)?;
    camera.open_stream().map_err(diagnose)?;
    Ok(camera)
}

pub fn read(camera: &mut Camera, mode: Mode) -> Result<Frame, Trouble> {
    // `frame_raw` would never drain its queue on macOS.
    let buffer = camera.frame().map_err(diagnose)?;
    let size = (buffer.resolution().width(), buffer.resolution().height());
    Ok(Frame::new(mode.encoding, size, buffer.buffer_bytes()))
}
