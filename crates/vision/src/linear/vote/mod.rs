//! Gathers what the lines read into symbols, each with its outline and its votes.

mod digits;
mod joining;
mod poll;
mod stack;

pub(crate) use digits::{Fragment, Fragments};
pub(crate) use joining::joined;
pub(crate) use poll::{Ballot, Candidate, FailedCheck, Poll};
