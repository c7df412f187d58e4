//! Systems on which nokhwa knows no cameras.

pub use crate::camera::driver::devices as cameras;
use crate::camera::modes::Mode;
use crate::camera::source::Source;
use crate::trouble::Trouble;

pub struct Offer {
    pub mode: Mode,
}

pub fn offers(_index: u32) -> Result<Vec<Offer>, Trouble> {
    Ok(Vec::new())
}

pub fn open(index: u32, offer: &Offer) -> Result<Source, Trouble> {
    crate::camera::driver::open(index, offer.mode)
}
