//! The ways in for pictures: the file dialog, dropping and pasting.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{Align2, Color32, ColorImage, Context, Event, FontId, Id, LayerId, Order};
use guardbar_capture::files::ImageFile;
use image::{Rgb, RgbImage};
use percent_encoding::percent_decode_str;

use super::command::{Command, Tab};
use super::file_dialog::{self, FileDialog};
use super::theme;
use crate::batch::{Extra, VIDEO_EXTENSIONS};
use crate::live::Subject;
use crate::output::has_extension;

const EXTENSIONS: [&str; 15] = [
    "jpg", "jpeg", "png", "webp", "gif", "bmp", "tif", "tiff", "heic", "heif", "pbm", "pgm", "ppm", "pnm",
    "pdf",
];

pub async fn choose_images() -> Option<Vec<PathBuf>> {
    // Filters tell upper case from lower on Linux, and cameras write .JPG.
    let known = EXTENSIONS.into_iter().chain(VIDEO_EXTENSIONS);
    let extensions: Vec<_> = known.flat_map(|known| [known.into(), known.to_uppercase()]).collect();
    file_dialog::files(
        FileDialog::new().set_title("Open images").add_filter("Images, PDF files and videos", &extensions),
    )
    .await
}

/// Whether `path` is shown as a picture in this `tab`, and not in the Folder view.
/// A lesson takes the first of several pages.
pub fn is_one_picture(path: &Path, tab: Tab) -> bool {
    // Counting loads the file on the window's thread, so only those that can have pages are counted.
    let has_pages = || {
        has_extension(path, &["tif", "tiff"])
            && path.is_file()
            && ImageFile::open(path).is_ok_and(|file| file.page_count() > 1)
    };
    match Extra::of(path) {
        Some(Extra::Video) => false,
        Some(Extra::Pdf) => tab == Tab::Learn,
        None => !path.is_dir() && (tab == Tab::Learn || !has_pages()),
    }
}

pub fn dropped_or_pasted(context: &Context) -> Option<Command> {
    let is_typing = context.text_edit_focused();
    context.input(|input| {
        let dropped: Vec<_> = input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect();
        if !dropped.is_empty() {
            return Some(Command::Open(dropped));
        }
        input.events.iter().find_map(|event| match event {
            Event::PasteImage(image) => Some(Command::Look(Subject::Pasted(Arc::new(on_white(image))))),
            Event::Paste(text) if !is_typing => copied_files(text).map(Command::Open),
            _ => None,
        })
    })
}

/// Files copied in a file manager arrive one a line, as paths or as `file:` addresses.
fn copied_files(text: &str) -> Option<Vec<PathBuf>> {
    text.trim()
        .lines()
        .map(|line| copied_path(line).filter(|path| path.is_absolute() && path.exists()))
        .collect()
}

fn copied_path(line: &str) -> Option<PathBuf> {
    let Some(address) = line.strip_prefix("file://") else {
        // Explorer's "Copy as path" adds quotation marks.
        return Some(line.trim_matches('"').into());
    };
    let path = percent_decode_str(address.trim_start_matches("localhost")).decode_utf8().ok()?;
    // On Windows the address of C:\a is file:///C:/a.
    Some(if cfg!(windows) { path.strip_prefix('/')? } else { &path }.into())
}

/// Barcodes on web pages often have a transparent ground, which would otherwise be black.
fn on_white(image: &ColorImage) -> RgbImage {
    RgbImage::from_fn(image.width() as u32, image.height() as u32, |x, y| {
        let [red, green, blue, alpha] = image[(x as usize, y as usize)].to_array();
        Rgb([red, green, blue].map(|premultiplied| premultiplied.saturating_add(u8::MAX - alpha)))
    })
}

/// Dims the window while files are dragged over it.
pub fn invite_drop(context: &Context) {
    if context.input(|input| !input.raw.hovered_files.is_empty()) {
        let painter = context.layer_painter(LayerId::new(Order::Foreground, Id::unique("drop")));
        let window = context.content_rect();
        painter.rect_filled(window, 0.0, Color32::from_black_alpha(190));
        let font = FontId::proportional(28.0);
        painter.text(window.center(), Align2::CENTER_CENTER, "Drop to read", font, theme::DARK.text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copied_files_are_found_by_path_and_by_address() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("my thé%20.png");
        std::fs::write(&file, "").unwrap();
        let base = folder.path().display().to_string().replace('\\', "/");
        let address = format!("file:///{}/my%20th%C3%A9%2520.png", base.trim_start_matches('/'));
        let text = format!("{address}\r\n{0}\n\"{0}\"\n", file.display());
        assert_eq!(copied_files(&text), Some(vec![file; 3]));
        assert_eq!(copied_files("8710400045533"), None);
    }
}
