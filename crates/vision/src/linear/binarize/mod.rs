//! Cuts a profile into dark and light runs, with edges between the samples.

mod binarizer;
mod counting;
mod crossing;
mod grid_filter;
mod levels;
mod mid_grey;
mod repair;
mod runs;
mod slopes;
mod swings;

pub(crate) use binarizer::{Binarizer, Cut};
pub(crate) use grid_filter::Grid;
pub(crate) use runs::Runs;
