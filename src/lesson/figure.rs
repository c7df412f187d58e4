//! The drawings of the lesson, as plain shapes. The window and the web page draw the same ones.

use std::fmt::Display;
use std::ops::Range;

use guardbar_vision::Point;

/// The size of a chart that has the whole figure to itself.
pub const WIDTH: f32 = 1000.0;
pub const HEIGHT: f32 = 500.0;
/// The width of a chart that stands beside a picture.
pub const SIDE_WIDTH: f32 = 480.0;

/// Type sizes, in the units of a chart.
pub const SMALL: f32 = 16.0;
pub const MEDIUM: f32 = 22.0;
pub const LARGE: f32 = 34.0;

/// The width of a monospace figure, and the mean width of a letter, as shares of their size.
const FIGURE_WIDTH: f32 = 0.61;
const LETTER_WIDTH: f32 = 0.5;

/// An upright rectangle, in the units of its panel.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Area {
    pub left: f32,
    pub right: f32,
    pub top: f32,
    pub bottom: f32,
}

/// The area that spans `across` and `down`, whichever way they run.
pub fn area(across: Range<f32>, down: Range<f32>) -> Area {
    Area {
        left: across.start.min(across.end),
        right: across.start.max(across.end),
        top: down.start.min(down.end),
        bottom: down.start.max(down.end),
    }
}

impl Area {
    pub fn width(self) -> f32 {
        self.right - self.left
    }

    pub fn height(self) -> f32 {
        self.bottom - self.top
    }

    /// The point at these shares of the width and the height.
    pub fn at(self, across: f32, down: f32) -> Point {
        Point::new(self.left + across * self.width(), self.top + down * self.height())
    }

    /// The part between these shares of the width and the height.
    pub fn part(self, across: Range<f32>, down: Range<f32>) -> Self {
        let (first, last) = (self.at(across.start, down.start), self.at(across.end, down.end));
        area(first.x..last.x, first.y..last.y)
    }

    /// The band between these shares of the height.
    pub fn band(self, down: Range<f32>) -> Self {
        self.part(0.0..1.0, down)
    }

    /// Smaller by `margin` all round, and never by more than half.
    pub fn inset(self, margin: f32) -> Self {
        let (x, y) = (margin.min(self.width() / 4.0), margin.min(self.height() / 4.0));
        area(self.left + x..self.right - x, self.top + y..self.bottom - y)
    }

    /// Widened about its middle to at least `width`, and kept on a whole chart.
    pub fn at_least(self, width: f32) -> Self {
        let half = self.width().max(width).min(WIDTH) / 2.0;
        let middle = self.at(0.5, 0.5).x.clamp(half, WIDTH - half);
        Self { left: middle - half, right: middle + half, ..self }
    }

    /// Clockwise from the top left.
    pub fn corners(self) -> [Point; 4] {
        [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(|(across, down)| self.at(across, down))
    }

    /// Cuts it into `count` equal cells, in rows of `columns`.
    pub fn cells(self, count: usize, columns: usize) -> impl Iterator<Item = Self> {
        let columns = columns.max(1);
        let share = |index: usize, of: usize| index as f32 / of as f32..(index + 1) as f32 / of as f32;
        (0..count).map(move |cell| {
            self.part(share(cell % columns, columns), share(cell / columns, count.div_ceil(columns)))
        })
    }
}

/// What a mark stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    // These follow the theme.
    Text,
    Muted,
    Accent,
    Good,
    Bad,
    /// The same in every theme, for print and for marks on a photo.
    Fixed([u8; 3]),
}

impl Tone {
    pub const INK: Self = Self::Fixed([0x14, 0x17, 0x1c]);
    pub const PAPER: Self = Self::Fixed([0xff; 3]);
    pub const GREY: Self = Self::Fixed([0x88, 0x92, 0xa0]);
    pub const RED: Self = Self::Fixed([0xf0, 0x2a, 0x38]);
    pub const AMBER: Self = Self::Fixed([0xf0, 0x9e, 0x0c]);
    pub const GREEN: Self = Self::Fixed([0x14, 0xb0, 0x64]);
    pub const BLUE: Self = Self::Fixed([0x1e, 0x90, 0xff]);

    pub fn of_outcome(is_good: bool) -> Self {
        if is_good { Self::Good } else { Self::Bad }
    }
}

/// How a curve is drawn, so that curves differ in more than colour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pen {
    Fine,
    Solid,
    Dashed,
    Dotted,
    Bold,
    /// Wide and pale, so that a curve on top of it leaves it in view.
    Broad,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Face {
    /// Monospace and centred, for numbers and a barcode's own text.
    Figures,
    Centred,
    /// Set against the left edge.
    Left,
}

