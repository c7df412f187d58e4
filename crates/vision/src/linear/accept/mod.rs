//! Decides what is believed. The other stages measure; every way to a reported read passes here.
//!
//! Each decision is a pure function over plain evidence. One that accepts gives a *surplus*: the
//! evidence as a multiple of the least that would do.

mod addon;
mod bands;
pub(crate) mod databar;
mod digits;
mod ends;
mod filled;
mod fit;
mod lines;
mod one_line;
mod outlier;
mod place;
mod stack;
mod strokes;

pub(crate) use addon::{AddonRead, addon};
pub(crate) use bands::{BandEvidence, SoftBand, bands, counts, holds_against_the_fit, soft_bands};
pub(crate) use digits::digits;
pub(crate) use ends::EndEvidence;
pub(crate) use filled::with_filled_bars;
pub(crate) use fit::FitEvidence;
pub(crate) use lines::{
    LineEvidence, Margins, SecondOpinion, Verdict, casts_doubt, lines, lines_with_fit, lines_with_templates,
    may_be_cut_short, may_be_misled_by_glare,
};
pub(crate) use one_line::{Margin, OneLine, PRISTINE, is_surely_whole, one_line};
pub(crate) use outlier::Outlier;
pub(crate) use place::{Winner, at_one_place, is_a_piece, may_be_two_databars, may_be_two_in_a_fan};
pub(crate) use stack::{RowEvidence, rows_of_stack};
pub(crate) use strokes::{StrokeEvidence, is_made_by_a_stroke, may_be_misled_by_a_stroke};
