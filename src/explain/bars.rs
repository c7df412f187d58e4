//! A symbol's bars part by part: as they should be printed, or as the decoder found them.

use guardbar_codes::{Part, Role, Symbol, Symbology};
use guardbar_vision::{LineTrace, PartTrace, SymbolTrace, Vote};
use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct Bars {
    /// From the first bar to the last; 1 is ink.
    pub modules: String,
    pub parts: Vec<BarPart>,
}

#[derive(Debug, Serialize)]
pub struct BarPart {
    pub label: String,
    pub role: &'static str,
    pub set: Option<char>,
    /// The module at which it begins.
    pub start: usize,
    pub modules: String,
    /// The widths of its bars and spaces in the picture, in modules.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub measured: Vec<f64>,
}

impl BarPart {
    fn new(label: &str, role: Role, set: Option<char>, starts_with_bar: bool, widths: &[u8]) -> Self {
        let role = match role {
            Role::Guard => "guard",
            Role::Check => "check",
            _ => "data",
        };
        Self {
            label: label.into(),
            role,
            set,
            start: 0,
            modules: bits(widths, starts_with_bar),
            measured: Vec::new(),
        }
    }

    pub fn is_guard(&self) -> bool {
        self.role == "guard"
    }
}

impl Bars {
    pub fn of_symbol(symbol: &Symbol) -> Self {
        let mut bars = Self { modules: String::new(), parts: Vec::new() };
        bars.extend(symbol.placed_parts());
        bars
    }

    /// The parts that scanlines matched, row after row. `symbol` supplies the add-on, which is read apart.
    pub fn of_trace(rows: &[Row<'_>], symbol: Option<&Symbol>) -> Self {
        let mut bars = Self { modules: String::new(), parts: Vec::new() };
        for trace in rows.iter().flat_map(|&(_, parts)| parts) {
            let mut part =
                BarPart::new(&trace.label, trace.role, trace.set, trace.starts_with_bar, &trace.pattern);
            let in_modules = |width: &f32| (f64::from(width / trace.module) * 100.0).round() / 100.0;
            part.measured = trace.widths.iter().map(in_modules).collect();
            let gap = usize::from(bars.modules.ends_with('1') && trace.starts_with_bar);
            bars.push(bars.modules.len() + gap, part);
        }
        if let Some(symbol) = symbol {
            bars.extend(symbol.placed_parts().split_off(symbol.parts.len()));
        }
        bars
    }

    fn extend(&mut self, placed: Vec<(usize, &Part)>) {
        for (start, part) in placed {
            self.push(
                start,
                BarPart::new(&part.label, part.role, part.set, part.starts_with_bar, &part.widths),
            );
        }
    }

    fn push(&mut self, start: usize, part: BarPart) {
        self.modules += &"0".repeat(start.saturating_sub(self.modules.len()));
        self.modules += &part.modules;
        self.parts.push(BarPart { start, ..part });
    }
}

/// The modules of `widths`, with 1 for ink.
pub fn bits(widths: &[u8], starts_with_bar: bool) -> String {
    guardbar_codes::modules(widths, starts_with_bar).map(|ink| if ink { '1' } else { '0' }).collect()
}

type Row<'a> = (&'a LineTrace, &'a [PartTrace]);

fn agreeing(trace: &SymbolTrace) -> impl Iterator<Item = Row<'_>> {
    let lines = trace.lines.iter().filter(|line| line.vote == Vote::Agrees);
    lines.filter_map(|line| Some((line, line.best_attempt()?.parts.as_slice())))
}

/// The one with the most parts, and then the closest match.
fn clearest<'a>(rows: impl Iterator<Item = Row<'a>>) -> Option<Row<'a>> {
    let error = |parts: &[PartTrace]| parts.iter().map(|part| part.error).sum::<f32>();
    rows.min_by(|(_, one), (_, other)| other.len().cmp(&one.len()).then(error(one).total_cmp(&error(other))))
}

/// The clearest of the lines that gave the read.
pub fn clearest_line(trace: &SymbolTrace) -> Option<Row<'_>> {
    clearest(agreeing(trace))
}

/// The same for each row of a stacked DataBar, from the top. Any other symbol has one row.
pub fn clearest_rows(trace: &SymbolTrace, symbology: Symbology) -> Vec<Row<'_>> {
    let characters = |parts: &[PartTrace]| -> Vec<String> {
        parts.iter().filter(|part| part.role != Role::Guard).map(|part| part.label.clone()).collect()
    };
    let mut rows: Vec<Vec<String>> = Vec::new();
    for row in agreeing(trace).map(|(_, parts)| characters(parts)).filter(|_| symbology.is_databar()) {
        if !rows.contains(&row) {
            rows.push(row);
        }
    }
    if rows.len() < 2 {
        return Vec::from_iter(clearest_line(trace));
    }
    rows.iter()
        .filter_map(|row| clearest(agreeing(trace).filter(|(_, parts)| characters(parts) == *row)))
        .collect()
}

/// The mean width of a module in pixels, for `parts` of `line`.
pub fn pixels_per_module(line: &LineTrace, parts: &[PartTrace]) -> f32 {
    let samples = parts.iter().map(|part| part.module).sum::<f32>() / parts.len().max(1) as f32;
    line.from.distance(line.point(samples))
}
