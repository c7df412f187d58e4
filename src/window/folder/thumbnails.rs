//! Thumbnails, made only for the tiles on screen and kept only for those near it.

use std::collections::HashMap;

use eframe::egui::{ColorImage, Context, TextureHandle, TextureOptions};

use super::background::Background;
use crate::batch::{self, Media, Record};

/// In pixels: sharp enough for a tile on a dense screen.
const SIDE: u32 = 300;
/// Several screens full, in about 150 MB of textures.
const MAX_KEPT: usize = 512;
/// Few enough that, after a fast scroll, the tiles on screen have their turn at once.
const MAX_LOADING: usize = 3;

#[derive(Default)]
pub struct Thumbnails {
    /// By the index of the record.
    kept: HashMap<usize, Kept>,
    loading: HashMap<usize, Background<ColorImage>>,
}

struct Kept {
    /// `None` for a file that gives no picture.
    texture: Option<TextureHandle>,
    last_shown: u64,
}

impl Thumbnails {
    /// Takes in the thumbnails that are ready. Call it once a frame.
    pub fn collect(&mut self, context: &Context) {
        self.loading.retain(|&index, work| {
            let Some(result) = work.take() else { return true };
            let texture =
                result.ok().map(|image| context.load_texture("thumbnail", image, TextureOptions::LINEAR));
            self.kept.insert(index, Kept { texture, last_shown: context.cumulative_frame_nr() });
            false
        });
        while self.kept.len() > MAX_KEPT
            && let Some((&oldest, _)) = self.kept.iter().min_by_key(|(_, kept)| kept.last_shown)
        {
            self.kept.remove(&oldest);
        }
    }

    /// Has a thumbnail made anew, after its outlines have changed.
    pub fn forget(&mut self, index: usize) {
        self.kept.remove(&index);
        self.loading.remove(&index);
    }

    /// The thumbnail of a record, if it is ready. Asking for it has it made.
    pub fn get(&mut self, context: &Context, index: usize, record: &Record) -> Option<&TextureHandle> {
        if let Some(kept) = self.kept.get_mut(&index) {
            kept.last_shown = context.cumulative_frame_nr();
            return kept.texture.as_ref();
        }
        if self.loading.len() < MAX_LOADING {
            self.loading.entry(index).or_insert_with(|| {
                let record = record.clone();
                Background::start(context, move || load(&record))
            });
        }
        None
    }
}

fn load(record: &Record) -> anyhow::Result<ColorImage> {
    anyhow::ensure!(!record.is_stale(), "it has changed since it was read");
    let small = batch::thumbnail(record, &Media::open(&record.input)?, SIDE)?;
    Ok(ColorImage::from_rgb([small.width() as usize, small.height() as usize], small.as_raw()))
}
