//! Pictures of GS1 DataBar. The symbols are zint's, so that the decoder meets no mistake of its own.

mod camera;
mod print;
mod trials;

pub use camera::Camera;
pub use print::{Layout, Print};
pub use trials::{hostile, parted, score};
