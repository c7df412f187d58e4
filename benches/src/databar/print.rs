//! Symbols and sheets of them, module by module.

use std::ops::Range;
use std::process::Command;

use fastrand::Rng;
use guardbar_codes::Symbology;

/// A form of DataBar.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// One row of full height.
    Omnidirectional,
    /// The same, as low as it may be.
    Truncated,
    /// Two very low rows.
    Stacked,
    /// Two rows of full height.
    StackedOmnidirectional,
    /// DataBar Limited.
    Limited,
    /// DataBar Expanded in one row.
    Expanded,
    /// DataBar Expanded with this many pairs of characters in a row.
    ExpandedStacked(usize),
}

impl Layout {
    /// Each form, and the usual widths of the last.
    pub const ALL: [Self; 9] = [
        Self::Omnidirectional,
        Self::Truncated,
        Self::Stacked,
        Self::StackedOmnidirectional,
        Self::Limited,
        Self::Expanded,
        Self::ExpandedStacked(1),
        Self::ExpandedStacked(2),
        Self::ExpandedStacked(3),
    ];

    /// What it is reported as.
    pub fn symbology(self) -> Symbology {
        match self {
            Self::Limited => Symbology::DataBarLimited,
            Self::Expanded | Self::ExpandedStacked(_) => Symbology::DataBarExpanded,
            _ => Symbology::DataBar,
        }
    }

    fn zint_options(self) -> String {
        match self {
            Self::Omnidirectional | Self::Truncated => "--barcode=DBAR_OMN".into(),
            Self::Stacked => "--barcode=DBAR_STK".into(),
            Self::StackedOmnidirectional => "--barcode=DBAR_OMNSTK".into(),
            Self::Limited => "--barcode=DBAR_LTD".into(),
            Self::Expanded => "--barcode=DBAR_EXP".into(),
            Self::ExpandedStacked(pairs) => format!("--barcode=DBAR_EXPSTK --cols={pairs}"),
        }
    }

    /// The standard's least height for each row that zint lists, or `None` for a separator's.
    fn height(self, row: usize) -> Option<usize> {
        match self {
            Self::Truncated => Some(13),
            Self::Limited => Some(10),
            Self::Stacked => [Some(5), None, Some(7)][row],
            _ => {
                row.is_multiple_of(4).then_some(if self.symbology() == Symbology::DataBar { 33 } else { 34 })
            }
        }
    }
}

/// Ink on paper.
#[derive(Debug, Clone, Default)]
pub struct Print {
    /// Equally long lines of modules, `true` for ink.
    pub lines: Vec<Vec<bool>>,
    /// The lines that belong to separators.
    pub separators: Vec<usize>,
    /// What its symbols say.
    pub contents: Vec<(Symbology, String)>,
}

impl Print {
    /// The symbol for GS1 `fields`, whose identifiers are in square brackets. `|` marks where a
    /// separator belongs.
    ///
    /// # Panics
    /// If zint is missing or refuses the fields.
    pub fn new(layout: Layout, fields: &str) -> Self {
        let text = fields.replace(['[', ']'], "").replace('|', "\x1d");
        let is_expanded = layout.symbology() == Symbology::DataBarExpanded;
        let data = if is_expanded { fields.replace('|', "") } else { text[2..].to_owned() };
        let output = Command::new("zint")
            .args(layout.zint_options().split(' '))
            .args(["--dump", "-d", &data])
            .output();
        let output = output.expect("DataBar trials need zint; scripts/test installs it");
        assert!(output.status.success(), "{data}: {}", String::from_utf8_lossy(&output.stderr));
        let mut print = Self { contents: vec![(layout.symbology(), text)], ..Self::default() };
        for (row, dump) in String::from_utf8_lossy(&output.stdout).lines().enumerate() {
            let nibbles = dump.chars().filter_map(|digit| digit.to_digit(16));
            let line: Vec<bool> =
                nibbles.flat_map(|nibble| [8, 4, 2, 1].map(|bit| nibble & bit != 0)).collect();
            print.separators.extend(layout.height(row).is_none().then_some(print.height()));
            print.lines.extend(vec![line; layout.height(row).unwrap_or(1)]);
        }
        let width =
            print.lines.iter().filter_map(|line| line.iter().rposition(|&ink| ink)).max().unwrap_or(0) + 1;
        print.lines.iter_mut().for_each(|line| line.truncate(width));
        print
    }

    /// A symbol with random fields. Those of one `maker` begin alike, as on a real sheet.
    pub fn random(random: &mut Rng, layout: Layout, maker: u32) -> Self {
        let is_expanded = layout.symbology() == Symbology::DataBarExpanded;
        let first = if is_expanded { 9 } else { maker % 2 };
        let number = format!("{first}{:07}{:05}", maker % 10_000_000, random.u32(..100_000));
        let sum: u32 = number
            .bytes()
            .zip([3, 1].into_iter().cycle())
            .map(|(digit, weight)| u32::from(digit - b'0') * weight)
            .sum();
        let more = match maker % 4 {
            _ if !is_expanded => String::new(),
            0 => format!("[3103]{:06}", random.u32(..32_768)),
            1 => format!(
                "[3202]{:06}[15]27{:02}{:02}",
                random.u32(..100_000),
                random.u8(1..13),
                random.u8(1..29)
            ),
            2 => format!("[3922]{}", random.u32(1000..10_000)),
            _ => format!(
                "[10]{}|[21]{}",
                String::from_iter((0..4).map(|_| random.uppercase())),
                random.u32(100..1000)
            ),
        };
        Self::new(layout, &format!("[01]{number}{}{more}", (10 - sum % 10) % 10))
    }

    /// In modules.
    pub fn width(&self) -> usize {
        self.lines.first().map_or(0, Vec::len)
    }

    /// In modules.
    pub fn height(&self) -> usize {
        self.lines.len()
    }

    /// Prints `other` with its top left corner at `x`, `y`, on more paper if need be.
    pub fn add(&mut self, other: &Self, x: usize, y: usize) {
        let width = self.width().max(x + other.width());
        self.lines.resize(self.height().max(y + other.height()), Vec::new());
        self.lines.iter_mut().for_each(|line| line.resize(width, false));
        for (line, new) in self.lines[y..].iter_mut().zip(&other.lines) {
            line[x..x + new.len()].copy_from_slice(new);
        }
        self.contents.extend(other.contents.iter().cloned());
    }

    /// Covers a rectangle with `ink` or with paper.
    pub fn cover(&mut self, columns: Range<usize>, lines: Range<usize>, ink: bool) {
        for line in self.lines.iter_mut().take(lines.end).skip(lines.start) {
            line.iter_mut().take(columns.end).skip(columns.start).for_each(|module| *module = ink);
        }
    }
}
