//! Finds and reads barcodes in pictures and video: EAN-13, UPC-A, EAN-8, UPC-E and their add-ons,
//! Code 128, Code 39, Code 93, ITF, Codabar, GS1 DataBar, QR Code and Data Matrix. They may lie at any
//! angle and be out of focus. When in doubt it reports nothing.
//!
//! ```
//! # use guardbar_vision::{simulate::Scene, Symbology};
//! # let symbol = guardbar_codes::encode(Symbology::Ean13, "8710400045533")?;
//! # let photo = image::DynamicImage::from(Scene { angle: 30.0, blur: 1.0, ..Scene::default() }.render(&symbol));
//! // `photo` is an `image::DynamicImage`, as `image::open` gives.
//! let codes = guardbar_vision::Scanner::default().read_image(&photo);
//! assert_eq!(codes[0].text, "8710400045533");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Scanner`] reads still pictures, and [`Picture`] hands it raw luma. [`Tracker`] reads video and
//! reports each product once. Both can give a [`Trace`] of all that they did.

mod colour;
mod detection;
mod find;
mod geometry;
mod grid_trace;
mod hollow;
mod interlace;
mod lanes;
mod least_squares;
mod linear;
mod matrix;
mod merge;
mod options;
mod picture;
mod pyramid;
mod scanner;
#[doc(hidden)]
pub mod simulate;
#[doc(hidden)]
pub mod stages;
mod trace;
mod track;

pub use detection::{Detection, Hint, Method, Reading, Unread};
pub use geometry::Point;
pub use grid_trace::{FinderTrace, GridTrace};
pub use guardbar_codes::{Content, Role, Symbology};
pub use options::Options;
pub use picture::{Picture, SizeError};
pub use scanner::Scanner;
pub use trace::{
    Attempt, DigitVotes, Failure, FitCandidate, FitTrace, LineTrace, PartTrace, Reason, Run, SymbolTrace,
    Trace, Vote,
};
pub use track::{Tracker, Update};
