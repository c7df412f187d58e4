//! The till: lists, prices and names, and what happens to a scan once it is accepted.

#[cfg(feature = "desktop")]
pub mod beeper;
pub mod dates;
pub mod export;
#[cfg(feature = "desktop")]
pub mod forward;
pub mod import;
pub mod label;
pub mod lookup;
#[cfg(feature = "desktop")]
pub mod naming;
pub mod number;
#[cfg(feature = "desktop")]
pub mod packs;
pub mod receipt;
#[cfg(feature = "desktop")]
mod recorder;
#[cfg(feature = "desktop")]
pub mod till;

#[cfg(feature = "desktop")]
pub use recorder::{Recorder, WatchArgs};

/// The text with single spaces in place of line breaks, control characters and runs of space.
pub fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

pub fn list_name(text: &str) -> Result<String, &'static str> {
    Some(one_line(text)).filter(|name| !name.is_empty()).ok_or("a list needs a name")
}
