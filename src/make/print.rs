//! Hands a PDF to a printer through CUPS, or to the system's viewer, which has a print dialog.

use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};

use super::sheet::Paper;

/// Some openers stay until the viewer closes. One that has not failed by now has found a viewer.
const OPENING_TIME: Duration = Duration::from_secs(3);
const CHECK_EVERY: Duration = Duration::from_millis(50);

/// The system's programs, each with its first arguments.
#[derive(Debug, Clone)]
pub struct Spooler {
    pub list: Vec<String>,
    pub name_default: Vec<String>,
    pub print: Vec<String>,
    pub open: Vec<String>,
}

impl Default for Spooler {
    fn default() -> Self {
        let open = if cfg!(windows) {
            "rundll32 url.dll,FileProtocolHandler"
        } else if cfg!(target_os = "macos") {
            "open"
        } else {
            "xdg-open"
        };
        let [list, name_default, print, open] =
            ["lpstat -e", "lpstat -d", "lp", open].map(|line| line.split(' ').map(String::from).collect());
        Self { list, name_default, print, open }
    }
}

impl Spooler {
    /// The names of the printers, the system's default first. There are none without CUPS, as on Windows.
    pub fn printers(&self) -> Vec<String> {
        let mut names = answer_to(&self.list);
        // The name ends a sentence in the user's language.
        let default = answer_to(&self.name_default).pop();
        names.sort_by_key(|name| Some(name) != default.as_ref());
        names
    }

    /// Prints at true size, and on the `paper` of a sheet.
    pub fn print(&self, pdf: &Path, printer: &str, paper: Option<Paper>) -> anyhow::Result<()> {
        let mut job = command(&self.print);
        job.args(["-d", printer, "-t", "Guardbar labels", "-o", "print-scaling=none"]);
        match paper {
            Some(Paper::A4) => job.args(["-o", "media=A4"]),
            Some(Paper::Letter) => job.args(["-o", "media=Letter"]),
            None => &mut job,
        };
        let output = job.arg(std::path::absolute(pdf)?).output().context("cannot start the print job")?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success(),
            "{printer} did not take the job: {}",
            complaint.trim().trim_end_matches('.')
        );
        Ok(())
    }

    /// Whether a viewer took the file.
    pub fn open(&self, pdf: &Path) -> bool {
        let start = |pdf| command(&self.open).arg(pdf).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        let Ok(mut opener) = std::path::absolute(pdf).and_then(start) else { return false };
        let (waiting, started) = (thread::spawn(move || opener.wait()), Instant::now());
        while !waiting.is_finished() && started.elapsed() < OPENING_TIME {
            thread::sleep(CHECK_EVERY);
        }
        !waiting.is_finished() || matches!(waiting.join(), Ok(Ok(status)) if status.success())
    }
}

/// The words that a program prints; none if it fails.
fn answer_to(words: &[String]) -> Vec<String> {
    let output = command(words).output().ok().filter(|output| output.status.success());
    let printed = output.map(|output| output.stdout).unwrap_or_default();
    String::from_utf8_lossy(&printed).split_whitespace().map(String::from).collect()
}

fn command(words: &[String]) -> Command {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]).stdin(Stdio::null());
    command
}