/// One line of text, at `size` or as much less as makes it fit its area.
#[derive(Debug, Clone)]
pub struct Text {
    pub area: Area,
    pub size: f32,
    pub text: String,
    pub tone: Tone,
    pub face: Face,
}

impl Text {
    /// Its size once its panel is stretched by `scale`; `None` if that is too small to read.
    pub fn fitted_size(&self, scale: Point) -> Option<f32> {
        const SMALLEST: f32 = 6.0;
        let letter_width = if self.face == Face::Figures { FIGURE_WIDTH } else { LETTER_WIDTH };
        let widest = scale.x * self.area.width() / (letter_width * self.text.chars().count().max(1) as f32);
        let size = (self.size * (scale.x * scale.y).sqrt()).min(widest).min(scale.y * self.area.height());
        Some(size.floor()).filter(|size| *size >= SMALLEST)
    }
}

/// A piece of the lesson's picture, straightened to fill an area.
#[derive(Debug, Clone)]
pub struct View {
    pub area: Area,
    /// The area is cut into this many tiles each way, so that perspective can be followed.
    pub tiles: usize,
    /// Where the tiles' corners lie in the picture, row by row.
    pub corners: Vec<Point>,
}

impl View {
    /// `source` gives the point of the picture at shares of the area's width and height.
    pub fn new(area: Area, tiles: usize, source: impl Fn(f32, f32) -> Point) -> Self {
        let shares = || (0..=tiles).map(|step| step as f32 / tiles as f32);
        let corners = shares().flat_map(|down| shares().map(move |across| (across, down)));
        Self { area, tiles, corners: corners.map(|(across, down)| source(across, down)).collect() }
    }

    /// The point of the picture at shares of the area's width and height.
    pub fn source(&self, across: f32, down: f32) -> Point {
        let [(column, x), (row, y)] = [across, down].map(|share| {
            let tile = ((share * self.tiles as f32) as usize).min(self.tiles - 1);
            (tile, share * self.tiles as f32 - tile as f32)
        });
        let edge = |row: usize| {
            let first = row * (self.tiles + 1) + column;
            self.corners[first].lerp(self.corners[first + 1], x)
        };
        edge(row).lerp(edge(row + 1), y)
    }
}

#[derive(Debug, Clone)]
pub enum Mark {
    Block {
        area: Area,
        tone: Tone,
    },
    /// A pale tint of its tone.
    Wash {
        area: Area,
        tone: Tone,
    },
    /// Any four-sided shape, from clear at 0 to solid at 1.
    Patch {
        corners: [Point; 4],
        tone: Tone,
        opacity: f32,
    },
    Curve {
        points: Vec<Point>,
        tone: Tone,
        pen: Pen,
    },
    Text(Text),
    View(View),
}

/// A place that belongs to one character. Pointing at any of them lights them all.
#[derive(Debug, Clone)]
pub struct Target {
    pub character: usize,
    pub area: Area,
    /// The character's own card has a name, and can be reached from the keyboard.
    pub name: Option<String>,
}

/// Marks in one system of units.
#[derive(Debug, Clone)]
pub struct Panel {
    pub bounds: Area,
    pub marks: Vec<Mark>,
    pub targets: Vec<Target>,
    /// Whether its units are the picture's pixels, so that the user can draw on it.
    pub is_photo: bool,
    /// Whether a chart is scaled alike both ways, as a picture always is.
    pub keeps_shape: bool,
}

impl Panel {
    pub fn new(bounds: Area) -> Self {
        Self { bounds, marks: Vec::new(), targets: Vec::new(), is_photo: false, keeps_shape: false }
    }

    pub fn wide() -> Self {
        Self::new(area(0.0..WIDTH, 0.0..HEIGHT))
    }

    pub fn side() -> Self {
        Self::new(area(0.0..SIDE_WIDTH, 0.0..HEIGHT))
    }

    pub fn keeping_shape(self) -> Self {
        Self { keeps_shape: true, ..self }
    }

    /// The part of the picture within `bounds`, as it is.
    pub fn photo(bounds: Area) -> Self {
        let mut panel = Self { is_photo: true, ..Self::new(bounds) };
        panel.view(View::new(bounds, 1, |across, down| bounds.at(across, down)));
        panel
    }

    /// The whole width between two heights.
    pub fn row(&self, down: Range<f32>) -> Area {
        area(self.bounds.left..self.bounds.right, down)
    }

    pub fn block(&mut self, area: Area, tone: Tone) {
        self.marks.push(Mark::Block { area, tone });
    }

    pub fn wash(&mut self, area: Area, tone: Tone) {
        self.marks.push(Mark::Wash { area, tone });
    }

