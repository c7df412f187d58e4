//! `guardbar cameras`: lists the cameras and their formats.

use guardbar_capture::Trouble;

use super::Outcome;
use super::watch::explain;
use crate::output::{print_line, terminal_safe, warn};

pub fn run() -> anyhow::Result<Outcome> {
    let mut outcome = Outcome::Nothing;
    let devices = guardbar_capture::cameras().map_err(|trouble| explain(&trouble))?;
    for device in &devices {
        let (modes, label) = (device.modes(), format!("{}\t{}", device.index, terminal_safe(&device.name)));
        if !modes.as_ref().is_err_and(Trouble::is_permanent) {
            outcome = Outcome::Success;
        }
        match &modes {
            Ok(_) => print_line(format_args!("{label}"))?,
            Err(trouble) => {
                let reason = explain(trouble).to_string();
                print_line(format_args!("{label}\tcannot be used: {}", terminal_safe(&reason)))?;
            }
        }
        for (rank, mode) in modes.iter().flatten().enumerate() {
            print_line(format_args!("\t{mode}{}", if rank == 0 { " (best for reading)" } else { "" }))?;
        }
    }
    if devices.is_empty() {
        warn(explain(&Trouble::NoCamera));
    }
    Ok(outcome)
}
