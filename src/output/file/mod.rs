//! The one way in which Guardbar writes a file.
//!
//! A [`Target`] is a path that may be written to. Its [`Draft`] gathers beside it, and takes its
//! place only when it is whole. A [`Stream`] grows record by record, under a lock.

mod draft;
mod lock;
mod place;
mod stream;
mod target;

pub use draft::{Draft, cannot_write};
pub use place::is_same_file;
pub use stream::{Delivery, Stream};
pub use target::{Target, has_extension, write_copy};

#[cfg(test)]
mod tests;
