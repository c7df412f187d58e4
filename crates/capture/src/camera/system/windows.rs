//! Media Foundation, for what nokhwa cannot do: it lists and films neither UYVY, the grey called L8 nor
//! a fractional rate, and it may shut COM down on a thread that did not start it.

#![allow(unsafe_code, reason = "Media Foundation has no safe bindings")]

use std::sync::OnceLock;
use std::{ptr, slice};

use windows::Win32::Media::MediaFoundation::{
    IMFActivate, IMFMediaSource, IMFMediaType, IMFSample, IMFSourceReader,
    MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE, MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE_VIDCAP_GUID, MF_MT_FRAME_RATE,
    MF_MT_FRAME_SIZE, MF_MT_SUBTYPE, MF_SOURCE_READER_FIRST_VIDEO_STREAM, MF_SOURCE_READERF_ENDOFSTREAM,
    MF_VERSION, MFCreateAttributes, MFCreateSourceReaderFromMediaSource, MFEnumDeviceSources,
    MFSTARTUP_NOSOCKET, MFStartup, MFVideoFormat_L8, MFVideoFormat_MJPG, MFVideoFormat_NV12,
    MFVideoFormat_RGB24, MFVideoFormat_UYVY, MFVideoFormat_YUY2,
};
use windows::Win32::System::Com::{CoIncrementMTAUsage, CoTaskMemFree};
use windows::core::GUID;

use crate::camera::diagnosis::diagnose;
use crate::camera::driver;
use crate::camera::modes::Mode;
use crate::camera::source::Source;
use crate::frame::{Encoding, Frame};
use crate::trouble::Trouble;

const VIDEO: u32 = MF_SOURCE_READER_FIRST_VIDEO_STREAM.0 as u32;
/// The grey of USB cameras, for which Windows has no name: the letters Y800 in the usual GUID.
const Y800: GUID = GUID { data1: u32::from_le_bytes(*b"Y800"), ..MFVideoFormat_YUY2 };
/// Each format, its encoding, and whether nokhwa knows it.
const FORMATS: [(GUID, Encoding, bool); 7] = [
    (MFVideoFormat_YUY2, Encoding::Yuyv, true),
    (MFVideoFormat_NV12, Encoding::Nv12, true),
    (MFVideoFormat_MJPG, Encoding::Mjpeg, true),
    (MFVideoFormat_RGB24, Encoding::Bgr, true),
    (Y800, Encoding::Grey, true),
    (MFVideoFormat_UYVY, Encoding::Uyvy, false),
    (MFVideoFormat_L8, Encoding::Grey, false),
];

pub struct Offer {
    pub mode: Mode,
    /// Its place in the camera's list.
    place: u32,
    suits_nokhwa: bool,
}

/// Starts COM for all threads, and Media Foundation, for as long as the program runs. Both count their
/// users, so nokhwa can then no longer shut them down under a camera that is in use.
fn start() -> Result<(), Trouble> {
    static STARTED: OnceLock<Result<(), Trouble>> = OnceLock::new();
    // SAFETY: Neither call has a precondition.
    let start = || unsafe { CoIncrementMTAUsage().and_then(|_| MFStartup(MF_VERSION, MFSTARTUP_NOSOCKET)) };
    STARTED.get_or_init(|| start().map_err(diagnose)).clone()
}

pub fn cameras() -> Result<Vec<(u32, String)>, Trouble> {
    start()?;
    // nokhwa starts Media Foundation with half a version number. Wine refuses that, which would turn
    // having no camera into a camera that failed.
    if listed().is_ok_and(|cameras| cameras.is_empty()) { Ok(Vec::new()) } else { driver::devices() }
}

pub fn offers(index: u32) -> Result<Vec<Offer>, Trouble> {
    let reader = connect(index)?;
    // SAFETY: The call takes no pointers, and fails past the end of the list.
    let types =
        (0..).map_while(|place| Some((place, unsafe { reader.GetNativeMediaType(VIDEO, place) }.ok()?)));
    Ok(types.filter_map(|(place, media_type)| offer(place, &media_type)).collect())
}

