//! Finds Data Matrix symbols in the busy tiles of a picture, in two ways.
//!
//! By the L: contour → finder → sides → timing or counted. It is quick, and works through blur.
//! By the modules: spectrum → net → border. It needs no unbroken line and no flat ground.
//!
//! A picture that is [`cropped`] to one symbol needs neither.

mod border;
mod contour;
mod counted;
mod cropped;
mod finder;
mod layout;
mod line;
mod net;
mod shades;
mod sides;
mod spectrum;
mod symbols;
mod timing;

pub(super) use symbols::search;
