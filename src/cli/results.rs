//! What `--format` and `--output` mean together, for every command that writes a table.

use std::path::Path;

use crate::output::{Format, has_extension, path_text, warn};

/// Files so named are expected to hold something other than plain text.
const OTHER_FORMS: [&str; 7] = ["xlsx", "xls", "ods", "pdf", "html", "htm", "docx"];

/// The file that `--output` names. `-` is standard output, and so none.
pub fn file(output: Option<&Path>) -> Option<&Path> {
    output.filter(|path| path.as_os_str() != "-")
}

/// The format for `file`, with a warning if that is plain text under the name of something else.
pub fn format(asked: Option<Format>, file: Option<&Path>) -> Format {
    let format = Format::choose(asked, file);
    if let Some(path) = file.filter(|path| format == Format::Text && has_extension(path, &OTHER_FORMS)) {
        warn(format_args!(
            "{} gets plain text; the other formats are .xlsx, .csv and .jsonl",
            path_text(path)
        ));
    }
    format
}
