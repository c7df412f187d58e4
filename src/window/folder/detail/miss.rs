//! Bars that were seen but not read: a close-up, and why they failed.

use std::sync::Arc;

use eframe::egui::accesskit::Role;
use eframe::egui::{Button, Rect, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};
use guardbar_vision::{Hint, LineTrace, Options, Point, Reason, Scanner, SymbolTrace, Vote};
use image::{RgbImage, imageops};

use crate::batch::cut_around;
use crate::explain::Shot;
use crate::window::picture::{PictureView, vote_line};
use crate::window::theme;

/// The likeliest come first, and the rest are seldom barcodes.
const MOST_SHOWN: usize = 3;
/// At most, as a share of its width.
const CLOSE_UP_HEIGHT: f32 = 0.7;
const TURN_SIZE: Vec2 = vec2(56.0, 26.0);
/// A guard and two characters. Fewer turn up by chance in any stripes.
const FEWEST_TELLING_PARTS: usize = 3;
/// The left half of an EAN-13 with its guards. With less, a line fits nearly as well backwards.
const FEWEST_PARTS_FOR_DIRECTION: usize = 8;
/// As shares of its height, and of its width.
const LINES_IN_A_BOX: [f32; 5] = [0.3, 0.4, 0.5, 0.6, 0.7];

pub struct Miss {
    pub corners: [Point; 4],
    close_up: Arc<RgbImage>,
    view: PictureView,
    /// In the close-up: the scanline that came farthest, and the stretch at which it failed.
    lines: Option<[[Point; 2]; 2]>,
    reasons: Vec<String>,
}

/// How far the decoder came.
#[derive(Default)]
struct Account {
    words: Option<String>,
    /// The scanline that came farthest, in the reading direction, and the stretch at which it failed.
    lines: Option<[[Point; 2]; 2]>,
    is_sure_of_direction: bool,
}

impl Account {
    fn of_words(words: impl Into<String>) -> Self {
        Self { words: Some(words.into()), ..Self::default() }
    }
}

impl Miss {
    pub fn all_in(shot: &Shot) -> Vec<Self> {
        let traces = || shot.reading.trace.symbols.iter().filter(|trace| trace.detection.is_none());
        let middle = |[first, _, opposite, _]: [Point; 4]| first.lerp(opposite, 0.5);
        let misses = shot.reading.unread.iter().take(MOST_SHOWN).map(|unread| {
            let offset = |trace: &&SymbolTrace| middle(trace.corners).distance(middle(unread.corners));
            let nearest = traces().min_by(|one, other| offset(one).total_cmp(&offset(other)));
            let account = nearest.map(|trace| match &trace.grid {
                Some(grid) => Account::of_words(format!(
                    "It may be a {} that is beyond repair, or only print that resembles one.",
                    grid.symbology
                )),
                None => account(&trace.lines),
            });
            let (close_up, origin) = cut_around(&shot.picture, &unread.corners);
            Self::new(unread.corners, close_up, origin, Some(cause(unread.hint)), account.unwrap_or_default())
        });
        misses.collect()
    }

    /// The user says that there is a code in a box. If the decoder saw none, lines across it still tell why.
    pub fn all_in_box(cutting: &Shot, options: &Options) -> Vec<Self> {
        if !cutting.reading.unread.is_empty() {
            return Self::all_in(cutting);
        }
        let (mut scanner, size) = (Scanner::new(options.clone()), cutting.luma.dimensions());
        let point = |x: f32, y: f32| Point::new(x * size.0 as f32, y * size.1 as f32);
        let ends = LINES_IN_A_BOX
            .iter()
            .flat_map(|&at| [[point(0.0, at), point(1.0, at)], [point(at, 0.0), point(at, 1.0)]]);
        let lines: Vec<_> = ends.map(|[from, to]| scanner.trace_line(&*cutting.luma, from, to)).collect();
        let corners = [point(0.0, 0.0), point(1.0, 0.0), point(1.0, 1.0), point(0.0, 1.0)];
        vec![Self::new(corners, (*cutting.picture).clone(), corners[0], None, account(&lines))]
    }

