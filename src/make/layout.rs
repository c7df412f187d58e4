//! Where the bars and the digits of a linear barcode go.

use guardbar_codes::meaning::Code;
use guardbar_codes::{Part, Role, Symbol, Symbology};

use super::barcode::printed_text;
use super::drawing::{Bar, Drawing};
use super::lettering::{Lettering, Line};
use super::style::{NOMINAL_MODULE, Style};

/// GS1's least module for cartons.
const CARTON_MODULE: f32 = 0.495;

// In modules.
pub(super) const MARGIN: f32 = 3.0;
/// How far the guards of EAN and UPC reach below the other bars.
const GUARD_DESCENT: f32 = 5.0;
const DIGIT_SIZE: f32 = 10.0;
/// From the foot of the bars to the baseline of the digits.
const DIGIT_DROP: f32 = 8.5;
/// From the outer bar to the middle of a digit that stands in the quiet zone.
const OUTER_DIGIT_OFFSET: f32 = 4.0;
/// The bars above and below an ITF-14, which keep a slanted scan from reading a part of it.
const BEARER: f32 = 2.0;

/// The measures of a symbol as it is drawn.
#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub module: f32,
    pub bar_height: f32,
}

impl Size {
    /// As the style asks, and otherwise as is usual.
    pub fn of(symbol: &Symbol, style: &Style) -> Self {
        let module = style.module_or(if is_itf14(symbol) { CARTON_MODULE } else { NOMINAL_MODULE });
        // GS1's nominal heights, which grow with the module; elsewhere the common 15% of the length.
        let usual_height = match symbol.symbology {
            Symbology::Ean8 => 18.23 * module / NOMINAL_MODULE,
            retail if retail.is_retail() => 22.85 * module / NOMINAL_MODULE,
            _ if is_itf14(symbol) => 31.75,
            _ => module * (0.15 * width_in_modules(symbol)).max(45.0),
        };
        Self { module, bar_height: style.height.unwrap_or(usual_height) }
    }
}

fn is_itf14(symbol: &Symbol) -> bool {
    symbol.symbology == Symbology::Itf && symbol.text.len() == 14
}

/// With the quiet zones.
pub(super) fn width_in_modules(symbol: &Symbol) -> f32 {
    let (left, right) = symbol.symbology.quiet_zones();
    symbol.modules().len() as f32 + f32::from(left + right)
}

/// The height that a symbol takes besides its bars, in modules.
pub(super) fn trimmings(symbol: &Symbol, style: &Style) -> f32 {
    let below = match (style.digits, symbol.symbology.is_retail()) {
        (true, true) => DIGIT_DROP,
        // Letters have tails.
        (true, false) => DIGIT_DROP + 1.5,
        (false, true) => GUARD_DESCENT,
        (false, false) => 0.0,
    };
    2.0 * (MARGIN + bearer(symbol)) + below
}

fn bearer(symbol: &Symbol) -> f32 {
    if is_itf14(symbol) { BEARER } else { 0.0 }
}

/// A symbol with its quiet zones and, if the style has them, its digits.
pub(super) fn bars(symbol: &Symbol, size: Size, style: &Style) -> Drawing {
    let Size { module, bar_height } = size;
    let top = (MARGIN + bearer(symbol)) * module;
    let frame = Frame { symbol, module, top, foot: top + bar_height };
    let width = width_in_modules(symbol) * module;
    let mut bars = frame.bars(style.digits);
    if is_itf14(symbol) {
        let height = BEARER * module;
        bars.extend([top - height, frame.foot].map(|top| Bar { left: 0.0, top, width, height }));
    }
    let lines = match (style.digits, symbol.symbology.is_retail()) {
        (false, _) => Vec::new(),
        (true, true) => frame.retail_digits(&style.lettering),
        (true, false) => {
            let line = style.lettering.line(&printed_text(symbol.into()), DIGIT_SIZE * module);
            let baseline = frame.foot + (bearer(symbol) + DIGIT_DROP) * module;
            vec![line.shrunk_to(width - 2.0 * MARGIN * module).centred(width / 2.0, baseline)]
        }
    };
    let height = bar_height + trimmings(symbol, style) * module;
    let title = format!("{} {}", Code::from(symbol).carrier(), printed_text(symbol.into()));
    Drawing { width, height, title, dot: style.dot(), bars, has_grid: false, lines }
}

/// A symbol's place in its drawing.
struct Frame<'a> {
    symbol: &'a Symbol,
    module: f32,
    top: f32,
    /// Of the ordinary bars.
    foot: f32,
}

