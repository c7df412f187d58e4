//! Photographs a print of many rows, which may be seen from a corner.

use guardbar_vision::Point;
use guardbar_vision::simulate::{Lens, degrade};
use image::GrayImage;

use super::print::Print;

/// The camera is this many times the print's longer side away.
const DISTANCE: f32 = 3.0;
/// The paper that shows around the print, in modules.
const MARGIN: f32 = 12.0;

/// How a print is seen. The default is sharp, upright and from the front.
#[derive(Debug, Clone)]
pub struct Camera {
    /// The width of a module in the middle of the print.
    pub pixels_per_module: f32,
    /// Degrees clockwise.
    pub angle: f32,
    /// Whether left and right are exchanged.
    pub mirrored: bool,
    /// Degrees by which the print is turned away...
    pub tilt: f32,
    /// ...about an axis at these degrees to its bars.
    pub tilt_axis: f32,
    /// Degrees of a can that the print wraps.
    pub curvature: f32,
    /// How much too wide each bar is printed, in modules.
    pub ink_spread: f32,
    /// The grey level of the bars.
    pub ink: f32,
    /// The grey level of the paper.
    pub paper: f32,
    /// The share by which the light falls off from one side of the picture to the other.
    pub shading: f32,
    /// The faults of the lens and sensor, in pixels.
    pub lens: Lens,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            pixels_per_module: 3.0,
            angle: 0.0,
            mirrored: false,
            tilt: 0.0,
            tilt_axis: 0.0,
            curvature: 0.0,
            ink_spread: 0.0,
            ink: 35.0,
            paper: 215.0,
            shading: 0.0,
            lens: Lens::default(),
        }
    }
}

fn turned(point: Point, degrees: f32) -> Point {
    let (sin, cos) = degrees.to_radians().sin_cos();
    Point::new(point.x * cos - point.y * sin, point.x * sin + point.y * cos)
}

impl Camera {
    /// The picture of `print`, and where the corners of the print lie in it, clockwise on the paper.
    pub fn photograph(&self, print: &Print) -> (GrayImage, [Point; 4]) {
        /// Dots for each pixel, across the bars and along them.
        const DOTS: [f32; 2] = [5.0, 1.6];
        let (width, height) = (print.width() as f32, print.height() as f32);
        let seen = |x: f32, y: f32| {
            self.project(Point::new(x - width / 2.0, y - height / 2.0), width, width.max(height))
        };
        let corners = [seen(0.0, 0.0), seen(width, 0.0), seen(width, height), seen(0.0, height)];
        let reach = corners.iter().fold(Point::default(), |reach, corner| {
            Point::new(reach.x.max(corner.x.abs()), reach.y.max(corner.y.abs()))
        });
        let middle = reach + Point::new(MARGIN, MARGIN) * self.pixels_per_module;
        let (columns, rows) = (2 * middle.x as usize, 2 * middle.y as usize);

        // Each pixel gets the share of ink among the dots of the print that land on it.
        let mut dots = vec![[0_u16; 2]; columns * rows];
        let places = |modules: usize, dots: f32| {
            let per_module = (dots * self.pixels_per_module).ceil() as usize;
            (0..(modules + 4) * per_module).map(move |dot| (dot as f32 + 0.5) / per_module as f32 - 2.0)
        };
        let downwards = places(print.height(), DOTS[1])
            .map(|y| ((y + 2.0) / (height + 4.0), print.lines.get(y.floor() as isize as usize)));
        let downwards: Vec<_> = downwards.collect();
        for x in places(print.width(), DOTS[0]) {
            let ends = [seen(x, -2.0), seen(x, height + 2.0)];
            // Along a bar, perspective bends the scale as a parabola would.
            let bulge = (seen(x, height / 2.0) - ends[0].lerp(ends[1], 0.5)) * 4.0;
            let sides = [-0.5, 0.5].map(|side| (x + side * self.ink_spread).floor() as isize as usize);
            for &(share, line) in &downwards {
                let dot = middle + ends[0].lerp(ends[1], share) + bulge * (share * (1.0 - share));
                let [left, right] = sides.map(|column| line.and_then(|line| line.get(column)) == Some(&true));
                let is_ink = if self.ink_spread > 0.0 { left || right } else { left && right };
                if let Some([ink, all]) = dots.get_mut(dot.y as usize * columns + dot.x as usize) {
                    (*ink, *all) = (*ink + u16::from(is_ink), *all + 1);
                }
            }
        }
        let picture = GrayImage::from_fn(columns as u32, rows as u32, |x, y| {
            let [ink, all] = dots[y as usize * columns + x as usize];
            let grey = self.paper + (self.ink - self.paper) * f32::from(ink) / f32::from(all.max(1));
            [(grey * (1.0 - self.shading * x as f32 / columns as f32)) as u8].into()
        });
        (degrade(&picture, &self.lens), corners.map(|corner| corner + middle))
    }

    /// From modules to pixels, both counted from the middle.
    fn project(&self, place: Point, width: f32, size: f32) -> Point {
        let bend = (self.curvature.to_radians() / width).max(1e-4);
        let (x, depth) = ((place.x * bend).sin() / bend, 2.0 * (place.x * bend / 2.0).sin().powi(2) / bend);
        let about_axis = turned(Point::new(x, place.y), -self.tilt_axis);
        let (sin, cos) = self.tilt.to_radians().sin_cos();
        let (x, depth) = (about_axis.x * cos - depth * sin, about_axis.x * sin + depth * cos);
        let flat = turned(Point::new(x, about_axis.y), self.tilt_axis)
            * (self.pixels_per_module / (1.0 + depth / (DISTANCE * size)));
        turned(Point::new(if self.mirrored { -flat.x } else { flat.x }, flat.y), self.angle)
    }
}
