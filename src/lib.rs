//! Guardbar, the application: its command line and its window.
//!
//! To read barcodes in a program of your own, use `guardbar-vision`; for the symbologies and
//! what their numbers mean, `guardbar-codes`.

mod batch;
mod cli;
mod explain;
#[doc(hidden)]
pub mod fuzzing;
mod lesson;
#[cfg(feature = "desktop")]
mod live;
mod locale;
mod make;
mod output;
mod shop;
mod store;
mod tables;
#[cfg(feature = "desktop")]
mod window;

pub use cli::run;
