//! Pages of labels.

use anyhow::{Context, ensure};
use guardbar_codes::{MatrixSymbol, Symbol};

use super::barcode::{Barcode, printed_text};
use super::drawing::{Bar, Drawing};
use super::grid;
use super::label::{CAPTION_LINES, Label};
use super::layout::{self, Size};
use super::style::{HEIGHTS, MATRIX_MODULE, Style};

/// About 500 pages. A longer job is more likely a mistake, such as a price in the column of copies.
pub const MAX_LABELS: usize = 10_000;

/// Printers and die cuts are off by a millimetre or so, so this much of a label's edge stays blank.
const PADDING: f32 = 1.0;
/// A symbol is narrowed to fit its label, but not below what office printers and cheap scanners manage.
const LEAST_MODULE: f32 = 0.165;
/// GS1's least module for codes that a till must read.
const LEAST_RETAIL_MODULE: f32 = 0.264;
/// One of the usual dots less than the nominal module is already under that. At this resolution the two are five dots and four.
const FINER_DPI: u16 = 384;
/// GS1's least module for a 2D code on a medicine. A phone still reads that from an office printer.
const LEAST_MATRIX_MODULE: f32 = 0.247;
/// On labels lower than this a second line of caption would leave too little for the bars.
const TWO_LINE_HEIGHT: f32 = 25.0;
const OUTLINE_WIDTH: f32 = 0.1;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Paper {
    /// 21 labels of 63.5 × 38.1 mm, as on Avery L7160
    A4,
    /// 30 labels of 2⅝ × 1 inch, as on Avery 5160
    Letter,
}

impl Paper {
    /// The paper that is sold where the user lives.
    pub fn of_locale() -> Self {
        let locale = sys_locale::get_locale().unwrap_or_default();
        match crate::locale::country(&locale) {
            Some("US" | "CA" | "MX" | "PH" | "CL" | "CO") => Self::Letter,
            _ => Self::A4,
        }
    }
}

/// A grid of labels in the middle of a page. Pairs are across, then down.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sheet {
    page: [f32; 2],
    pub grid: [u16; 2],
    pub label: [f32; 2],
    pub gap: [f32; 2],
    /// The labels already gone from the first page.
    pub skip: usize,
    /// Whether to draw each label's edge, for cutting plain paper.
    pub outlines: bool,
}

impl Sheet {
    pub fn new(paper: Paper) -> Self {
        let (page, grid, label, gap) = match paper {
            Paper::A4 => ([210.0, 297.0], [3, 7], [63.5, 38.1], [2.54, 0.0]),
            Paper::Letter => ([215.9, 279.4], [3, 10], [66.675, 25.4], [3.175, 0.0]),
        };
        Self { page, grid, label, gap, skip: 0, outlines: false }
    }

    pub fn labels_a_page(&self) -> usize {
        self.grid.into_iter().map(usize::from).product()
    }

    /// A job's size, with the advice that keeps labels on their stickers.
    pub fn describe(labels: usize, pages: usize) -> String {
        let counted = |count, thing| format!("{count} {thing}{}", if count == 1 { "" } else { "s" });
        format!("{} on {}; print at 100%", counted(labels, "label"), counted(pages, "page"))
    }

    /// The blank paper before the first label along an axis.
    fn margin(&self, axis: usize) -> f32 {
        let filled = f32::from(self.grid[axis]) * (self.label[axis] + self.gap[axis]) - self.gap[axis];
        (self.page[axis] - filled) / 2.0
    }

    pub fn pages(&self, labels: &[Label], style: &Style) -> anyhow::Result<Vec<Drawing>> {
        let pages = self.laid_out(labels, style);
        if pages.is_ok() || style.module.is_some() || style.dpi.is_some() {
            return pages;
        }
        self.laid_out(labels, &Style { dpi: Some(FINER_DPI), ..style.clone() }).or(pages)
    }

