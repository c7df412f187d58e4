//! Finds Data Matrix symbols in the busy tiles of a picture, in three ways.
//!
//! By the L: contour → finder → sides → timing or counted. It is quick, and works through blur.
//! By the rim: contour → bent → teeth → rim. It follows sharp sides wherever they bend.
//! By the modules: spectrum → net → border. It needs no unbroken line and no flat ground.
//!
//! A picture that is [`cropped`] to one symbol needs neither.

mod bent;
mod border;
mod contour;
mod counted;
mod cropped;
mod finder;
mod layout;
mod line;
mod net;
mod rim;
mod shades;
mod sides;
mod spectrum;
mod symbols;
mod teeth;
mod timing;

pub(super) use symbols::search;
