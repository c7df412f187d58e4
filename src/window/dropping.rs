//! Whether files can be dropped on the window.

use crate::shop::forward::is_wayland;

/// The ways in to tell the user of. Under Wayland, winit does not report what is dropped.
pub fn drop_or_paste() -> &'static str {
    if is_wayland() { "paste" } else { "drop or paste" }
}
