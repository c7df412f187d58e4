//! Guardbar, the application: its command line and its window.
//!
//! To read barcodes in a program of your own, use `guardbar-vision`; for the symbologies and
//! what their numbers mean, `guardbar-codes`.

mod barcode_json;
mod batch;
mod choice;
mod cli;
mod data_folder;
#[doc(hidden)]
pub mod fuzzing;
mod lesson;
#[cfg(feature = "desktop")]
mod live;
mod locale;
mod make;
mod meaning;
mod measure;
mod output;
mod shop;
mod shot;
mod store;
mod tables;
#[cfg(feature = "desktop")]
mod window;

pub use cli::run;
