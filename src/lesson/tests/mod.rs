//! The lesson is true on every picture: each number and sentence agrees with what is drawn beside it.
//! These tests read the finished figures as a class would, and know nothing of how they were made.

mod bars;
mod grids;
mod reading;
mod wording;
