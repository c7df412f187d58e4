//! PDF: each page drawn as a viewer shows it, be it scanned or made of shapes.

mod resolution;

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, InterpreterWarning, interpret_page,
};
use hayro::hayro_syntax::page::Page as PdfPage;
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use hayro::kurbo::Rect;
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache, RenderSettings};
use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, RgbImage};
use resolution::Contents;

use super::content::Content;
use super::error::FileError;
use super::format::Format;
use super::limits::MAX_PDF_PAGES;
use super::page::Page;

/// The parser keeps all that it has unpacked of each page, so it starts afresh after this many.
const PAGES_PER_PARSE: usize = 8;
/// The end marker lies within this many bytes of a whole file's end.
const TRAILER_LENGTH: usize = 2048;
/// A picture whose scale comes out a hair under 1 would be resampled, and a side a hair short cut off.
const SCALE_MARGIN: f64 = 1.000_002;

pub struct Document {
    content: Arc<Content>,
    page_count: usize,
    /// With the number of pages that it has drawn.
    parsed: Mutex<(Pdf, usize)>,
}

impl Document {
    pub fn open(content: Arc<Content>) -> Result<Self, FileError> {
        let pdf = parse(&content)?;
        content.release();
        match pdf.pages().len() {
            0 => Err(Format::Pdf.damaged("it has no pages")),
            page_count @ ..=MAX_PDF_PAGES => Ok(Self { content, page_count, parsed: Mutex::new((pdf, 0)) }),
            pages => Err(FileError::TooManyPages { pages }),
        }
    }

    pub fn page_count(&self) -> usize {
        self.page_count
    }

    pub fn page(&self, index: usize) -> Result<Page, FileError> {
        let (pdf, drawn) = &mut *self.parsed.lock().unwrap_or_else(PoisonError::into_inner);
        if *drawn == PAGES_PER_PARSE {
            (*pdf, *drawn) = (parse(&self.content)?, 0);
        }
        *drawn += 1;
        let page = draw(pdf.pages().get(index).ok_or(FileError::NoSuchPage)?);
        self.content.release();
        page
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "a PDF of {} pages", self.page_count)
    }
}

fn parse(content: &Arc<Content>) -> Result<Pdf, FileError> {
    // The parser makes what it can of half a file, whose lost pages would then pass for blank ones.
    let bytes = (**content).as_ref();
    let end = bytes.iter().rposition(|byte| *byte != 0 && !byte.is_ascii_whitespace()).unwrap_or(0);
    if !bytes[end.saturating_sub(TRAILER_LENGTH)..=end].windows(4).any(|word| word == b"%EOF") {
        return Err(Format::Pdf.truncated());
    }
    Pdf::new(Arc::clone(content)).map_err(|error| match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => FileError::Locked,
        LoadPdfError::Decryption(_) => Format::Pdf.unsupported("encrypted for a certificate or a plug-in"),
        LoadPdfError::Invalid => Format::Pdf.damaged("its pages cannot be found"),
    })
}

fn draw<'a>(page: &'a PdfPage<'a>) -> Result<Page, FileError> {
    let lost_picture = Arc::new(AtomicBool::new(false));
    let noted = Arc::clone(&lost_picture);
    let warning_sink = Arc::new(move |warning| {
        noted.fetch_or(matches!(warning, InterpreterWarning::ImageDecodeFailure), Ordering::Relaxed);
    });
    let settings = InterpreterSettings { warning_sink, ..InterpreterSettings::default() };
    let scale = (scale(page, &settings)? * SCALE_MARGIN) as f32;
    let canvas = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
    // Hinting would move the bars of a barcode font to whole pixels.
    let manner = RenderSettings { hinting: false, ..RenderSettings::default() };
    let drawn = hayro::render(page, &RenderCache::new(), &settings, &manner, &canvas);
    if lost_picture.load(Ordering::Relaxed) {
        return Err(Format::Pdf.damaged("a picture in it cannot be decoded"));
    }
    let (width, height) = (drawn.width().into(), drawn.height().into());
    let pixels = drawn.data_as_u8_slice().as_chunks::<4>().0;
    let picture = if pixels.iter().all(|[red, green, blue, _]| red == green && green == blue) {
        GrayImage::from_raw(width, height, pixels.iter().map(|pixel| pixel[0]).collect())
            .map(DynamicImage::from)
    } else {
        let colours: Vec<_> = pixels.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
        RgbImage::from_raw(width, height, colours.into_flattened()).map(DynamicImage::from)
    };
    let picture =
        picture.filter(|_| !pixels.is_empty()).ok_or_else(|| Format::Pdf.damaged("a page has no size"))?;
    Ok(Page::new(picture, Orientation::NoTransforms))
}

fn scale<'a>(page: &PdfPage<'a>, settings: &InterpreterSettings) -> Result<f64, FileError> {
    let (width, height) = page.render_dimensions();
    let bounds = Rect::new(0.0, 0.0, width.into(), height.into());
    let (cache, mut contents) = (InterpreterCache::new(), Contents::default());
    let upright = page.initial_transform(true).to_kurbo();
    interpret_page(
        page,
        &mut Context::new(upright, bounds, &cache, page.xref(), settings.clone()),
        &mut contents,
    );
    contents.scale((bounds.width(), bounds.height()))
}
