//! Reading many files: finding them, reading them on all cores, and writing what was found.
//! `guardbar scan` and the Folder view are both built from these parts.

mod annotate;
mod copies;
mod cutting;
mod inputs;
mod media;
mod ordered;
mod progress;
mod reader;
mod record;
mod rename;
mod report;
mod results;
mod resume;
mod rows;
mod template;

pub use annotate::Annotated;
pub use copies::Copies;
pub use inputs::{Extra, Input, Inputs};
pub use media::Media;
pub use ordered::{Stop, map_in_order};
pub use progress::Progress;
pub use reader::Reader;
pub use record::{Record, Status, Tally};
pub use rename::Renamer;
pub use report::{CardPictures, Report};
pub use results::{Layout, Results};
pub use resume::Earlier;
pub use template::{DEFAULT_TEMPLATE, Template};
#[cfg(feature = "desktop")]
pub use {annotate::thumbnail, cutting::cut_around, inputs::VIDEO_EXTENSIONS, media::Place, record::Code};
