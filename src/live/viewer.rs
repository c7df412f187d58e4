//! The window's decode thread. It keeps the latest shot only, so the window never waits for it.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;
use std::{mem, thread};

use anyhow::{Context, bail};
use guardbar_capture::files::ImageFile;
use guardbar_capture::{Playback, Trouble};
use guardbar_vision::{Detection, Options};
use image::RgbImage;

use super::reader::{Reader, Step};
use super::source::Source;
use crate::explain::Shot;
use crate::output::{self, path_text};

/// How soon the thread notices, between frames, that the window has turned to something else.
const PATIENCE: Duration = Duration::from_millis(100);

/// What the window looks at.
#[derive(Debug, Clone, PartialEq)]
pub enum Subject {
    Moving(Source),
    File(PathBuf),
    Pasted(Arc<RgbImage>),
}

#[derive(Debug, Clone, Default)]
pub enum Status {
    #[default]
    Starting,
    Showing {
        shot: Arc<Shot>,
        /// The camera or file, and its format.
        caption: Arc<str>,
    },
    /// The camera gives no pictures for now.
    Trouble(Trouble),
    /// There will be no pictures, and why.
    Failed(String),
}

#[derive(Default)]
struct News {
    status: Status,
    presented: Vec<Detection>,
}

/// A subject that is being read. Dropping this lets go of the camera, without waiting for it.
pub struct Viewer(Arc<Mutex<News>>);

impl Viewer {
    /// Starts reading. `wake` is called when there is something new to draw, and only then.
    pub fn start(subject: Subject, options: Options, wake: impl Fn() + Send + 'static) -> Self {
        let news = Arc::default();
        let publisher = Publisher { news: Arc::downgrade(&news), wake: Box::new(wake) };
        thread::spawn(move || {
            if let Err(error) = publisher.read(subject, options) {
                publisher.publish(Status::Failed(format!("{error:#}")), Vec::new());
            }
        });
        Self(news)
    }

    /// How things stand, and the codes that were presented since the last call.
    pub fn poll(&self) -> (Status, Vec<Detection>) {
        let mut news = lock(&self.0);
        (news.status.clone(), mem::take(&mut news.presented))
    }
}

fn lock(news: &Mutex<News>) -> MutexGuard<'_, News> {
    news.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Publisher {
    news: Weak<Mutex<News>>,
    wake: Box<dyn Fn() + Send>,
}

impl Publisher {
    fn publish(&self, status: Status, presented: Vec<Detection>) {
        let Some(news) = self.news.upgrade() else { return };
        let mut locked = lock(&news);
        locked.status = status;
        locked.presented.extend(presented);
        drop(locked);
        (self.wake)();
    }

    fn read(&self, subject: Subject, options: Options) -> anyhow::Result<()> {
        let (name, shot) = match subject {
            Subject::Moving(source) => {
                return self.follow(Reader::new(source.start(Playback::Loop)?, options).traced());
            }
            Subject::File(path) => {
                let name = path_text(path.file_name().map_or(&path, AsRef::as_ref));
                let file = ImageFile::open(&path).context(name.clone())?;
                let shot = Shot::of_first_page(&file, &options).context(name.clone())?;
                let pages = file.page_count();
                (if pages > 1 { format!("{name} · page 1 of {pages}") } else { name }, shot)
            }
            Subject::Pasted(picture) => {
                ("Pasted picture".into(), Shot::inspect(Arc::unwrap_or_clone(picture), &options))
            }
        };
        let caption = format!("{name} · {}x{}", shot.picture.width(), shot.picture.height()).into();
        self.publish(Status::Showing { shot: shot.into(), caption }, Vec::new());
        Ok(())
    }

    fn follow(&self, mut reader: Reader) -> anyhow::Result<()> {
        let mut caption = Arc::<str>::default();
        while self.news.strong_count() > 0 {
            match reader.step(PATIENCE) {
                Some(Step::Started { name, detail }) => caption = format!("{name} · {detail}").into(),
                Some(Step::Read { frame, luma, update, .. }) => {
                    let picture =
                        frame.colour().unwrap_or_else(|_| image::DynamicImage::from(luma.clone()).into());
                    let shot = Shot { picture: picture.into(), luma: luma.into(), reading: update.reading };
                    self.publish(
                        Status::Showing { shot: shot.into(), caption: caption.clone() },
                        update.presented,
                    );
                }
                Some(Step::Trouble(trouble)) => self.publish(Status::Trouble(trouble), Vec::new()),
                Some(Step::Skipped(why)) => output::warn(why),
                Some(Step::Ended) => bail!("none of the pictures in that folder can be opened"),
                None => {}
            }
        }
        Ok(())
    }
}
