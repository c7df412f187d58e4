//! What a read code means for the user's region, and how it was read: as words, as JSON, and with its picture.
//! The knowledge itself is in `guardbar-codes`.

pub mod bars;
mod blocks;
pub mod explanation;
pub mod grid;
pub mod json;
mod link;
mod regions;
mod shot;
mod text;
mod wording;

pub use guardbar_codes::meaning::Meaning;
pub use guardbar_codes::meaning::Region;
#[cfg(feature = "desktop")]
pub use guardbar_codes::meaning::Regions;
pub use link::Link;
pub use regions::region;
#[cfg(feature = "desktop")]
pub use regions::{NO_REGION, regions};
pub use shot::Shot;
pub use wording::{belongs_in_a_qr_code, card_name, gist, link, of, on_one_line, part, statements};
#[cfg(feature = "desktop")]
pub use wording::{binary_length, name_on_card, of_content};
