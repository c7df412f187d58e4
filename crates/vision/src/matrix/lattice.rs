//! Where the modules of a symbol lie in the picture.
//!
//! A *place* is in modules from the symbol's top left corner, so the first module's middle is at
//! (0.5, 0.5). A *point* is in pixels of the full picture.

use guardbar_codes::matrix::Grid;

use crate::Point;
use crate::geometry::Quad;
use crate::least_squares::LeastSquares;

/// The usual difference in distance from the camera between a symbol's middle and its edge, as a share.
/// Ties that say little about perspective leave it near none.
const USUAL_PERSPECTIVE: f32 = 0.05;

/// A place, and the point at which it was seen.
#[derive(Debug, Clone, Copy)]
pub(super) struct Tie {
    pub place: Point,
    pub point: Point,
    /// How far off it may well be, in modules: a standard deviation.
    pub error: f32,
}

/// The perspective view of a plane.
#[derive(Debug, Clone, Copy)]
struct Homography([[f32; 3]; 3]);

impl Homography {
    #[inline(always)]
    fn apply(&self, Point { x, y }: Point) -> Point {
        let row = |[a, b, c]: [f32; 3]| a * x + b * y + c;
        Point::new(row(self.0[0]), row(self.0[1])) * (1.0 / row(self.0[2]))
    }

    /// The adjugate, since scale does not matter.
    fn inverse(&self) -> Self {
        let at = |row: usize, column: usize| f64::from(self.0[row % 3][column % 3]);
        let cofactor =
            |r: usize, c: usize| at(r + 1, c + 1) * at(r + 2, c + 2) - at(r + 1, c + 2) * at(r + 2, c + 1);
        Self(std::array::from_fn(|row| std::array::from_fn(|column| cofactor(column, row) as f32)))
    }

    fn through(ties: &[Tie]) -> Option<Self> {
        // Places and points are centred and scaled to about one, which keeps the equations well posed.
        let spread = |of: fn(&Tie) -> Point| {
            let middle =
                ties.iter().map(of).fold(Point::default(), |sum, one| sum + one) * (1.0 / ties.len() as f32);
            (middle, ties.iter().map(|tie| of(tie).distance(middle)).fold(0.0, f32::max))
        };
        let ((place, modules), (point, pixels)) = (spread(|tie| tie.place), spread(|tie| tie.point));
        let mut fit = LeastSquares::<8>::new();
        for tie in ties {
            let (Point { x: u, y: v }, seen) =
                ((tie.place - place) * (1.0 / modules), (tie.point - point) * (1.0 / pixels));
            let weight = (modules / tie.error).powi(2);
            fit.add([u, v, 1.0, 0.0, 0.0, 0.0, -u * seen.x, -v * seen.x], seen.x, weight);
            fit.add([0.0, 0.0, 0.0, u, v, 1.0, -u * seen.y, -v * seen.y], seen.y, weight);
        }
        fit.restrain(6, USUAL_PERSPECTIVE.powi(-2));
        fit.restrain(7, USUAL_PERSPECTIVE.powi(-2));
        let [a, b, c, d, e, f, g, h] = fit.solve()?;
        let from_places =
            |a: f32, b: f32, c: f32| [a / modules, b / modules, c - (a * place.x + b * place.y) / modules];
        let depth = from_places(g, h, 1.0);
        let to_points =
            |row: [f32; 3], middle: f32| std::array::from_fn(|k| row[k] * pixels + depth[k] * middle);
        Some(Self([
            to_points(from_places(a, b, c), point.x),
            to_points(from_places(d, e, f), point.y),
            depth,
        ]))
    }
}

/// A grid of modules in perspective, which may also be bent.
#[derive(Debug, Clone)]
pub(super) struct Lattice {
    pub columns: usize,
    pub rows: usize,
    /// How far each node of an even mesh from corner to corner has moved, in modules. Empty if flat.
    pub bend: Grid<Point>,
    plane: Homography,
    inverse: Homography,
}

impl Lattice {
    /// The flat lattice that best fits three or more ties. `None` if it would reach the horizon.
    pub fn through(columns: usize, rows: usize, ties: &[Tie]) -> Option<Self> {
        /// The nearest corner is at least this share of the middle's distance from the camera.
        const MIN_DEPTH: f32 = 0.25;
        let plane = Homography::through(ties)?;
        let [across, down, depth] = plane.0[2];
        let nearest = depth + (across * columns as f32).min(0.0) + (down * rows as f32).min(0.0);
        (nearest > MIN_DEPTH).then(|| Self {
            columns,
            rows,
            bend: Grid::default(),
            plane,
            inverse: plane.inverse(),
        })
    }

