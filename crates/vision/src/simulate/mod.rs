//! A simulated camera, for tests, benchmarks, the demo and the lesson's experiments.

mod grid;
mod lens;
mod print;

use grid::GridPrint;
use guardbar_codes::matrix::Grid;
use guardbar_codes::{MatrixSymbol, Symbol};
use image::GrayImage;
pub use lens::{Lens, Ripple, degrade, mean_of_shifts};
use print::Print;
pub use print::Printer;

use crate::Point;

/// A label in front of a camera. The default is sharp, upright and evenly lit.
#[derive(Debug, Clone)]
pub struct Scene {
    /// The picture's width and height.
    pub size: (u32, u32),
    /// Where the middle of the bars lies; `None` is the middle of the picture.
    pub centre: Option<Point>,
    /// The width of a module in the middle of the symbol.
    pub pixels_per_module: f32,
    /// The height of the bars, in modules.
    pub bar_height: f32,
    /// The paper around the bars, in modules.
    pub margin: f32,
    /// Degrees clockwise.
    pub angle: f32,
    /// Degrees by which the label is turned away about its bars, which puts it in perspective.
    pub tilt: f32,
    /// Degrees of a can that the symbol wraps.
    pub curvature: f32,
    /// How much too wide each bar is printed, in modules.
    pub ink_spread: f32,
    /// The faults of the printer of a linear code.
    pub printer: Printer,
    /// The grey level of the bars.
    pub ink: f32,
    /// The grey level of the paper. Above 255 it is overexposed.
    pub paper: f32,
    /// The grey level beyond the label.
    pub background: f32,
    /// The share by which the light falls off from one side of the picture to the other.
    pub shading: f32,
    /// How far a reflection on the middle of the symbol lifts the greys towards white, from 0 to 1.
    pub glare: f32,
    /// The standard deviation of the defocus, in modules.
    pub blur: f32,
    /// The length of the smear across the bars, in modules.
    pub motion: f32,
    /// The strength of the camera's sharpening; 1 is heavy.
    pub sharpening: f32,
    /// The standard deviation of the sensor's noise, in grey levels.
    pub noise: f32,
    /// What the picture goes through after the sensor.
    pub ripple: Ripple,
    /// Picks the noise.
    pub seed: u64,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            size: (640, 480),
            centre: None,
            pixels_per_module: 3.0,
            bar_height: 50.0,
            margin: 12.0,
            angle: 0.0,
            tilt: 0.0,
            curvature: 0.0,
            ink_spread: 0.0,
            printer: Printer::default(),
            ink: 35.0,
            paper: 215.0,
            background: 140.0,
            shading: 0.0,
            glare: 0.0,
            blur: 0.0,
            motion: 0.0,
            sharpening: 0.0,
            noise: 0.0,
            ripple: Ripple::default(),
            seed: 0,
        }
    }
}

/// The camera is this many symbol widths away, as when a product is held up to a laptop.
const DISTANCE: f32 = 3.0;

impl Scene {
    /// The picture of `symbol`.
    pub fn render(&self, symbol: &Symbol) -> GrayImage {
        self.render_modules(&symbol.modules())
    }

    /// The picture of any row of modules, `true` for ink.
    pub fn render_modules(&self, modules: &[bool]) -> GrayImage {
        let print = Print::new(modules, self.ink_spread, &self.printer);
        self.photograph(Point::new(modules.len() as f32, self.bar_height), |place, pixel| {
            let from_end = place.y.min(self.bar_height - place.y);
            let within = (from_end / pixel + 0.5).clamp(0.0, 1.0);
            if within > 0.0 { print.coverage(place.x, pixel) * within } else { 0.0 }
        })
    }

    /// The picture of a 2D code.
    pub fn render_matrix(&self, symbol: &MatrixSymbol) -> GrayImage {
        self.render_grid(&symbol.grid())
    }

