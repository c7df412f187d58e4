//! The lesson: the decoder's trace of one picture, told in steps. Nothing here is drawn from the
//! answer; every figure comes from what the decoder measured.
#![cfg_attr(not(feature = "desktop"), allow(dead_code, reason = "pointing and hiding need the window"))]

mod bars;
#[cfg(feature = "desktop")]
pub mod check_game;
#[cfg(feature = "desktop")]
pub mod experiments;
pub mod figure;
mod grid;
mod meaning;
mod page;
mod pixels;
pub mod sentence;
pub mod step;
mod subject;
mod telling;
#[cfg(all(test, feature = "desktop"))]
mod tests;
pub mod words;
mod worksheet;

pub use page::walk_through_page;
pub use subject::Subject;
#[cfg(feature = "desktop")]
pub use telling::tell;
pub use worksheet::worksheet_page;