    fn laid_out(&self, labels: &[Label], style: &Style) -> anyhow::Result<Vec<Drawing>> {
        let ([columns, rows], [width, height]) = (self.grid, self.page);
        // Makers round their measures: three labels of 70 mm fill an A4, and seven of 42.43 overfill it.
        ensure!(
            self.labels_a_page() > 0 && self.margin(0).min(self.margin(1)) > -0.5,
            "{columns} × {rows} labels of {} × {} mm do not fit on the page; check the grid, size and gap",
            self.label[0],
            self.label[1]
        );
        ensure!(self.skip < self.labels_a_page(), "a page has {} labels; skip fewer", self.labels_a_page());
        let blank = Drawing { width, height, title: "Labels".into(), dot: style.dot(), ..Drawing::default() };
        let mut pages = vec![blank; (self.skip + labels.len()).div_ceil(self.labels_a_page())];
        for (slot, label) in (self.skip..).zip(labels) {
            let (page, cell) = (&mut pages[slot / self.labels_a_page()], slot % self.labels_a_page());
            let place = [cell % usize::from(columns), cell / usize::from(columns)];
            let [left, top] = [0, 1]
                .map(|axis| self.margin(axis) + place[axis] as f32 * (self.label[axis] + self.gap[axis]));
            let drawing = self
                .fitted(label, style)
                .with_context(|| format!("cannot lay out {:?}", printed_text(label.symbol.code())))?;
            page.place(
                &drawing,
                left + (self.label[0] - drawing.width) / 2.0,
                top + (self.label[1] - drawing.height) / 2.0,
            );
            if self.outlines {
                page.bars.extend(self.outline(left, top));
            }
        }
        Ok(pages)
    }

    /// A label at its usual size, or made smaller until it fits.
    fn fitted(&self, label: &Label, style: &Style) -> anyhow::Result<Drawing> {
        let [width, height] = self.label.map(|length| length - 2.0 * PADDING);
        let lines = if self.label[1] < TWO_LINE_HEIGHT { 1 } else { CAPTION_LINES };
        let heading = label.heading(width - 2.0 * PADDING, lines, style)?;
        let heading =
            if matches!(label.symbol, Barcode::Matrix(_)) { grid::padded(heading) } else { heading };
        let room = height - heading.height;
        let code = match &label.symbol {
            Barcode::Linear(symbol) => self.fitted_bars(symbol, room, style)?,
            Barcode::Matrix(symbol) => fitted_grid(symbol, [width, room], style)?,
        };
        Ok(Drawing::stacked(&[heading, code]))
    }

    fn fitted_bars(&self, symbol: &Symbol, height: f32, style: &Style) -> anyhow::Result<Drawing> {
        let (usual, modules) = (Size::of(symbol, style), layout::width_in_modules(symbol));
        // The quiet zones are blank, so they may reach into the padding.
        let module = usual.module.min((self.label[0] / modules / style.dot()).floor() * style.dot());
        let least = if symbol.symbology.is_retail() { LEAST_RETAIL_MODULE } else { LEAST_MODULE };
        ensure!(
            module >= usual.module || style.module.is_none() && module >= least - f32::EPSILON,
            "it is {:.1} mm wide and the labels are {} mm; use wider labels, a shorter text or a smaller module",
            modules * usual.module,
            self.label[0]
        );
        let room = height - layout::trimmings(symbol, style) * module;
        ensure!(room >= *HEIGHTS.start(), "the labels are too low for it; use higher ones, or no caption");
        let size = Size { module, bar_height: usual.bar_height.min(room) };
        Ok(layout::bars(symbol, size, style))
    }

    fn outline(&self, left: f32, top: f32) -> [Bar; 4] {
        let [width, height] = self.label;
        let across = Bar { left, top, width, height: OUTLINE_WIDTH };
        let down = Bar { left, top, width: OUTLINE_WIDTH, height };
        [across, down, Bar { top: top + height, ..across }, Bar { left: left + width, ..down }]
    }
}

/// The lines of fields beneath a 2D code give way before its modules shrink, all but the first.
fn fitted_grid(symbol: &MatrixSymbol, [width, height]: [f32; 2], style: &Style) -> anyhow::Result<Drawing> {
    let (usual, [across, down]) = (style.module_or(MATRIX_MODULE), grid::size_in_modules(symbol));
    let fields = |lines| grid::fields(symbol, lines, width, style);
    let mut roomy = (2..=grid::FIELD_LINES).rev().map(fields);
    let fields = roomy.find(|fields| fields.height + down * usual <= height).unwrap_or_else(|| fields(1));
    let largest = (width / across).min((height - fields.height) / down);
    let module = usual.min((largest / style.dot()).floor() * style.dot());
    ensure!(
        module >= usual || style.module.is_none() && module >= LEAST_MATRIX_MODULE,
        "it is {:.1} × {:.1} mm, which the labels have no room for; use larger labels, a shorter text or a smaller module",
        across * usual,
        down * usual
    );
    Ok(Drawing::stacked(&[grid::modules(symbol, module, style), fields]))
}

