//! Pictures to learn from, and ways of spoiling them for the real decoder.

use guardbar_codes::{Correction, Family, MatrixOptions, Symbol, Symbology, encode};
use guardbar_vision::Point;
use guardbar_vision::simulate::{Lens, degrade};
use image::{DynamicImage, GrayImage, Luma, RgbImage, imageops};
use imageproc::drawing::draw_filled_circle_mut;
use imageproc::geometric_transformations::{Border, Interpolation, warp_with};

use super::figure::Area;
use super::subject::Subject;
use crate::make::{self, Label, NOMINAL_MODULE, Style};

/// A picture is cut down to this many pixels a side, so that sliders answer at once.
const MAX_SIDE: u32 = 720;
/// The width of a module on a typed number's label, in pixels.
const MODULE_PIXELS: f32 = 4.0;
/// The modules of an EAN-13, by which the module of an unknown picture is guessed.
const USUAL_MODULES: f32 = 95.0;

/// What is done to a picture. The default does nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Spoiling {
    /// In modules.
    pub blur: f32,
    /// In grey levels.
    pub noise: f32,
    /// In degrees.
    pub rotation: f32,
    /// How much the speed of a light pen would vary, as a share of its mean.
    pub sweep: f32,
    /// Strokes of a black pen, in pixels of the picture before it is turned.
    pub scribbles: Vec<Vec<Point>>,
}

/// A built-in picture: a label, and what has happened to it.
pub struct Sample {
    pub name: &'static str,
    pub symbology: Symbology,
    pub text: &'static str,
    pub spoiling: fn() -> Spoiling,
}

const fn sample(
    name: &'static str,
    symbology: Symbology,
    text: &'static str,
    spoiling: fn() -> Spoiling,
) -> Sample {
    Sample { name, symbology, text, spoiling }
}

pub const SAMPLES: [Sample; 14] = [
    sample("Sharp", Symbology::Ean13, "8710400045533", Spoiling::default),
    sample("Upside down", Symbology::Ean13, "8699760610127", || Spoiling {
        rotation: 180.0,
        ..Spoiling::default()
    }),
    sample("Blurred", Symbology::Ean13, "9799753293685", || Spoiling {
        blur: 1.15,
        noise: 2.0,
        ..Spoiling::default()
    }),
    sample("Scribbled on", Symbology::Ean13, "3838800000756", || Spoiling {
        scribbles: vec![vec![Point::new(200.0, 150.0), Point::new(470.0, 370.0)]],
        ..Spoiling::default()
    }),
    sample("QR Code", Symbology::QrCode, "hello, class", Spoiling::default),
    sample("QR Code, scribbled on", Symbology::QrCode, "hello, class", || Spoiling {
        scribbles: vec![vec![Point::new(250.0, 250.0), Point::new(330.0, 300.0), Point::new(420.0, 270.0)]],
        ..Spoiling::default()
    }),
    sample("Data Matrix", Symbology::DataMatrix, "Lab 2024", Spoiling::default),
    sample("EAN-8", Symbology::Ean8, "9520123", Spoiling::default),
    sample("UPC-E", Symbology::UpcE, "0123456", Spoiling::default),
    sample("Code 128", Symbology::Code128, "Class 3", Spoiling::default),
    sample("Code 39", Symbology::Code39, "LAB 7", Spoiling::default),
    sample("Code 93", Symbology::Code93, "SCHOOL", Spoiling::default),
    sample("ITF", Symbology::Itf, "1952123450001", Spoiling::default),
    sample("Codabar", Symbology::Codabar, "A2024B", Spoiling::default),
];

/// A picture that is ready to be spoilt.
#[derive(Debug, Clone)]
pub struct Specimen {
    picture: GrayImage,
    /// In pixels.
    module: f32,
    /// The kind of 2D code that it shows, if it shows one.
    pub grid: Option<Symbology>,
}

impl Specimen {
    /// `text` as a label in `symbology`.
    pub fn of_text(symbology: Symbology, text: &str) -> anyhow::Result<Self> {
        match symbology.family() {
            Family::Matrix => Self::of_grid(symbology, text),
            _ => Self::of_symbol(&encode(symbology, text)?),
        }
    }

    /// A 2D code on paper, with the most error correction, so that the class has much to scribble on.
    fn of_grid(symbology: Symbology, text: &str) -> anyhow::Result<Self> {
        const SIDE: u32 = 560;
        /// The code takes this share of the side, which leaves it room to turn in.
        const SHARE: f32 = 0.68;
        let mut options = MatrixOptions::default();
        options.correction = Correction::High;
        let symbol = options.encode(symbology, text)?;
        let module = (SHARE * SIDE as f32 / symbol.width as f32).floor();
        let index = |pixel: u32, modules: usize| {
            let place = (pixel as f32 + 0.5 - SIDE as f32 / 2.0) / module + modules as f32 / 2.0;
            (0.0..modules as f32).contains(&place).then_some(place as usize)
        };
        let label = GrayImage::from_fn(SIDE, SIDE, |x, y| {
            let module = index(x, symbol.width).zip(index(y, symbol.height));
            Luma([if module.is_some_and(|(x, y)| symbol.modules[y * symbol.width + x]) { 25 } else { 239 }])
        });
        let picture = degrade(&label, &Lens { blur: 0.8, noise: 1.5, ..Lens::default() });
        Ok(Self { picture, module, grid: Some(symbology) })
    }