impl Frame<'_> {
    /// The distance from the left edge to a place that is counted in modules from the first bar.
    fn x(&self, modules: f32) -> f32 {
        (f32::from(self.symbol.symbology.quiet_zones().0) + modules) * self.module
    }

    /// Whether this part of the main symbol reaches down between the digits.
    fn is_long(&self, index: usize, part: &Part) -> bool {
        let is_outer_digit = index == 1 || part.role == Role::Check;
        self.symbol.symbology.is_retail() && part.role == Role::Guard
            || self.symbol.symbology == Symbology::UpcA && is_outer_digit
    }

    fn bars(&self, digits: bool) -> Vec<Bar> {
        let mut bars = Vec::new();
        for (index, (mut place, part)) in self.symbol.placed_parts().into_iter().enumerate() {
            let in_addon = index >= self.symbol.parts.len();
            // An add-on has its digits above it.
            let room = if in_addon && digits { DIGIT_DROP * self.module } else { 0.0 };
            let top = (self.top + room).min(self.foot);
            let descent =
                if in_addon || self.is_long(index, part) { GUARD_DESCENT * self.module } else { 0.0 };
            for (element, &width) in part.widths.iter().enumerate() {
                if element.is_multiple_of(2) == part.starts_with_bar {
                    let (left, width) = (self.x(place as f32), f32::from(width) * self.module);
                    bars.push(Bar { left, top, width, height: self.foot + descent - top });
                }
                place += usize::from(width);
            }
        }
        bars
    }

    /// Each digit beneath its own bars, and in the quiet zones those that have no room or no bars.
    fn retail_digits(&self, lettering: &Lettering) -> Vec<Line> {
        let Symbol { symbology, text, parts, .. } = self.symbol;
        let below = self.foot + DIGIT_DROP * self.module;
        let digit = |digit: &str, size: f32, middle: f32, baseline: f32| {
            lettering.line(digit, size * self.module).centred(self.x(middle), baseline)
        };
        let is_upc = matches!(symbology, Symbology::UpcA | Symbology::UpcE);
        let outer_size = if is_upc { 0.75 * DIGIT_SIZE } else { DIGIT_SIZE };
        let mut lines = Vec::new();
        if *symbology != Symbology::Ean8 {
            lines.push(digit(&text[..1], outer_size, -OUTER_DIGIT_OFFSET, below));
        }
        for (index, (place, part)) in self.symbol.placed_parts().into_iter().enumerate() {
            let middle = place as f32 + part.modules().count() as f32 / 2.0;
            if index >= parts.len() && part.role != Role::Guard {
                lines.push(digit(
                    &part.label,
                    DIGIT_SIZE,
                    middle,
                    self.top + (DIGIT_DROP - 1.0) * self.module,
                ));
            } else if !self.is_long(index, part) {
                lines.push(digit(&part.label, DIGIT_SIZE, middle, below));
            }
        }
        if is_upc {
            let end = parts.iter().flat_map(Part::modules).count() as f32;
            lines.push(digit(&text[text.len() - 1..], outer_size, end + OUTER_DIGIT_OFFSET, below));
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use guardbar_codes::encode;

    use super::*;

    fn drawn(symbology: Symbology, text: &str) -> Drawing {
        let (symbol, style) = (encode(symbology, text).unwrap(), Style::default());
        bars(&symbol, Size::of(&symbol, &style), &style)
    }

    fn long_bars(drawing: &Drawing) -> usize {
        let shortest = drawing.bars.iter().map(|bar| bar.height).fold(f32::MAX, f32::min);
        drawing.bars.iter().filter(|bar| bar.height > shortest).count()
    }

    fn digits(drawing: &Drawing) -> String {
        drawing.lines.iter().map(|line| line.text.as_str()).collect()
    }

    #[test]
    fn retail_codes_have_their_nominal_width_long_guards_and_all_digits() {
        for (symbology, text, width, long) in [
            (Symbology::Ean13, "8710400045533", 37.29, 6),
            (Symbology::UpcA, "036000291452", 37.29, 10),
            (Symbology::Ean8, "96385074", 26.73, 6),
            (Symbology::UpcE, "04252614", 22.11, 5),
        ] {
            let drawing = drawn(symbology, text);
            assert!((drawing.width - width).abs() < 0.005, "{symbology}: {}", drawing.width);
            assert_eq!((long_bars(&drawing), digits(&drawing).as_str()), (long, text));
        }
    }

    #[test]
    fn a_module_is_a_whole_number_of_the_printers_dots() {
        let style = Style { dpi: Some(203), ..Style::default() };
        let module = Size::of(&encode(Symbology::Ean8, "96385074").unwrap(), &style).module;
        assert!((module - 3.0 * 25.4 / 203.0).abs() < 1e-6);
    }
}
