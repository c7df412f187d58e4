//! Cuts a profile into dark and light runs.

mod runs;

pub(crate) use runs::Runs;
