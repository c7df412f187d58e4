//! The installed ffmpeg, decoding one local file into a pipe.

use std::ffi::OsString;
use std::io::{self, BufReader, Read};
use std::path::{self, Path};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::container;
use crate::files::{FileError, MAX_PIXELS};

/// A program that is started from the Finder does not have Homebrew's folders on its path.
const PROGRAMS: &[&str] = if cfg!(target_os = "macos") {
    &["ffmpeg", "/opt/homebrew/bin/ffmpeg", "/usr/local/bin/ffmpeg"]
} else {
    &["ffmpeg"]
};
/// Frames are made to come evenly, so that their number tells their time. A screen recording may claim
/// a thousand a second, nearly all of which would be repeats.
const MAX_FRAME_RATE: &str = "60";
/// The end of ffmpeg's messages that is kept.
const KEPT_MESSAGE_BYTES: usize = 4096;
/// What ffmpeg says of a file that was cut short, though it then ends as if all were well.
const SIGNS_OF_TRUNCATION: [&str; 3] = ["partial file", "ended prematurely", "moov atom not found"];

/// It is ended when this is dropped.
#[derive(Debug)]
pub struct Ffmpeg {
    child: Child,
    pub output: BufReader<ChildStdout>,
    messages: Option<JoinHandle<String>>,
}

impl Ffmpeg {
    /// Starts to write the frames from `start` on as YUV4MPEG2, after the video filters `filters`.
    pub fn start(path: &Path, start: Duration, filters: &str) -> Result<Self, FileError> {
        let demuxer = container::demuxer(path)?.ok_or(FileError::NotAnImage)?;
        // With its protocol in front, no name is taken for an address or an option.
        let mut input = OsString::from("file:");
        input.push(path::absolute(path)?);
        let spawn = |program| {
            let mut command = Command::new(program);
            command.args(["-nostdin", "-v", "error", "-protocol_whitelist", "file", "-f", demuxer]);
            command.args(["-max_pixels", &MAX_PIXELS.to_string()]);
            if !start.is_zero() {
                command.args(["-ss", &format!("{:.3}", start.as_secs_f64())]);
            }
            command.arg("-i").arg(&input).args(["-map", "0:V:0", "-vf", filters, "-fpsmax", MAX_FRAME_RATE]);
            command.args(["-f", "yuv4mpegpipe", "pipe:1"]).env_remove("FFREPORT");
            detach(command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped())).spawn()
        };
        let is_missing = |error: &io::Error| error.kind() == io::ErrorKind::NotFound;
        let found = PROGRAMS.iter().map(spawn).find(|spawned| !spawned.as_ref().is_err_and(is_missing));
        let mut child = found.ok_or(FileError::NoFfmpeg)??;
        let (output, messages) = child.stdout.take().zip(child.stderr.take()).ok_or(FileError::NoFfmpeg)?;
        Ok(Self {
            child,
            output: BufReader::new(output),
            messages: Some(thread::spawn(|| last_words(messages))),
        })
    }

    /// Once its output has ended: whether the whole file was read.
    pub fn verdict(&mut self) -> Result<(), FileError> {
        let succeeded = self.child.wait()?.success();
        let messages = self.messages.take().and_then(|thread| thread.join().ok()).unwrap_or_default();
        if SIGNS_OF_TRUNCATION.iter().any(|sign| messages.contains(sign)) {
            return Err(FileError::Truncated { format: "video" });
        }
        if succeeded {
            return Ok(());
        }
        let first = messages.lines().next().unwrap_or("it gave no reason");
        let detail = match first {
            _ if messages.contains("matches no streams") => "the file has no picture track",
            _ if messages.contains("'fpsmax'") => "version 4.4 or later is needed",
            // It starts with the name and address of the part that speaks.
            _ => first.split_once("] ").map_or(first, |(_, words)| words),
        };
        Err(FileError::Video { detail: detail.trim().into() })
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Keeps Ctrl-C from ffmpeg, whose early end would pass for the file's. It ends with its pipe instead.
fn detach(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(command, CREATE_NO_WINDOW);
    }
    command
}

/// Reads a stream to its end, so that its writer never blocks.
fn last_words(mut stream: impl Read) -> String {
    let (mut kept, mut buffer) = (Vec::new(), [0; KEPT_MESSAGE_BYTES]);
    while let Ok(length @ 1..) = stream.read(&mut buffer) {
        kept.extend(&buffer[..length]);
        kept.drain(..kept.len().saturating_sub(KEPT_MESSAGE_BYTES));
    }
    String::from_utf8_lossy(&kept).into_owned()
}