fn offer(place: u32, media_type: &IMFMediaType) -> Option<Offer> {
    // SAFETY: The key is a reference, which outlives the call.
    let pair =
        |key: &GUID| unsafe { media_type.GetUINT64(key) }.ok().map(|both| ((both >> 32) as u32, both as u32));
    // SAFETY: Likewise.
    let subtype = unsafe { media_type.GetGUID(&MF_MT_SUBTYPE) }.ok()?;
    let (_, encoding, is_known) = FORMATS.into_iter().find(|(format, ..)| *format == subtype)?;
    let (frames, seconds) = pair(&MF_MT_FRAME_RATE).filter(|&(_, seconds)| seconds > 0)?;
    let mode = Mode::new(pair(&MF_MT_FRAME_SIZE)?, f64::from(frames) / f64::from(seconds), encoding);
    Some(Offer { mode, place, suits_nokhwa: is_known && seconds == 1 })
}

pub fn open(index: u32, offer: &Offer) -> Result<Source, Trouble> {
    let Offer { mode, place, suits_nokhwa } = *offer;
    if suits_nokhwa {
        return driver::open(index, mode);
    }
    let reader = connect(index)?;
    // SAFETY: The calls take no pointers, only an interface that is alive.
    let chosen = unsafe {
        reader
            .GetNativeMediaType(VIDEO, place)
            .and_then(|native| reader.SetCurrentMediaType(VIDEO, None, &native))
    };
    chosen.map_err(diagnose)?;
    Ok(Box::new(move || {
        let bytes = bytes(&next_sample(&reader)?).map_err(diagnose)?;
        Ok(Frame::new(mode.encoding, (mode.width, mode.height), bytes))
    }))
}

/// Dropping the reader shuts its camera down.
fn connect(index: u32) -> Result<IMFSourceReader, Trouble> {
    start()?;
    let camera = activate(index).map_err(diagnose)?.ok_or(Trouble::Unplugged)?;
    // SAFETY: The call takes no pointers, only an interface that is alive.
    unsafe { MFCreateSourceReaderFromMediaSource(&camera, None) }.map_err(diagnose)
}

fn activate(index: u32) -> windows::core::Result<Option<IMFMediaSource>> {
    let camera = listed()?.into_iter().nth(index as usize).flatten();
    // SAFETY: The call takes no pointers, only an interface that is alive.
    camera.map(|camera| unsafe { camera.ActivateObject() }).transpose()
}

/// The system's list of cameras, which is the list that nokhwa numbers.
fn listed() -> windows::core::Result<Vec<Option<IMFActivate>>> {
    let (mut wanted, mut list, mut count) = (None, ptr::null_mut(), 0);
    // SAFETY: All out-pointers are to locals. On success `list` is null or holds `count` interfaces. They
    // are ours to release, so each is moved out once, and the array is ours to free.
    unsafe {
        MFCreateAttributes(&mut wanted, 1)?;
        let Some(wanted) = wanted else { return Ok(Vec::new()) };
        wanted
            .SetGUID(&MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE, &MF_DEVSOURCE_ATTRIBUTE_SOURCE_TYPE_VIDCAP_GUID)?;
        MFEnumDeviceSources(&wanted, &mut list, &mut count)?;
        let cameras: Vec<_> = (0..count as usize).map(|place| list.add(place).read()).collect();
        CoTaskMemFree(Some(list.cast()));
        Ok(cameras)
    }
}

fn next_sample(reader: &IMFSourceReader) -> Result<IMFSample, Trouble> {
    loop {
        let (mut flags, mut sample) = (0, None);
        // SAFETY: Both out-pointers are to locals.
        unsafe { reader.ReadSample(VIDEO, 0, None, Some(&mut flags), None, Some(&mut sample)) }
            .map_err(diagnose)?;
        match sample {
            Some(sample) => return Ok(sample),
            None if flags & MF_SOURCE_READERF_ENDOFSTREAM.0 as u32 != 0 => return Err(Trouble::Unplugged),
            // A gap in the stream, as most cameras begin with.
            None => {}
        }
    }
}

fn bytes(sample: &IMFSample) -> windows::core::Result<Vec<u8>> {
    let (mut start, mut length) = (ptr::null_mut(), 0);
    // SAFETY: From `Lock` to `Unlock`, `start` points at `length` bytes. They are copied in between.
    unsafe {
        let buffer = sample.ConvertToContiguousBuffer()?;
        buffer.Lock(&mut start, None, Some(&mut length))?;
        let bytes =
            if start.is_null() { Vec::new() } else { slice::from_raw_parts(start, length as usize).to_vec() };
        buffer.Unlock()?;
        Ok(bytes)
    }
}
