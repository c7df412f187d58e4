//! What `--format` and `--output` mean together, for every command that writes a table.

use std::path::Path;

use crate::output::{Format, path_text, warn};

/// Files so named are expected to hold something other than plain text.
const OTHER_FORMS: [&str; 7] = ["xlsx", "xls", "ods", "pdf", "html", "htm", "docx"];

/// The file that `--output` names. `-` is standard output, and so none.
pub fn file(output: Option<&Path>) -> Option<&Path> {
    output.filter(|path| path.as_os_str() != "-")
}

/// The format for `file`, with a warning if that is plain text under the name of something else.
pub fn format(asked: Option<Format>, file: Option<&Path>) -> Format {
    let format = Format::choose(asked, file);
    let promises_more = |path: &&Path| {
        path.extension()
            .is_some_and(|extension| OTHER_FORMS.iter().any(|other| extension.eq_ignore_ascii_case(other)))
    };
    if let Some(path) = file.filter(promises_more).filter(|_| format == Format::Text) {
        warn(format_args!(
            "{} gets plain text; the other formats are .xlsx, .csv and .jsonl",
            path_text(path)
        ));
    }
    format
}
