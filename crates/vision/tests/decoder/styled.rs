//! QR Codes as designers draw them: with finders of other shapes, dots for modules, colours, and pictures woven in.

use std::time::Duration;

use guardbar_codes::encode_matrix;
use guardbar_codes::matrix::Grid;
use guardbar_vision::simulate::Scene;
use guardbar_vision::{Options, Point, Scanner, Symbology, Tracker};
use image::{GrayImage, Rgb, RgbImage};

use super::texts;

const LINK: &str = "https://example.org/menu?table=12";
/// A module is drawn with so many cells on a side.
const CELLS: usize = 9;

/// How far a place is from a finder's middle, in a measure that is the same all along the shape's outline.
type Shape = fn(Point) -> f32;

const SQUARE: Shape = |place| place.x.abs().max(place.y.abs());
const CIRCLE: Shape = |place| place.x.hypot(place.y);
const DROP: Shape = |place| if place.x > 0.0 && place.y > 0.0 { SQUARE(place) } else { CIRCLE(place) };
const LEAF: Shape = |place| if place.x * place.y > 0.0 { SQUARE(place) } else { CIRCLE(place) };
const DIAMOND: Shape = |place| 0.8 * (place.x.abs() + place.y.abs());
const SMALL_DOT: Shape = |place| 1.2 * CIRCLE(place);

/// The link with finders of a `ring` and a `middle`. Elsewhere `is_ink` gets the module's shade and the place in it.
fn drawn(ring: Shape, middle: Shape, mut is_ink: impl FnMut(bool, Point) -> bool) -> Grid<bool> {
    let modules = encode_matrix(Symbology::QrCode, LINK).unwrap().grid();
    let (side, far) = (modules.width() * CELLS, modules.width() as f32 - 3.5);
    Grid::from_fn(side, side, |x, y| {
        let place = Point::new(x as f32 + 0.5, y as f32 + 0.5) * (1.0 / CELLS as f32);
        let from_finders = [(3.5, 3.5), (far, 3.5), (3.5, far)].map(|(x, y)| place - Point::new(x, y));
        match from_finders.into_iter().find(|&offset| SQUARE(offset) < 4.5) {
            Some(offset) => middle(offset) < 1.5 || (2.5..3.5).contains(&ring(offset)),
            None => is_ink(
                modules[(x / CELLS, y / CELLS)],
                Point::new(place.x.fract() - 0.5, place.y.fract() - 0.5),
            ),
        }
    })
}

fn dots(is_dark: bool, place: Point) -> bool {
    is_dark && CIRCLE(place) < 0.42
}

fn photo(cells: &Grid<bool>, pixels_per_module: f32, angle: f32) -> GrayImage {
    let side = (50.0 * pixels_per_module) as u32;
    let scene = Scene {
        size: (side, side),
        pixels_per_module: pixels_per_module / CELLS as f32,
        margin: 3.0 * CELLS as f32,
        blur: 0.5 * CELLS as f32 / pixels_per_module,
        noise: 2.0,
        angle,
        ..Scene::default()
    };
    scene.render_grid(cells)
}

#[test]
fn finders_of_other_shapes_are_read() {
    let styles = [
        ("circles", CIRCLE, CIRCLE),
        ("drops", DROP, DROP),
        ("leaves", LEAF, LEAF),
        ("a square in a circle", CIRCLE, SQUARE),
        ("a diamond in a square", SQUARE, DIAMOND),
        ("a dot in a square", SQUARE, SMALL_DOT),
    ];
    for (name, ring, middle) in styles {
        let cells = drawn(ring, middle, dots);
        for (pixels, angle) in [(4.0, 0.0), (7.0, 90.0), (5.0, 24.0), (6.0, 195.0)] {
            assert_eq!(texts(&photo(&cells, pixels, angle)), [LINK], "{name} at {angle}°");
        }
    }
}

#[test]
fn round_finders_are_read_in_the_first_frame_of_a_video() {
    let frame = photo(&drawn(CIRCLE, CIRCLE, dots), 5.0, 33.0);
    let presented = Tracker::new(Options::default()).update(&frame, Duration::ZERO).presented;
    assert_eq!(presented.into_iter().map(|read| read.text).collect::<Vec<_>>(), [LINK]);
}

