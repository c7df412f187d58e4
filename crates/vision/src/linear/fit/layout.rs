//! Where the guards and digits of each retail symbol lie, in modules.

use std::sync::LazyLock;

use guardbar_codes::Symbology;

use crate::Options;
use crate::linear::readers::ean::{DIGIT_MODULES, SHAPES};

/// The most digits with bars in any layout.
pub(super) const MAX_DIGITS: usize = 12;

/// The most modules in any layout.
pub(super) const MAX_MODULES: usize = 95;

/// A shape for each digit with bars; entries past a layout's last digit are zero.
pub(super) type Shapes = [u8; MAX_DIGITS];

/// EAN-13, EAN-8 and UPC-E.
pub(super) static LAYOUTS: LazyLock<[Layout; 3]> = LazyLock::new(|| {
    use Piece::{Digits, Guard};
    let (start, centre, end) = (Guard("start", 3), Guard("centre", 5), Guard("end", 3));
    [
        // The first digit of an EAN-13 is always of set L.
        Layout::new(0, Symbology::Ean13, &[start, Digits(1, 10), Digits(5, 20), centre, Digits(6, 10), end]),
        Layout::new(1, Symbology::Ean8, &[start, Digits(4, 10), centre, Digits(4, 10), end]),
        Layout::new(2, Symbology::UpcE, &[start, Digits(6, 20), Guard("end", 6)]),
    ]
});

#[derive(Clone, Copy)]
enum Piece {
    /// A name, and a count of single modules.
    Guard(&'static str, usize),
    /// A count, and how many of the shapes each may take.
    Digits(usize, usize),
}

/// A place where the colour changes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub module: usize,
    /// 1 where a bar begins, and -1 where one ends.
    pub sign: f32,
}

/// The place of one digit.
#[derive(Debug, Clone)]
pub(super) struct Slot {
    pub module: usize,
    pub starts_with_bar: bool,
    /// It takes the shapes below this index.
    pub shapes: usize,
    /// Whether the digit before it touches it, with no guard between.
    pub follows_digit: bool,
}

impl Slot {
    /// The three edges inside the digit when it has `shape`.
    pub fn edges(&self, shape: usize) -> [Edge; 3] {
        let [a, b, c, _] = SHAPES[shape].map(usize::from);
        let first = if self.starts_with_bar { -1.0 } else { 1.0 };
        [(a, first), (a + b, -first), (a + b + c, first)]
            .map(|(offset, sign)| Edge { module: self.module + offset, sign })
    }
}

/// The place of a guard.
#[derive(Debug, Clone, Copy)]
pub(super) struct Guard {
    pub name: &'static str,
    pub module: usize,
    pub modules: usize,
    pub starts_with_bar: bool,
}

#[derive(Debug)]
pub(crate) struct Layout {
    /// Its place in [`LAYOUTS`].
    pub(super) index: usize,
    pub(super) symbology: Symbology,
    pub modules: usize,
    pub(super) slots: Vec<Slot>,
    pub(super) guards: Vec<Guard>,
    /// The modules that the guards ink.
    pub(super) guard_bars: Vec<usize>,
    /// The edges that every number has: those of the guards, and those between digits.
    pub(super) fixed_edges: Vec<Edge>,
}

impl Layout {
    fn new(index: usize, symbology: Symbology, pieces: &[Piece]) -> Self {
        let mut layout = Self {
            index,
            symbology,
            modules: 0,
            slots: vec![],
            guards: vec![],
            guard_bars: vec![],
            fixed_edges: vec![],
        };
        let mut bar = true;
        for piece in pieces {
            match *piece {
                Piece::Guard(name, modules) => {
                    layout.guards.push(Guard { name, module: layout.modules, modules, starts_with_bar: bar });
                    for _ in 0..modules {
                        layout.guard_bars.extend(bar.then_some(layout.modules));
                        layout.advance(bar, 1);
                        bar = !bar;
                    }
                }
                Piece::Digits(count, shapes) => {
                    for _ in 0..count {
                        let module = layout.modules;
                        let follows_digit =
                            layout.slots.last().is_some_and(|slot| slot.module + DIGIT_MODULES == module);
                        layout.slots.push(Slot { module, starts_with_bar: bar, shapes, follows_digit });
                        layout.advance(bar, DIGIT_MODULES);
                    }
                }
            }
        }
        layout.advance(false, 0);
        layout
    }

    fn advance(&mut self, bar: bool, modules: usize) {
        self.fixed_edges.push(Edge { module: self.modules, sign: if bar { 1.0 } else { -1.0 } });
        self.modules += modules;
    }

    /// The layout with this many digits.
    pub(super) fn with_digits(count: usize) -> Option<&'static Self> {
        LAYOUTS.iter().find(|layout| layout.slots.len() == count)
    }

    pub(super) fn is_wanted(&self, options: &Options) -> bool {
        options.wants(self.symbology)
            || (self.symbology == Symbology::Ean13 && options.wants(Symbology::UpcA))
    }

    /// Whether this is EAN-8 or UPC-E, which fit inside longer symbols and have less to check.
    pub(super) fn is_short(&self) -> bool {
        self.slots.len() < MAX_DIGITS
    }

    pub(super) fn bars(&self) -> usize {
        (self.fixed_edges.len() + 3 * self.slots.len()) / 2
    }

    /// Its [`edges`](Self::edges) without the three outer ones at each end.
    pub(super) fn inner_edges<'a>(&'a self, shapes: &'a Shapes) -> impl Iterator<Item = Edge> + 'a {
        self.edges(shapes).filter(|edge| (3..self.modules - 2).contains(&edge.module))
    }

    /// Every edge of the symbol with these digits, in no order.
    pub(super) fn edges<'a>(&'a self, shapes: &'a Shapes) -> impl Iterator<Item = Edge> + 'a {
        let inner = self.slots.iter().zip(shapes).flat_map(|(slot, &shape)| slot.edges(shape.into()));
        self.fixed_edges.iter().copied().chain(inner)
    }
}
