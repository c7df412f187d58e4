//! One file of the folder, large: its codes and their breakdown, or why it has none and what to do then.

mod codes;
mod keys;
mod miss;
mod photo;
mod timeline;
mod typing;
mod view;
mod zoom;

pub use view::Detail;
