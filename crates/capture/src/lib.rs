//! Frames in: webcams, replayed folders, video, image files and PDF pages.
//!
//! A [`Feed`] runs its source on a thread of its own and hands over the latest [`Frame`] only, so a
//! slow reader never sees the past. [`files`] opens still pictures.
//!
//! ```no_run
//! use guardbar_capture::{Event, Feed, Playback};
//!
//! let feed = Feed::replay("frames".as_ref(), Playback::Once, None)?;
//! loop {
//!     match feed.next(std::time::Duration::from_secs(1)) {
//!         Some(Event::Frame { frame, .. }) => println!("{:?}", frame.luma()?.dimensions()),
//!         Some(Event::Ended) => break,
//!         _ => {}
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "camera")]
mod camera;
mod contain;
mod feed;
pub mod files;
mod frame;
mod replay;
mod simulated;
mod trouble;
mod video;

#[cfg(feature = "camera")]
pub use camera::{Device, Mode, cameras};
pub use contain::contain_panic;
pub use feed::{Event, Feed};
pub use frame::{CorruptFrame, Encoding, Frame};
pub use replay::{Playback, ReplayError};
pub use trouble::Trouble;
pub use video::{Video, is_video};
