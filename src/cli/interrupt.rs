//! Ctrl-C.

use std::process;

use crate::batch::Stop;

/// What a shell reports for a program that Ctrl-C ended.
pub const INTERRUPTED_STATUS: i32 = 130;

/// The first Ctrl-C lets a command end properly. A second ends the process at once.
pub fn stop_on_ctrl_c() -> anyhow::Result<Stop> {
    let stop = Stop::default();
    let requested = stop.clone();
    ctrlc::set_handler(move || {
        if requested.is_requested() {
            process::exit(INTERRUPTED_STATUS);
        }
        requested.request();
    })?;
    Ok(stop)
}
