//! Finds a mode in which a camera films, and gets over a failed read.

use super::source::Source;
use super::supervisor;
use super::system::{self, Offer};
use crate::frame::Frame;
use crate::trouble::Trouble;

/// How many of the best modes to try, and then how many small ones, which need less of a USB
/// port. A camera that refuses these refuses the rest too.
const BEST_TO_TRY: usize = 6;
const SMALL_TO_TRY: usize = 2;
/// The narrowest picture that is worth filming when a better one cannot be had.
const SMALL_WIDTH: u32 = 640;

/// A camera that is filming.
pub struct Stream {
    index: u32,
    name: String,
    offer: Offer,
    source: Option<Source>,
    first: Option<Frame>,
}

impl Stream {
    /// Starts the first of `offers` that gives a frame. Each try has a connection of its own, because
    /// the format of a running stream cannot be changed.
    pub fn open(index: u32, name: String, mut offers: Vec<Offer>) -> Result<Self, Trouble> {
        let mut others = offers.split_off(BEST_TO_TRY.min(offers.len()));
        others.sort_by_key(|offer| offer.mode.width.abs_diff(SMALL_WIDTH));
        let mut trouble = Trouble::NoFormat;
        for offer in offers.into_iter().chain(others.into_iter().take(SMALL_TO_TRY)) {
            let mut stream = Self { index, name: name.clone(), offer, source: None, first: None };
            // A lack of USB bandwidth shows only at the first read.
            match stream.read() {
                Ok(frame) => return Ok(Self { first: Some(frame), ..stream }),
                Err(Trouble::NoFormat) => {}
                Err(other @ Trouble::Other(_)) => trouble = other,
                Err(final_word) => return Err(final_word),
            }
        }
        Err(trouble)
    }

    /// A driver may fail a single read. Reading again does not mend that, since it is then unknown who
    /// holds which buffer, so the camera is opened anew.
    fn read(&mut self) -> Result<Frame, Trouble> {
        match self.read_once() {
            Err(Trouble::Other(_)) => self.read_once(),
            result => result,
        }
    }

    /// Leaves the camera closed if it fails.
    fn read_once(&mut self) -> Result<Frame, Trouble> {
        let mut source = self.source.take().map_or_else(|| system::open(self.index, &self.offer), Ok)?;
        let frame = source()?;
        self.source = Some(source);
        Ok(frame)
    }
}

impl supervisor::Stream for Stream {
    fn describe(&self) -> (String, String) {
        (self.name.clone(), self.offer.mode.to_string())
    }

    fn frame(&mut self) -> Result<Frame, Trouble> {
        self.first.take().map_or_else(|| self.read(), Ok)
    }
}