#[cfg(test)]
mod tests {
    use guardbar_codes::{Symbology, encode, encode_matrix};

    use super::*;

    fn label(symbology: Symbology, text: &str) -> Label {
        let caption = "A caption that is a good deal longer than one line of any label".into();
        let grid = || encode_matrix(symbology, text).unwrap().into();
        Label {
            symbol: encode(symbology, text).map_or_else(|_| grid(), Barcode::from),
            caption,
            price: String::new(),
        }
    }

    #[test]
    fn all_ink_stays_on_its_own_label() {
        for (paper, corner) in [(Paper::A4, [7.21, 15.15]), (Paper::Letter, [4.7625, 12.7])] {
            for label in [
                label(Symbology::Ean13, "978030640615+51995"),
                label(Symbology::Code39, "SHELF-A-0012"),
                label(Symbology::QrCode, "https://example.com/01/08710400045533/10/A7?17=270331"),
                label(Symbology::DataMatrix, "\x1d01087104000455331727033110A7\x1d21123456"),
            ] {
                let sheet = Sheet::new(paper);
                let page = &sheet.pages(&[label], &Style::default()).unwrap()[0];
                let bars = page.bars.iter().map(|bar| [bar.left, bar.top, bar.width, bar.height]);
                let lines = page
                    .lines
                    .iter()
                    .map(|line| [line.left, line.baseline - line.size, line.width(), line.size]);
                for [left, top, width, height] in bars.chain(lines) {
                    assert!(left > corner[0] && left + width < corner[0] + sheet.label[0]);
                    assert!(top > corner[1] && top + height < corner[1] + sheet.label[1]);
                }
            }
        }
    }

    #[test]
    fn skipped_labels_count_towards_the_pages() {
        let labels = vec![label(Symbology::Ean8, "96385074"); 21];
        let pages =
            |skip| Sheet { skip, ..Sheet::new(Paper::A4) }.pages(&labels, &Style::default()).unwrap().len();
        assert_eq!((pages(0), pages(1)), (1, 2));
    }

    #[test]
    fn an_ean_is_narrowed_to_fit_but_not_below_what_tills_read() {
        let sheet = |width| Sheet { label: [width, 30.0], ..Sheet::new(Paper::A4) };
        let pages =
            |width| sheet(width).pages(&[label(Symbology::Ean13, "8710400045533")], &Style::default());
        let narrowest = pages(35.0).unwrap()[0].bars.iter().map(|bar| bar.width).fold(f32::MAX, f32::min);
        assert!((LEAST_RETAIL_MODULE..0.27).contains(&narrowest), "{narrowest}");
        assert!(format!("{:#}", pages(29.0).unwrap_err()).contains("use wider labels"));
    }

    #[test]
    fn a_code_too_wide_to_scan_when_narrowed_is_refused() {
        let long = label(Symbology::Code39, &"W".repeat(40));
        let error = Sheet::new(Paper::A4).pages(&[long], &Style::default()).unwrap_err();
        assert!(format!("{error:#}").contains("use wider labels"));
        let narrow = Sheet { label: [36.0, 30.0], ..Sheet::new(Paper::A4) };
        let symbol = crate::make::Request::default().symbol("9780306406157+51299").unwrap();
        let book = Label { symbol, caption: String::new(), price: String::new() };
        let error = narrow.pages(&[book], &Style::default()).unwrap_err();
        assert!(format!("{error:#}").contains("9780306406157+51299"), "{error:#}");
        let dense = label(Symbology::QrCode, &"w".repeat(2000));
        let error = Sheet::new(Paper::A4).pages(&[dense], &Style::default()).unwrap_err();
        assert!(format!("{error:#}").contains("use larger labels"));
    }
}
