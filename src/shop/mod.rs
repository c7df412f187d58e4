//! The till: lists, prices and names, and what happens to a scan once it is accepted.

#[cfg(feature = "desktop")]
pub mod beeper;
pub mod dates;
pub mod export;
#[cfg(feature = "desktop")]
pub mod forward;
#[cfg(feature = "desktop")]
pub mod history;
pub mod import;
pub mod label;
#[cfg(feature = "desktop")]
pub mod ledger;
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
pub mod stickers;
#[cfg(feature = "desktop")]
pub mod till;

#[cfg(feature = "desktop")]
pub use recorder::{Recorder, WatchArgs};
