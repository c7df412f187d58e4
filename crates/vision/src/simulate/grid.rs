//! The ink of a 2D code.

use guardbar_codes::matrix::Grid;

use crate::Point;

/// Each module is cut in three both ways: the strips that spreading ink fills or leaves, and the rest.
const CUTS: usize = 3;

/// The ink above and to the left of each place, so that any rectangle's share takes four look-ups.
pub(super) struct GridPrint {
    totals: Grid<f64>,
    /// The width of a strip, in modules.
    strip: f32,
}

impl GridPrint {
    /// `spread` is how much too wide a lone module is printed.
    pub fn new(modules: &Grid<bool>, spread: f32) -> Self {
        let strip = (spread.abs() / 2.0).clamp(0.001, 0.45);
        // The cuts begin one module before the symbol. A strip touches its own module and the next.
        let touched = |cut: usize| {
            [cut / CUTS, (cut / CUTS + cut % CUTS).wrapping_sub(1)].map(|module| module.wrapping_sub(1))
        };
        let is_ink = |x: usize, y: usize| x < modules.width() && y < modules.height() && modules[(x, y)];
        let width = |cut: usize| f64::from(if cut % CUTS == 1 { 1.0 - 2.0 * strip } else { strip });
        let (across, down) = (CUTS * (modules.width() + 2), CUTS * (modules.height() + 2));
        let mut totals = Grid::new(across + 1, down + 1, 0.0);
        for (x, y) in (0..down).flat_map(|y| (0..across).map(move |x| (x, y))) {
            let around = touched(x).map(|x| touched(y).map(|y| is_ink(x, y)));
            let inked = if spread > 0.0 {
                around.as_flattened().contains(&true)
            } else {
                !around.as_flattened().contains(&false)
            };
            totals[(x + 1, y + 1)] = totals[(x, y + 1)] + totals[(x + 1, y)] - totals[(x, y)]
                + f64::from(inked) * width(x) * width(y);
        }
        Self { totals, strip }
    }

    /// The inked share of a rectangle of `size` around `place`, in modules from the top left corner.
    pub fn coverage(&self, place: Point, size: Point) -> f32 {
        let (left, right) = (place.x - size.x / 2.0, place.x + size.x / 2.0);
        let (top, bottom) = (place.y - size.y / 2.0, place.y + size.y / 2.0);
        let (width, height) =
            ((self.totals.width() / CUTS - 1) as f32, (self.totals.height() / CUTS - 1) as f32);
        if right < -1.0 || bottom < -1.0 || left > width || top > height {
            return 0.0;
        }
        let ink = self.total(right, bottom) - self.total(left, bottom) - self.total(right, top)
            + self.total(left, top);
        ink as f32 / (size.x * size.y)
    }

    fn total(&self, x: f32, y: f32) -> f64 {
        let ((x, right), (y, down)) = (self.cut(x, self.totals.width()), self.cut(y, self.totals.height()));
        let along = |y: usize| self.totals[(x, y)] * (1.0 - right) + self.totals[(x + 1, y)] * right;
        along(y) * (1.0 - down) + along(y + 1) * down
    }

    /// The cut that holds `place`, and the way through it.
    fn cut(&self, place: f32, totals: usize) -> (usize, f64) {
        let place = (place + 1.0).clamp(0.0, (totals / CUTS) as f32 - 0.01);
        let (module, strip) = (place as u32, self.strip);
        let within = place - module as f32;
        let (cut, way) = match within {
            _ if within < strip => (0, within / strip),
            _ if within < 1.0 - strip => (1, (within - strip) / (1.0 - 2.0 * strip)),
            _ => (2, (within - 1.0 + strip) / strip),
        };
        (CUTS * module as usize + cut, way.into())
    }
}
