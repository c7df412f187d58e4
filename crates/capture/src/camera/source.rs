//! What a camera that is filming has in common on all systems.

use crate::frame::Frame;
use crate::trouble::Trouble;

/// Gives the next frame, and blocks until it comes, for ever if need be. Dropping it stops the camera.
/// It cannot leave the thread that opened it.
pub type Source = Box<dyn FnMut() -> Result<Frame, Trouble>>;
