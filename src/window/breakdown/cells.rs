//! The guards and characters of a read, gathered from the decoder's trace.

use guardbar_codes::Part;
use guardbar_vision::{Detection, DigitVotes, Method, PartTrace, Role, SymbolTrace, Symbology};

use crate::explain::bars::clearest_rows;

/// Enough to show a blurred edge as a slope.
const GREYS_PER_MODULE: usize = 4;

/// A guard or a character.
#[derive(Debug, Clone)]
pub struct Cell {
    pub role: Role,
    pub label: String,
    pub set: Option<char>,
    /// The widths of its bars and spaces, as in the symbology's table.
    pub pattern: Vec<u8>,
    pub starts_with_bar: bool,
    pub evidence: Evidence,
}

/// What the decoder had to go on.
#[derive(Debug, Clone)]
pub enum Evidence {
    /// The brightness across the cell, and the widths of its elements in modules where they were measured.
    Seen {
        greys: Vec<f32>,
        widths: Option<Vec<f32>>,
    },
    Votes(DigitVotes),
    /// A digit without bars, an add-on, or a guard of a read that was pieced together from many lines.
    None,
}

impl Cell {
    /// Its modules, `true` for ink.
    pub fn modules(&self) -> impl Iterator<Item = bool> {
        guardbar_codes::modules(&self.pattern, self.starts_with_bar)
    }
}

pub fn of(detection: &Detection, trace: &SymbolTrace) -> Vec<Cell> {
    let (first, last) = (detection.text.chars().next(), detection.text.chars().last());
    let (first, last) = match detection.symbology {
        Symbology::Ean13 => (first, None),
        Symbology::UpcE => (first, last),
        _ => (None, None),
    };
    let (first, last) =
        (first.map(|digit| implied(digit, Role::Data)), last.map(|digit| implied(digit, Role::Check)));
    first.into_iter().chain(with_bars(detection, trace)).chain(last).chain(addon(detection)).collect()
}

/// An add-on is read apart and has no trace, but only one way of being printed.
fn addon(detection: &Detection) -> Vec<Cell> {
    let whole = detection.addon.as_ref().map(|addon| format!("{}+{addon}", detection.text));
    let addon = whole.and_then(|whole| guardbar_codes::encode(detection.symbology, &whole).ok()?.addon);
    let mut cells: Vec<_> =
        addon.into_iter().flat_map(|addon| addon.parts).map(|part| printed(part, Evidence::None)).collect();
    if let Some(start) = cells.first_mut() {
        start.label = "add-on".into();
    }
    cells
}

fn printed(part: Part, evidence: Evidence) -> Cell {
    let Part { role, label, set, widths, starts_with_bar, .. } = part;
    Cell { role, label, set, pattern: widths, starts_with_bar, evidence }
}

/// A digit that has no bars, and follows from the sets of the others.
fn implied(digit: char, role: Role) -> Cell {
    Cell {
        role,
        label: digit.into(),
        set: None,
        pattern: Vec::new(),
        starts_with_bar: false,
        evidence: Evidence::None,
    }
}

fn with_bars(detection: &Detection, trace: &SymbolTrace) -> Vec<Cell> {
    match (detection.method, &trace.fit) {
        (Method::Fit | Method::PooledFit, Some(fit)) => {
            fit.parts.iter().map(|part| seen(part, &fit.measured, None)).collect()
        }
        (Method::DigitVote, _) => voted(detection, &trace.digit_votes),
        _ => {
            let widths = |part: &PartTrace| part.widths.iter().map(|width| width / part.module).collect();
            let rows = clearest_rows(trace, detection.symbology).into_iter();
            rows.flat_map(|(line, parts)| {
                parts.iter().map(move |part| seen(part, &line.profile, Some(widths(part))))
            })
            .collect()
        }
    }
}

fn seen(part: &PartTrace, profile: &[f32], widths: Option<Vec<f32>>) -> Cell {
    let count = GREYS_PER_MODULE * part.pattern.iter().map(|&width| usize::from(width)).sum::<usize>();
    let greys = (0..count).map(|step| {
        let place = (part.start + (part.end - part.start) * (step as f32 + 0.5) / count as f32).max(0.0);
        let at = |sample: usize| profile.get(sample).or(profile.last()).copied().unwrap_or_default();
        at(place as usize) * (1.0 - place.fract()) + at(place as usize + 1) * place.fract()
    });
    Cell {
        role: part.role,
        label: part.label.clone(),
        set: part.set,
        pattern: part.pattern.clone(),
        starts_with_bar: part.starts_with_bar,
        evidence: Evidence::Seen { greys: greys.collect(), widths },
    }
}

/// No one line saw the whole symbol, so the bars are those of the digits that won.
fn voted(detection: &Detection, votes: &[DigitVotes]) -> Vec<Cell> {
    let Ok(symbol) = guardbar_codes::encode(detection.symbology, &detection.text) else { return Vec::new() };
    let mut votes = votes.iter().cloned();
    let cells = symbol.parts.into_iter().map(|part| {
        let evidence = part.set.and_then(|_| votes.next()).map_or(Evidence::None, Evidence::Votes);
        printed(part, evidence)
    });
    cells.collect()
}