    #[inline(always)]
    pub fn point(&self, place: Point) -> Point {
        self.plane.apply(place + self.bend_at(place))
    }

    /// The same if it were not bent, which vectorises.
    #[inline(always)]
    pub fn flat_point(&self, place: Point) -> Point {
        self.plane.apply(place)
    }

    /// Fills `points` with those of the place `first` and of each whole module to the right of it.
    pub fn row(&self, first: Point, points: &mut [Point]) {
        for (x, point) in points.iter_mut().enumerate() {
            *point = Point::new(first.x + x as i32 as f32, first.y);
        }
        if !self.bend.cells().is_empty() {
            let (y, down) = split(first.y, self.rows, self.bend.height());
            let nodes: Vec<Point> =
                (0..self.bend.width()).map(|x| self.bend[(x, y)].lerp(self.bend[(x, y + 1)], down)).collect();
            for place in points.iter_mut() {
                let (x, right) = split(place.x, self.columns, nodes.len());
                *place = *place + nodes[x].lerp(nodes[x + 1], right);
            }
        }
        points.iter_mut().for_each(|place| *place = self.plane.apply(*place));
    }

    /// The bend that would take a tie's place to its point.
    pub fn bend_for(&self, tie: &Tie) -> Point {
        self.place(tie.point) - tie.place
    }

    /// The place of `point`, if it were not bent.
    pub fn place(&self, point: Point) -> Point {
        self.inverse.apply(point)
    }

    #[inline(always)]
    pub fn bend_at(&self, place: Point) -> Point {
        let nodes = self.bend.cells();
        if nodes.is_empty() {
            return Point::default();
        }
        self.nodes_around(place)
            .into_iter()
            .fold(Point::default(), |sum, (node, share)| sum + nodes[node] * share)
    }

    /// The four nodes of the mesh that decide the bend at `place`, each with its share.
    #[inline(always)]
    pub fn nodes_around(&self, place: Point) -> [(usize, f32); 4] {
        let width = self.bend.width();
        let ((x, right), (y, down)) =
            (split(place.x, self.columns, width), split(place.y, self.rows, self.bend.height()));
        let (first, left, up) = (y * width + x, 1.0 - right, 1.0 - down);
        [
            (first, left * up),
            (first + 1, right * up),
            (first + width, left * down),
            (first + width + 1, right * down),
        ]
    }

    /// The corners, from the symbol's top left by its top right.
    pub fn corners(&self) -> [Point; 4] {
        let (right, bottom) = (self.columns as f32, self.rows as f32);
        [(0.0, 0.0), (right, 0.0), (right, bottom), (0.0, bottom)].map(|(x, y)| self.point(Point::new(x, y)))
    }

    pub fn is_mirrored(&self) -> bool {
        let [top_left, top_right, bottom_right, bottom_left] = self.corners();
        (bottom_right - top_left).turned().dot(bottom_left - top_right) < 0.0
    }

    /// The corners, clockwise in the picture from the symbol's top left.
    pub fn outline(&self) -> Quad {
        let [a, b, c, d] = self.corners();
        Quad(if self.is_mirrored() { [a, d, c, b] } else { [a, b, c, d] })
    }

    /// The size of a module in pixels, along the shortest side.
    pub fn module(&self) -> f32 {
        let corners = self.corners();
        let along = |side: usize| {
            corners[side].distance(corners[(side + 1) % 4]) / [self.columns, self.rows][side % 2] as f32
        };
        (0..4).map(along).fold(f32::MAX, f32::min)
    }

    /// The same modules, counted from the opposite corner.
    pub fn half_turned(&self) -> Self {
        let (columns, rows) = (self.columns as f32, self.rows as f32);
        let plane = Homography(self.plane.0.map(|[a, b, c]| [-a, -b, c + a * columns + b * rows]));
        let mut bend = self.bend.map(|&bend| bend * -1.0);
        bend.cells_mut().reverse();
        Self { bend, plane, inverse: plane.inverse(), ..*self }
    }

    /// The same modules, with columns for rows.
    pub fn transposed(&self) -> Self {
        let plane = Homography(self.plane.0.map(|[a, b, c]| [b, a, c]));
        let bend = self.bend.transposed().map(|bend| Point::new(bend.y, bend.x));
        Self { columns: self.rows, rows: self.columns, bend, plane, inverse: plane.inverse() }
    }
}

/// The node before `place` along a side of so many `modules` and `nodes`, and the way to the next one.
#[inline(always)]
fn split(place: f32, modules: usize, nodes: usize) -> (usize, f32) {
    let at = place * ((nodes as i32 - 1) as f32 / modules as i32 as f32);
    let first = (at as i32).min(nodes as i32 - 2).max(0);
    (first as usize, at - first as f32)
}
