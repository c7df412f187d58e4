//! What a code means: its parts, who issued it, its check, its GS1 fields, and what special ranges say.
//!
//! ```
//! use guardbar_codes::Symbology;
//! use guardbar_codes::meaning::{Code, Meaning, Regions};
//!
//! let regions = Regions::built_in();
//! let label = Meaning::of(Code::new(Symbology::Ean13, "2261458000983"), regions.get("nl"));
//! assert_eq!(label.summary, "Shop label: item 6145, €0.98");
//! ```

mod amount;
mod check;
mod contact;
mod explain;
mod facts;
mod keyed;
mod prefixes;
mod publications;
mod regions;
mod shop_label;
mod trade_item;
mod typed;
mod wifi;

pub use amount::{Amount, ShopLabel};
pub use check::CheckSum;
pub use explain::Code;
pub use facts::{Fact, Kind, Meaning, Segment};
pub use regions::{LayoutError, Region, Regions};
pub use typed::{Interpretation, NumberError, interpret};

pub use crate::gs1::{Field, FieldError, Fields, bracketed, from_bracketed};