#[test]
fn specks_are_read_whatever_is_woven_around_them() {
    let is_speck = |place: Point| SQUARE(place) < 1.0 / 6.0;
    let mut random = fastrand::Rng::with_seed(1);
    // The picture goes against most modules, and with a few.
    let woven =
        drawn(
            SQUARE,
            SQUARE,
            |is_dark, place| if is_speck(place) { is_dark } else { is_dark == (random.f32() < 0.2) },
        );
    assert_eq!(texts(&photo(&woven, 11.0, 0.0)), [LINK]);
}

/// The link in a picture of `scale` pixels a module, with an ink for each module.
fn in_colour(scale: u32, paper: [u8; 3], ink: impl Fn(usize, usize) -> [u8; 3]) -> Vec<String> {
    let modules = encode_matrix(Symbology::QrCode, LINK).unwrap().grid();
    let side = (modules.width() as u32 + 6) * scale;
    let picture = RgbImage::from_fn(side, side, |x, y| {
        let [x, y] = [x, y].map(|pixel| ((pixel / scale) as usize).wrapping_sub(3));
        Rgb(if x.max(y) < modules.width() && modules[(x, y)] { ink(x, y) } else { paper })
    });
    Scanner::default().read_image(&picture.into()).into_iter().map(|read| read.text).collect()
}

#[test]
fn green_on_a_red_as_bright_is_read_at_any_scale() {
    for scale in [4, 10, 30] {
        assert_eq!(in_colour(scale, [255, 44, 0], |_, _| [0, 119, 0]), [LINK], "at {scale} pixels");
    }
}

#[test]
fn pale_inks_are_read_among_dark_ones() {
    const WHITE: [u8; 3] = [255; 3];
    const INKS: [[u8; 3]; 3] = [[20, 20, 90], [250, 225, 20], [40, 230, 210]];
    assert_eq!(in_colour(6, WHITE, |x, y| INKS[(x + 2 * y) % 3]), [LINK]);
    let is_middle = |place: usize| (2..5).contains(&place) || (24..27).contains(&place);
    assert_eq!(in_colour(6, WHITE, |x, y| INKS[usize::from(is_middle(x) && is_middle(y))]), [LINK]);
}

#[test]
fn a_finder_with_a_pale_middle_is_traced_through_it() {
    let cells = drawn(CIRCLE, CIRCLE, dots);
    let (side, margin) = (cells.width() as u32, 3 * CELLS as u32);
    let from_middle = |cell: usize| cell.min(cells.width() - 1 - cell) as f32 / CELLS as f32 - 3.45;
    let symbol = GrayImage::from_fn(side, side, |x, y| {
        let (x, y) = (x as usize, y as usize);
        let is_pale = from_middle(x).hypot(from_middle(y)) < 2.0 && x.min(y) < cells.width() / 2;
        [if !cells[(x, y)] {
            255
        } else if is_pale {
            150
        } else {
            0
        }]
        .into()
    });
    let mut picture = GrayImage::from_pixel(side + 2 * margin, side + 2 * margin, [255].into());
    image::imageops::replace(&mut picture, &symbol, margin.into(), margin.into());
    let finders = Scanner::default().inspect(&picture).trace.symbols.remove(0).grid.unwrap().finders;
    assert_eq!(finders.len(), 3);
    for finder in finders {
        let modules = finder.runs.map(|pixels| (5.0 * pixels / CELLS as f32).round() / 5.0);
        assert_eq!(modules, [1.0, 1.0, 3.0, 1.0, 1.0]);
    }
}

#[test]
fn a_faded_label_is_read_on_a_coarse_cloth() {
    let mut random = fastrand::Rng::with_seed(5);
    let threads = GrayImage::from_fn(120, 120, |_, _| [random.u8(20..200)].into());
    for symbology in [Symbology::QrCode, Symbology::DataMatrix] {
        let symbol = guardbar_codes::encode_matrix(symbology, "faded in the sun").unwrap();
        let (ink, paper) = (196.0, 210.0);
        let scene = Scene {
            size: (180, 180),
            pixels_per_module: 4.0,
            ink,
            paper,
            background: paper,
            blur: 0.25,
            noise: 1.0,
            ..Scene::default()
        };
        let mut cloth = image::imageops::resize(&threads, 480, 480, image::imageops::FilterType::Triangle);
        image::imageops::replace(&mut cloth, &scene.render_matrix(&symbol), 150, 150);
        assert_eq!(texts(&cloth), ["faded in the sun"], "{symbology}");
    }
}