    /// The label of `symbol`, lying on a table.
    pub fn of_symbol(symbol: &Symbol) -> anyhow::Result<Self> {
        const TABLE: Luma<u8> = Luma([170]);
        const SIZE: (u32, u32) = (680, 540);
        let style = Style { module: Some(NOMINAL_MODULE), height: Some(17.0), ..Style::default() };
        let drawing = Label { symbol: symbol.clone().into(), caption: String::new(), price: String::new() }
            .draw(&style)?;
        let module = MODULE_PIXELS.min(0.9 * SIZE.0 as f32 * NOMINAL_MODULE / drawing.width);
        let mut label = make::rasterize(&drawing, module / NOMINAL_MODULE);
        // Real ink is not pure black, nor paper pure white, and no lens is quite sharp.
        label.iter_mut().for_each(|grey| *grey = 25 + (f32::from(*grey) * 0.84) as u8);
        let mut picture = GrayImage::from_pixel(SIZE.0, SIZE.1, TABLE);
        imageops::replace(
            &mut picture,
            &label,
            (i64::from(SIZE.0) - i64::from(label.width())) / 2,
            (i64::from(SIZE.1) - i64::from(label.height())) / 2,
        );
        Ok(Self {
            picture: degrade(&picture, &Lens { blur: 0.22 * module, noise: 1.5, ..Lens::default() }),
            module,
            grid: None,
        })
    }

    /// The surroundings of the lesson's symbol, or all of its picture.
    pub fn of_subject(subject: &Subject) -> Self {
        let Area { left, right, top, bottom } = subject.surroundings();
        let [left, top, width, height] = [left, top, right - left, bottom - top].map(|pixels| pixels as u32);
        let part = imageops::crop_imm(&*subject.shot.luma, left, top, width, height).to_image();
        let symbol_width =
            subject.outline().map_or(width as f32 / 2.0, |corners| corners[0].distance(corners[1]));
        let shrink = (MAX_SIDE as f32 / part.width().max(part.height()) as f32).min(1.0);
        let picture = if shrink < 1.0 {
            DynamicImage::from(part).resize(MAX_SIDE, MAX_SIDE, imageops::Triangle).into_luma8()
        } else {
            part
        };
        let modules = subject.grid().map_or(USUAL_MODULES, |grid| grid.size().0 as f32);
        Self {
            picture,
            module: shrink * symbol_width / modules,
            grid: subject.grid().map(|grid| grid.symbology),
        }
    }

    pub fn spoilt(&self, spoiling: &Spoiling) -> RgbImage {
        // The pen's radius in modules: enough to spoil a digit, or a byte or two at a time.
        let pen = if self.grid.is_some() { 0.6 } else { 1.3 };
        let mut picture = self.picture.clone();
        for pair in spoiling.scribbles.iter().flat_map(|stroke| stroke.windows(2)) {
            let dabs = pair[0].distance(pair[1]) as usize + 1;
            for point in (0..=dabs).map(|dab| pair[0].lerp(pair[1], dab as f32 / dabs as f32)) {
                draw_filled_circle_mut(
                    &mut picture,
                    (point.x as i32, point.y as i32),
                    (pen * self.module).ceil() as i32,
                    Luma([30]),
                );
            }
        }
        if spoiling.rotation != 0.0 || spoiling.sweep != 0.0 {
            let source = |x: f32, y: f32| {
                let Point { x, y } = self.source_of(Point::new(x, y), spoiling);
                (x, y)
            };
            picture = warp_with(&picture, source, Interpolation::Bilinear, Border::Replicate);
        }
        let lens = Lens { blur: spoiling.blur * self.module, noise: spoiling.noise, ..Lens::default() };
        DynamicImage::from(degrade(&picture, &lens)).into_rgb8()
    }

    /// Where in the unspoilt picture a point of the spoilt one comes from.
    pub fn source_of(&self, point: Point, spoiling: &Spoiling) -> Point {
        /// A hand speeds up and slows down about every six digits.
        const WAVE_MODULES: f32 = 42.0;
        let middle = Point::new(self.picture.width() as f32 - 1.0, self.picture.height() as f32 - 1.0) * 0.5;
        let ((sin, cos), offset) = (spoiling.rotation.to_radians().sin_cos(), point - middle);
        let (x, y) = (offset.x * cos + offset.y * sin, offset.y * cos - offset.x * sin);
        let wave = (WAVE_MODULES * self.module / std::f32::consts::TAU).max(1.0);
        middle + Point::new(x + spoiling.sweep * wave * (x / wave).sin(), y)
    }
}
