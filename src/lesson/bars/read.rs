//! A try at reading bars, by a line or by comparing curves, with its parts placed in the picture.

use guardbar_vision::{Attempt, FitTrace, LineTrace, PartTrace, Point, Reason, Role, Symbology};

use crate::explain::bars::bits;

/// A guard or a character.
#[derive(Debug, Clone)]
pub struct Part {
    pub trace: PartTrace,
    /// Where it begins and ends in the picture, in reading order.
    pub ends: [Point; 2],
}

impl Part {
    pub fn is_guard(&self) -> bool {
        self.trace.role == Role::Guard
    }

    /// Its widths in modules, such as `3-2-1-1`.
    pub fn widths(&self) -> String {
        self.trace.pattern.iter().map(u8::to_string).collect::<Vec<_>>().join("-")
    }

    pub fn bits(&self) -> String {
        bits(&self.trace.pattern, self.trace.starts_with_bar)
    }

    /// How many of its modules lie in bars.
    pub fn inked(&self) -> usize {
        self.bits().matches('1').count()
    }

    /// Its measured widths in pixels.
    pub fn pixels(&self) -> Vec<f32> {
        let scale = self.ends[0].distance(self.ends[1]) / self.trace.widths.iter().sum::<f32>();
        self.trace.widths.iter().map(|width| width * scale).collect()
    }

    /// The same bars, met from their other end.
    pub fn reversed(&self) -> Self {
        let mut part = self.clone();
        part.ends.reverse();
        part.trace.widths.reverse();
        part.trace.pattern.reverse();
        part.trace.starts_with_bar ^= part.trace.pattern.len().is_multiple_of(2);
        part
    }
}

/// Where and why a read fails.
#[derive(Debug, Clone, Copy)]
pub struct Fault {
    pub ends: [Point; 2],
    pub reason: Reason,
}

#[derive(Debug, Clone)]
pub struct Read {
    pub symbology: Symbology,
    /// In reading order.
    pub parts: Vec<Part>,
    pub outcome: Result<String, Fault>,
    pub light_on_dark: bool,
}

impl Read {
    pub fn of_attempt(attempt: &Attempt, line: &LineTrace) -> Self {
        let outcome = attempt.outcome.clone().map_err(|failure| Fault {
            ends: [failure.start, failure.end].map(|sample| line.point(sample)),
            reason: failure.reason,
        });
        let parts = placed(&attempt.parts, |sample| line.point(sample));
        Self { symbology: attempt.symbology, parts, outcome, light_on_dark: attempt.light_on_dark }
    }

    pub fn of_fit(fit: &FitTrace) -> Self {
        let parts = placed(&fit.parts, |sample| fit_point(fit, sample));
        Self {
            symbology: fit.best.symbology,
            parts,
            outcome: Ok(fit.best.text.clone()),
            light_on_dark: false,
        }
    }

    pub fn characters(&self) -> Vec<&Part> {
        self.parts.iter().filter(|part| !part.is_guard()).collect()
    }

    pub fn fault(&self) -> Option<Fault> {
        self.outcome.as_ref().err().copied()
    }

    /// Where its first part begins and its last one ends.
    pub fn ends(&self) -> Option<[Point; 2]> {
        Some([self.parts.first()?.ends[0], self.parts.last()?.ends[1]])
    }

    /// Whether it matched every part, whatever the tests on the whole then said.
    pub fn is_whole(&self) -> bool {
        self.fault().is_none_or(|fault| matches!(fault.reason, Reason::Check | Reason::Parity))
    }

    /// Whether its kind always begins with a digit that has an odd count of modules in bars.
    pub fn begins_odd(&self) -> bool {
        matches!(self.symbology, Symbology::Ean13 | Symbology::UpcA | Symbology::Ean8)
    }

    pub fn is_from_wrong_end(&self) -> bool {
        self.begins_odd() && self.characters().first().is_some_and(|first| first.inked().is_multiple_of(2))
    }
}

/// Where in the picture a sample of a fit lies.
pub fn fit_point(fit: &FitTrace, sample: f32) -> Point {
    fit.from.lerp(fit.to, sample / (fit.measured.len().max(2) - 1) as f32)
}

fn placed(parts: &[PartTrace], point: impl Fn(f32) -> Point) -> Vec<Part> {
    parts.iter().map(|part| Part { trace: part.clone(), ends: [part.start, part.end].map(&point) }).collect()
}
