//! Plays a folder of pictures, or a video file, as if a camera saw them.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use image::imageops::FilterType;

use crate::feed::{Event, Feed, Outbox};
use crate::files::{self, FileError, Tones};
use crate::frame::Frame;
use crate::video::{Video, is_video};

/// The time of one frame of video.
pub(crate) const VIDEO_FRAME: Duration = Duration::from_nanos(1_000_000_000 / 30);
/// A photo stays long enough that the one before counts as taken away.
const PHOTO_TIME: Duration = Duration::from_millis(1500);
/// A picture that stays is sent again this often.
const REPEAT_TIME: Duration = Duration::from_millis(100);
/// Fewer pictures than this would be under a second of video, so they are taken for photos.
const MIN_VIDEO_FRAMES: usize = 20;
/// The mean difference in grey levels up to which two thumbnails show the same scene.
const SAME_SCENE: u32 = 8;
/// Larger pictures are reduced to what a webcam gives.
const MAX_SIDE: u32 = 1920;

/// How a folder is played.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Playback {
    /// Every frame once, as fast as they are taken, so the result is the same on any machine.
    Once,
    /// Round and round, at the pace of a camera.
    Loop,
}

/// A folder cannot be played.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReplayError {
    /// It cannot be listed.
    #[error(transparent)]
    Unreadable(#[from] io::Error),
    /// Nothing in it is a picture.
    #[error("it holds no pictures; give a folder of JPEG or PNG files, or a video file")]
    NoPictures,
    /// It is a video file that cannot be opened.
    #[error(transparent)]
    Video(#[from] FileError),
}

impl Feed {
    /// Plays the pictures in `folder` in the order of their names, each for the time `hold`.
    ///
    /// Without `hold`, the frames of a video run at 30 a second and separate photos get 1.5 seconds
    /// each. A single picture may stand in for the folder, and so may a video file, which keeps its own
    /// pace unless `hold` is given.
    pub fn replay(folder: &Path, playback: Playback, hold: Option<Duration>) -> Result<Self, ReplayError> {
        let name = folder.file_name().unwrap_or(folder.as_os_str()).to_string_lossy().into_owned();
        if is_video(folder) {
            return Ok(Self::replay_video(folder.into(), name, playback, hold)?);
        }
        let mut paths = pictures(folder)?;
        Ok(Self::spawn(move |outbox| {
            let hold = hold.unwrap_or_else(|| if are_frames(&paths) { VIDEO_FRAME } else { PHOTO_TIME });
            let detail = format!("{} picture{}", paths.len(), if paths.len() == 1 { "" } else { "s" });
            outbox.send(Event::Started { name, detail });
            let mut player = Player::new(outbox, playback);
            loop {
                paths.retain(|path| player.play(path, hold));
                if playback == Playback::Once || paths.is_empty() || outbox.is_closed() {
                    return outbox.send(Event::Ended);
                }
            }
        }))
    }

    fn replay_video(
        path: PathBuf,
        name: String,
        playback: Playback,
        hold: Option<Duration>,
    ) -> Result<Self, FileError> {
        let open = |path: &Path| Video::open(path, Tones::Colour, Some(MAX_SIDE));
        let mut video = open(&path)?;
        Ok(Self::spawn(move |outbox| {
            let ((width, height), length) = (video.size(), hold.unwrap_or(video.frame_time()));
            let detail =
                format!("{width}×{height}, {:.0} frames a second", video.frame_time().as_secs_f32().recip());
            outbox.send(Event::Started { name, detail });
            let mut player = Player::new(outbox, playback);
            let mut play = || loop {
                let start = player.time;
                for frame in video.by_ref().take_while(|_| !outbox.is_closed()) {
                    player.show(frame?.0.into_rgb8().into(), length);
                }
                if playback == Playback::Once || player.time == start || outbox.is_closed() {
                    return Ok(());
                }
                video = open(&path)?;
            };
            if let Err(error) = play() {
                outbox.send(Event::Skipped(path, error));
            }
            outbox.send(Event::Ended);
        }))
    }
}

/// Sends made-up frames on a clock of their own, and never drops one.
pub(crate) struct Player<'a> {
    outbox: &'a Outbox,
    playback: Playback,
    pub time: Duration,
    /// When, by the real clock, the next frame is due.
    due: Duration,
}

impl<'a> Player<'a> {
    pub fn new(outbox: &'a Outbox, playback: Playback) -> Self {
        Self { outbox, playback, time: Duration::ZERO, due: Duration::ZERO }
    }