    /// The picture of any grid of modules, `true` for ink. The height of bars plays no part.
    pub fn render_grid(&self, modules: &Grid<bool>) -> GrayImage {
        let print = GridPrint::new(modules, self.ink_spread);
        let size = Point::new(modules.width() as f32, modules.height() as f32);
        self.photograph(size, |place, pixel| {
            print.coverage(place, Point::new(pixel, 1.0 / self.pixels_per_module))
        })
    }

    /// `ink` gives the inked share of a pixel, from its place and width in modules on a symbol of `size`.
    fn photograph(&self, size: Point, ink: impl Fn(Point, f32) -> f32) -> GrayImage {
        let half = size * 0.5;
        let (width, height) = (self.size.0 as usize, self.size.1 as usize);
        let to_label = self.to_label(size.x);
        let mut light = Vec::with_capacity(width * height);
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x as f32 + 0.5, y as f32 + 0.5))) {
            let grey = to_label(Point::new(x, y)).map_or(self.background, |(place, pixel)| {
                let inside = |distance: f32| (distance / pixel + 0.5).clamp(0.0, 1.0);
                let on_label = inside(half.x + self.margin - place.x.abs())
                    * inside(half.y + self.margin - place.y.abs());
                let ink = ink(place + half, pixel);
                let grey = self.background
                    + on_label * (self.paper + ink * (self.ink - self.paper) - self.background);
                let from_glare = (place.dot(place) / (0.2 * half.x * half.x)).min(1.0);
                grey + (255.0 - grey) * self.glare * (1.0 - from_glare).powi(2)
            });
            light.push(grey * (1.0 - self.shading * x / width as f32));
        }
        let lens = Lens {
            blur: self.blur * self.pixels_per_module,
            motion: self.across() * (self.motion * self.pixels_per_module),
            sharpening: self.sharpening,
            noise: self.noise,
            ripple: self.ripple,
            seed: self.seed,
        };
        lens.expose(light, self.size)
    }

    /// The true corners of the bars of a symbol of `modules`, clockwise from its top left.
    pub fn corners(&self, modules: usize) -> [Point; 4] {
        let width = modules as f32;
        [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(|(x, y)| {
            let bend = self.curvature.to_radians() / width;
            let x = if bend > 0.0 { (x * width * bend).sin() / bend } else { x * width };
            let (sin, cos) = self.tilt.to_radians().sin_cos();
            let scale = self.pixels_per_module / (1.0 + x * sin / (DISTANCE * width));
            self.middle()
                + (self.across() * (x * cos) + self.across().turned() * (y * self.bar_height)) * scale
        })
    }

    fn middle(&self) -> Point {
        self.centre.unwrap_or(Point::new(self.size.0 as f32, self.size.1 as f32) * 0.5)
    }

    fn across(&self) -> Point {
        Point::new(self.angle.to_radians().cos(), self.angle.to_radians().sin())
    }

    /// Maps a pixel to its place on the label and its width there, in modules from the middle.
    fn to_label(&self, width: f32) -> impl Fn(Point) -> Option<(Point, f32)> {
        let (middle, across, pixel) = (self.middle(), self.across(), 1.0 / self.pixels_per_module);
        let (sin, cos) = self.tilt.to_radians().sin_cos();
        let (recession, bend) = (sin / (DISTANCE * width), self.curvature.to_radians() / width);
        move |point| {
            let seen =
                Point::new((point - middle).dot(across), (point - middle).dot(across.turned())) * pixel;
            let divisor = cos - seen.x * recession;
            let x = seen.x / divisor;
            let (y, pixel) = (seen.y * (1.0 + x * recession), pixel * cos / (divisor * divisor));
            let sine = x * bend;
            (divisor > 0.0 && sine.abs() < 0.999).then(|| {
                if bend > 0.0 {
                    (Point::new(sine.asin() / bend, y), pixel / (1.0 - sine * sine).sqrt())
                } else {
                    (Point::new(x, y), pixel)
                }
            })
        }
    }
}
