//! Webcams: finding one, and keeping it running.
//!
//! nokhwa (`driver`) finds the cameras and films. `system` adds what it cannot do on each system.

mod diagnosis;
mod driver;
mod modes;
mod source;
mod stream;
mod supervisor;
mod system;

use std::thread;

pub use modes::Mode;
use stream::Stream;
use system::Offer;

use crate::contain::contain_panic;
use crate::feed::Feed;
use crate::frame::Encoding;
use crate::trouble::Trouble;

/// A camera that the system lists.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// The system's number for it.
    pub index: u32,
    /// Its name, which two cameras may share.
    pub name: String,
}

impl Device {
    /// Asks the camera for its modes, the best for reading first. It does not film, and changes no setting.
    pub fn modes(&self) -> Result<Vec<Mode>, Trouble> {
        driver::ask_permission()?;
        Ok(apart(|| self.offers())?.iter().map(|offer| offer.mode).collect())
    }

    fn offers(&self) -> Result<Vec<Offer>, Trouble> {
        let mut offers = system::offers(self.index)?;
        offers.sort_by_key(|offer| offer.mode.rank());
        offers.dedup_by_key(|offer| offer.mode);
        if offers.is_empty() { Err(Trouble::NoFormat) } else { Ok(offers) }
    }
}

/// The cameras, by index. One that cannot be used is listed too, and [`Device::modes`] says why.
pub fn cameras() -> Result<Vec<Device>, Trouble> {
    let mut listed = apart(system::cameras)?;
    listed.sort();
    Ok(listed.into_iter().map(|(index, name)| Device { index, name }).collect())
}

/// Asks the system on another thread than the caller's, which may be the window's. On Windows nokhwa
/// sets up COM for whichever thread calls it, and on any system it may panic.
fn apart<T: Send>(ask: impl FnOnce() -> Result<T, Trouble> + Send) -> Result<T, Trouble> {
    thread::scope(|scope| scope.spawn(|| contain_panic(ask)).join().ok()?)
        .unwrap_or_else(|| Err(diagnosis::panicked()))
}

impl Feed {
    /// Films with the camera that has the `wanted` index, name or part of a name, or else with the
    /// first that works. After any trouble it tries again each second.
    pub fn camera(wanted: Option<String>) -> Self {
        Self::spawn(move |outbox| {
            // The system's question may stand for minutes, which must not count as a stall. A refusal
            // is reported below, by each try.
            let _ = driver::ask_permission();
            supervisor::run(outbox, supervisor::PATIENCE, move || open(wanted.as_deref()));
        })
    }
}

fn open(wanted: Option<&str>) -> Result<Stream, Trouble> {
    driver::ask_permission()?;
    let mut trouble = None;
    for device in candidates(cameras()?, wanted)? {
        let offers = device.offers();
        if offers
            .as_ref()
            .is_ok_and(|offers| is_no_substitute(offers.iter().map(|offer| offer.mode), &trouble))
        {
            continue;
        }
        match offers.and_then(|offers| Stream::open(device.index, device.name, offers)) {
            Ok(stream) => return Ok(stream),
            // A camera that can never be used says less than one that is busy.
            Err(new) if trouble.as_ref().is_none_or(Trouble::is_permanent) => trouble = Some(new),
            Err(_) => {}
        }
    }
    Err(trouble.unwrap_or(Trouble::NoCamera))
}

/// Laptops that know their owner's face list an infrared camera, all grey, after the ordinary one. While
/// that one is busy, saying so helps more than a picture in which most ink does not show.
fn is_no_substitute(modes: impl IntoIterator<Item = Mode>, earlier: &Option<Trouble>) -> bool {
    *earlier == Some(Trouble::Busy) && modes.into_iter().all(|mode| mode.encoding == Encoding::Grey)
}

fn candidates(mut devices: Vec<Device>, wanted: Option<&str>) -> Result<Vec<Device>, Trouble> {
    let Some(wanted) = wanted else { return Ok(devices) };
    match wanted.parse::<u32>() {
        Ok(index) => devices.retain(|device| device.index == index),
        Err(_) if devices.iter().any(|device| device.name == wanted) => {
            devices.retain(|device| device.name == wanted);
        }
        Err(_) => devices.retain(|device| device.name.to_lowercase().contains(&wanted.to_lowercase())),
    }
    if devices.is_empty() { Err(Trouble::NoSuchCamera(wanted.into())) } else { Ok(devices) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_camera_is_chosen_by_index_by_name_or_by_part_of_a_name() {
        let devices =
            [(0, "Desk 2"), (2, "Desk"), (4, "Lid")].map(|(index, name)| Device { index, name: name.into() });
        let chosen = |wanted| -> Result<Vec<u32>, Trouble> {
            Ok(candidates(devices.to_vec(), wanted)?.iter().map(|device| device.index).collect())
        };
        assert_eq!(chosen(None), Ok(vec![0, 2, 4]));
        assert_eq!(chosen(Some("2")), Ok(vec![2]));
        assert_eq!(chosen(Some("Desk")), Ok(vec![2]));
        assert_eq!(chosen(Some("lI")), Ok(vec![4]));
        assert_eq!(chosen(Some("1")), Err(Trouble::NoSuchCamera("1".into())));
    }

    #[test]
    fn an_infrared_camera_does_not_stand_in_for_a_busy_one() {
        let [grey, colour] =
            [Encoding::Grey, Encoding::Yuyv].map(|encoding| Mode::new((640, 360), 30.0, encoding));
        assert!(is_no_substitute([grey], &Some(Trouble::Busy)));
        assert!(!is_no_substitute([grey, colour], &Some(Trouble::Busy)));
        assert!(!is_no_substitute([grey], &None));
    }

    #[test]
    fn a_driver_that_panics_is_trouble() {
        assert_eq!(apart::<()>(|| panic!("in a driver")), Err(diagnosis::panicked()));
    }
}
