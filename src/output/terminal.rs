//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, Write};

use super::escape::{path_text, terminal_safe};
use super::file::Target;

/// Prints a line on standard output. Unlike `println!` it does not panic on a closed pipe.
pub fn print_line(line: impl Display) -> io::Result<()> {
    writeln!(io::stdout(), "{line}")
}

/// Prints an error or a warning on standard error.
pub fn warn(message: impl Display) {
    // There is nowhere left to report that standard error is closed.
    let _ = writeln!(io::stderr(), "guardbar: {}", terminal_safe(&message.to_string()));
}

/// Whether the reader of standard output has left, as `head` does. That ends a command quietly.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Says why a file that was asked for is missing, or holds what it held before.
pub fn note_untouched(target: &Target) {
    if let Some(real) = target.real_path() {
        let outcome = if real.exists() { "was left as it is" } else { "was not made" };
        warn(format_args!("there is nothing to write, so {} {outcome}", path_text(target.path())));
    }
}