    pub fn patch(&mut self, corners: [Point; 4], tone: Tone, opacity: f32) {
        self.marks.push(Mark::Patch { corners, tone, opacity });
    }

    pub fn curve(&mut self, points: impl IntoIterator<Item = Point>, tone: Tone, pen: Pen) {
        self.marks.push(Mark::Curve { points: points.into_iter().collect(), tone, pen });
    }

    pub fn outline(&mut self, corners: [Point; 4], tone: Tone, pen: Pen) {
        self.curve(corners.into_iter().chain([corners[0]]), tone, pen);
    }

    pub fn view(&mut self, view: View) {
        self.marks.push(Mark::View(view));
    }

    pub fn figures(&mut self, area: Area, size: f32, text: impl Display, tone: Tone) {
        self.text(area, size, text, tone, Face::Figures);
    }

    pub fn caption(&mut self, area: Area, size: f32, text: impl Display, tone: Tone) {
        self.text(area, size, text, tone, Face::Centred);
    }

    pub fn label(&mut self, area: Area, size: f32, text: impl Display, tone: Tone) {
        self.text(area, size, text, tone, Face::Left);
    }

    fn text(&mut self, area: Area, size: f32, text: impl Display, tone: Tone, face: Face) {
        self.marks.push(Mark::Text(Text { area, size, text: text.to_string(), tone, face }));
    }

    /// A barcode's own text, wrapped at `size` or less. What would be too small to read is cut off.
    pub fn paragraph(&mut self, area: Area, size: f32, text: &str) {
        const LEADING: f32 = 1.3;
        let letters: Vec<char> = text.chars().collect();
        let lines_at =
            |size: f32| wrapped(&letters, ((area.width() / (FIGURE_WIDTH * size)) as usize).max(2));
        let room_at = |size: f32| ((area.height() / (LEADING * size)) as usize).max(1);
        let mut size = size;
        while size > SMALL && lines_at(size).len() > room_at(size) {
            size = (0.92 * size).max(SMALL);
        }
        let (mut lines, room) = (lines_at(size), room_at(size));
        if lines.len() > room {
            lines.truncate(room);
            lines[room - 1].pop();
            lines[room - 1].push('…');
        }
        let used = (LEADING * size * lines.len() as f32 / area.height()).min(1.0);
        let rows = area.band(0.5 - used / 2.0..0.5 + used / 2.0).cells(lines.len(), 1);
        rows.zip(lines).for_each(|(row, line)| self.figures(row, size, line, Tone::Text));
    }

    /// A sample of a pen with what it stands for.
    pub fn key(&mut self, area: Area, text: impl Display, tone: Tone, pen: Pen) {
        const SAMPLE: f32 = 36.0;
        let start = area.at(0.0, 0.5);
        self.curve([start, start + Point::new(SAMPLE, 0.0)], tone, pen);
        self.label(Area { left: area.left + SAMPLE + 10.0, ..area }, 18.0, text, Tone::Text);
    }

    pub fn texts(&self) -> impl Iterator<Item = &Text> {
        self.marks.iter().filter_map(|mark| if let Mark::Text(text) = mark { Some(text) } else { None })
    }
}

/// Cuts `letters` into lines of at most `columns`, at a space where there is one in the later half.
pub fn wrapped(mut letters: &[char], columns: usize) -> Vec<String> {
    let mut lines = Vec::new();
    while letters.len() > columns {
        let space = letters[..columns].iter().rposition(|&letter| letter == ' ');
        let (line, rest) =
            letters.split_at(space.filter(|&at| at >= columns / 2).map_or(columns, |at| at + 1));
        lines.push(String::from_iter(line));
        letters = rest;
    }
    lines.push(String::from_iter(letters));
    lines
}

/// All that one step draws.
#[derive(Debug, Clone)]
pub struct Figure {
    /// It stands at the left and keeps its shape.
    pub picture: Option<Panel>,
    /// It takes the room that is left.
    pub chart: Panel,
}

impl From<Panel> for Figure {
    fn from(chart: Panel) -> Self {
        Self { picture: None, chart }
    }
}

impl Figure {
    pub fn beside(picture: Panel, chart: Panel) -> Self {
        Self { picture: Some(picture), chart }
    }

    /// A picture beside a few words that say why there is no chart.
    pub fn note(picture: Panel, note: impl Display) -> Self {
        let mut chart = Panel::side();
        chart.caption(chart.bounds, 28.0, note, Tone::Muted);
        Self::beside(picture, chart)
    }

    /// All its texts, for those who cannot see it.
    pub fn words(&self) -> String {
        let texts = self.picture.iter().chain([&self.chart]).flat_map(Panel::texts);
        texts.map(|text| text.text.as_str()).collect::<Vec<_>>().join(" ")
    }
}
