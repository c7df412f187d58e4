//! End-to-end tests of the binary, in one test program so that it is linked once.

mod explain;
mod make;
mod matrix;
mod safe_writing;
mod scan;
mod shop;
mod support;
mod tables;
#[cfg(feature = "desktop")]
mod watch;
