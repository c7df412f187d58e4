//! Black shapes on a white page, in millimetres from its top left corner.

use super::lettering::Line;

pub(super) const MM_PER_INCH: f32 = 25.4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bar {
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

#[derive(Debug, Clone, Default)]
pub struct Drawing {
    pub width: f32,
    pub height: f32,
    /// What it shows, for screen readers and title bars.
    pub title: String,
    /// The pixel size that puts every edge of a bar between two pixels.
    pub(super) dot: f32,
    pub(super) bars: Vec<Bar>,
    /// Whether bars touch each other, as the rows of a 2D code do.
    pub(super) has_grid: bool,
    pub(super) lines: Vec<Line>,
}

impl Drawing {
    /// Its title and its size.
    pub fn describe(&self) -> String {
        format!("{}, {:.1} × {:.1} mm", self.title, self.width, self.height)
    }

    /// These one under another, centred. Title and dot are those of the one that has a title.
    pub(super) fn stacked(parts: &[Self]) -> Self {
        let mut all = Self::default();
        for part in parts {
            (all.width, all.height) = (all.width.max(part.width), all.height + part.height);
            if !part.title.is_empty() {
                (all.title, all.dot) = (part.title.clone(), part.dot);
            }
        }
        let mut top = 0.0;
        for part in parts {
            all.place(part, (all.width - part.width) / 2.0, top);
            top += part.height;
        }
        all
    }

    /// Copies in the shapes of `other`, with its corner on the dot nearest to `left` and `top`.
    pub(super) fn place(&mut self, other: &Self, left: f32, top: f32) {
        let [left, top] = [left, top].map(|length| (length / self.dot).round() * self.dot);
        self.has_grid |= other.has_grid;
        self.bars.extend(other.bars.iter().map(|bar| Bar {
            left: bar.left + left,
            top: bar.top + top,
            ..*bar
        }));
        self.lines.extend(other.lines.iter().map(|line| line.clone().moved(left, top)));
    }
}
