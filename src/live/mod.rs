//! Reading a stream of frames: what `watch` and the window share.

mod demo;
mod reader;
mod source;
mod viewer;

pub use reader::{Reader, Step};
pub use source::Source;
pub use viewer::{Status, Subject, Viewer};