    pub fn show(&mut self, frame: Frame, length: Duration) {
        self.outbox.wait_for_reader();
        if self.playback == Playback::Loop {
            let now = self.outbox.elapsed();
            self.outbox.pause(self.due.saturating_sub(now));
            self.due = self.due.max(now) + length;
        }
        self.outbox.send_frame(frame, self.time);
        self.time += length;
    }

    /// Shows a file, and says whether it is worth showing again.
    fn play(&mut self, path: &Path, mut hold: Duration) -> bool {
        if self.outbox.is_closed() {
            return false;
        }
        let frame = match load(path) {
            Ok(frame) => frame,
            Err(error) => {
                self.outbox.send(Event::Skipped(path.into(), error));
                return false;
            }
        };
        loop {
            self.show(frame.clone(), hold.min(REPEAT_TIME));
            hold = hold.saturating_sub(REPEAT_TIME);
            if hold.is_zero() || self.outbox.is_closed() {
                return true;
            }
        }
    }
}

fn load(path: &Path) -> Result<Frame, FileError> {
    let mut picture = files::open(path)?;
    if picture.width().max(picture.height()) > MAX_SIDE {
        picture = picture.resize(MAX_SIDE, MAX_SIDE, FilterType::Triangle);
    }
    Ok(picture.into_rgb8().into())
}

fn pictures(folder: &Path) -> Result<Vec<PathBuf>, ReplayError> {
    let mut paths = if folder.is_file() {
        vec![folder.into()]
    } else {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?
    };
    // A file that cannot be read stays, to be reported in its turn.
    paths.retain(|path| path.is_file() && files::is_picture(path).unwrap_or(true));
    paths.sort_by_cached_key(|path| (counting_order(path), path.clone()));
    if paths.is_empty() { Err(ReplayError::NoPictures) } else { Ok(paths) }
}

/// A key that puts `frame2` before `frame10`.
fn counting_order(path: &Path) -> Vec<u8> {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    let pad = |run: &[u8]| {
        let zeros = if run[0].is_ascii_digit() { 20_usize.saturating_sub(run.len()) } else { 0 };
        [&vec![b'0'; zeros], run].concat()
    };
    name.chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit()).flat_map(pad).collect()
}

/// Whether there are many pictures, and the first few show one scene.
fn are_frames(paths: &[PathBuf]) -> bool {
    let thumbnail = |path: &PathBuf| Some(files::open(path).ok()?.thumbnail_exact(32, 32).into_luma8());
    paths.len() >= MIN_VIDEO_FRAMES && {
        let thumbnails: Vec<_> = paths.iter().take(4).filter_map(thumbnail).collect();
        thumbnails.windows(2).all(|pair| {
            let differences =
                pair[0].iter().zip(pair[1].iter()).map(|(one, next)| u32::from(one.abs_diff(*next)));
            differences.sum::<u32>() <= SAME_SCENE * pair[0].len() as u32
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Plays plain pictures of these greys, and gives the grey and the time in ms of each frame.
    fn play(greys: impl Iterator<Item = u8>) -> Vec<(u8, u128)> {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("notes.txt"), "not a picture").unwrap();
        for (number, grey) in greys.enumerate() {
            let picture = image::GrayImage::from_pixel(4, 4, image::Luma([grey]));
            picture.save(folder.path().join(format!("frame{number}.png"))).unwrap();
        }
        let feed = Feed::replay(folder.path(), Playback::Once, None).unwrap();
        let mut frames = Vec::new();
        loop {
            match feed.next(Duration::from_secs(60)).unwrap() {
                Event::Frame { frame, time, .. } => {
                    frames.push((frame.luma().unwrap().as_raw()[0], time.as_millis()))
                }
                Event::Started { .. } => {}
                Event::Ended => return frames,
                other => panic!("{other:?}"),
            }
        }
    }

    #[test]
    fn a_video_plays_every_frame_once_in_counting_order() {
        let frames = play(0..25);
        assert!(frames.iter().map(|frame| frame.0).eq(0..25));
        assert_eq!(frames[24].1, 799);
    }

    #[test]
    fn photos_are_held() {
        let frames = play([10, 200].into_iter());
        assert_eq!((frames.len(), frames[14], frames[15]), (30, (10, 1400), (200, 1500)));
    }

    #[test]
    fn a_folder_without_pictures_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        assert!(matches!(Feed::replay(folder.path(), Playback::Once, None), Err(ReplayError::NoPictures)));
    }
}