    /// The close-up is turned so that the digits under the bars can be read off.
    fn new(
        corners: [Point; 4],
        close_up: RgbImage,
        origin: Point,
        cause: Option<&str>,
        account: Account,
    ) -> Self {
        let mut miss = Self {
            corners,
            close_up: Arc::new(close_up),
            view: PictureView::default(),
            lines: account.lines.map(|lines| lines.map(|ends| ends.map(|end| end - origin))),
            reasons: cause.map(String::from).into_iter().chain(account.words).collect(),
        };
        let quarter_turns = match miss.lines.map(|[[from, to], _]| to - from) {
            Some(way) if way.y.abs() > way.x.abs() => 1 + 2 * usize::from(way.y > 0.0),
            Some(way) if way.x < 0.0 && account.is_sure_of_direction => 2,
            _ => 0,
        };
        (0..quarter_turns).for_each(|_| miss.turn());
        miss
    }

    /// A quarter turn clockwise.
    fn turn(&mut self) {
        let height = self.close_up.height() as f32;
        let turned = |end: Point| Point::new(height - end.y, end.x);
        self.lines = self.lines.map(|lines| lines.map(|ends| ends.map(turned)));
        self.close_up = Arc::new(imageops::rotate90(&*self.close_up));
    }

    /// Says whether the close-up was clicked.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        let aspect = self.close_up.height() as f32 / self.close_up.width() as f32;
        let size = ui.available_width() * vec2(1.0, aspect.min(CLOSE_UP_HEIGHT));
        let (room, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Zoom to the bars"));
        let placement = self.view.paint(ui, room, &self.close_up, false);
        if let Some([line, fault]) =
            self.lines.map(|lines| lines.map(|ends| ends.map(|end| placement.to_screen(end))))
        {
            let painter = ui.painter_at(placement.rect);
            vote_line(&painter, line, Vote::Partial);
            painter.line_segment(fault, Stroke::new(9.0, theme::PAPER));
            painter.line_segment(fault, Stroke::new(6.0, theme::LIGHT.bad));
        }
        let corner = Rect::from_min_size(room.right_top() - vec2(TURN_SIZE.x, 0.0), TURN_SIZE);
        if ui.place(corner, Button::new("Turn")).on_hover_text("Turn the close-up").clicked() {
            self.turn();
        }
        self.reasons.iter().for_each(|reason| drop(ui.label(reason)));
        response.on_hover_text("Zoom to the bars").clicked()
    }
}

/// A hint says what to do with a camera. Of a photo, it says what is wrong, if what was seen is a code at all.
fn cause(hint: Hint) -> &'static str {
    match hint {
        Hint::Closer => "If this is a code, it is too small in the picture.",
        Hint::Farther => "If this is a code, it is out of focus.",
        Hint::MoreLight => "The picture is too dark here.",
        Hint::HoldStill => "If this is a code, it is smeared by motion.",
        Hint::Glare => "If this is a code, a reflection washes out a part of it.",
        Hint::ShowWhole => "If this is a code, it runs out of the picture.",
        _ => "If this is a code, it may be blurred, creased, covered or misprinted.",
    }
}

/// The digits that a line had by then are not told: they would be copied.
fn account(lines: &[LineTrace]) -> Account {
    let attempts = lines.iter().filter_map(|line| Some((line, line.best_attempt()?)));
    let best = attempts.max_by_key(|(_, attempt)| attempt.parts.len());
    let Some((line, attempt)) = best.filter(|(_, attempt)| attempt.parts.len() >= FEWEST_TELLING_PARTS)
    else {
        let words = "No scanline got past the first bars. They may be blurred, bent or cut off.";
        return if lines.is_empty() { Account::default() } else { Account::of_words(words) };
    };
    let Err(failure) = attempt.outcome else {
        return Account::of_words("A scanline read a number, but too few agree with it to be sure.");
    };
    let ends = if attempt.backwards { [line.to, line.from] } else { [line.from, line.to] };
    Account {
        words: Some(format!(
            "The best scanline took it for {}, but {}.",
            attempt.symbology,
            fault(failure.reason)
        )),
        lines: Some([ends, [failure.start, failure.end].map(|place| line.point(place))]),
        is_sure_of_direction: attempt.parts.len() >= FEWEST_PARTS_FOR_DIRECTION,
    }
}

fn fault(reason: Reason) -> &'static str {
    match reason {
        Reason::LineEnds | Reason::TooShort => "it ends too soon",
        Reason::Guard => "a guard is missing at the red mark",
        Reason::Width => "a bar was lost or gained at the red mark",
        Reason::QuietZone => "it has no blank margin at the red mark",
        Reason::Reversed | Reason::Parity => "its digits cannot belong together",
        Reason::Check => "its check fails",
        Reason::Length => "its length is not one that was asked for",
        _ => "the bars at the red mark fit no character",
    }
}
