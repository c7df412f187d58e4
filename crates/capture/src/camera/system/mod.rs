//! What differs between systems. Each has a file with the same four items:
//!
//! - `cameras()`: the index and name of each camera;
//! - `Offer`: a `mode`, with what it takes to ask for it;
//! - `offers(index)`: all that the camera offers, without filming or changing a setting;
//! - `open(index, offer)`: films, through nokhwa if it can.

#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(target_os = "linux", target_os = "macos", windows)), path = "other.rs")]
mod current;
#[cfg(any(target_os = "macos", test))]
mod macos_plan;

pub use current::{Offer, cameras, offers, open};
