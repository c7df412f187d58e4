//! Reading many files: finding them, reading them on all cores, and writing what was found.
//! `guardbar scan` and the Folder view are both built from these parts.

mod annotate;
mod copies;
mod inputs;
mod ordered;
mod progress;
mod reader;
mod record;
mod report;
mod results;
mod resume;
mod rows;
mod template;

#[cfg(feature = "desktop")]
pub use annotate::thumbnail;
pub use annotate::{AnnotatedPage, annotate};
pub use copies::Copies;
pub use inputs::{Input, Inputs};
pub use ordered::{Stop, map_in_order};
pub use progress::Progress;
pub use reader::Reader;
pub use record::{Record, Status, Tally};
pub use report::Report;
pub use results::{Layout, Results};
pub use resume::Earlier;
pub use template::Template;
