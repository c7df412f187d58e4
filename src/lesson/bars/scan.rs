//! Picks the line that the lesson follows, and the try along it that is worth telling.

use std::cmp::Reverse;

use guardbar_codes::Check;
use guardbar_vision::{
    Attempt, Detection, FitTrace, LineTrace, Method, Point, Role, Run, Scanner, SymbolTrace, Symbology,
};

use super::axis::Axis;
use super::read::Read;
use crate::lesson::subject::Subject;

/// Print and textures imitate a guard and a few characters. Where the decoder read nothing, a
/// failed try is told only if it matched this many characters...
const MANY_CHARACTERS: usize = 8;
/// ...or this many closely, with this mean error in modules...
const FEW_CHARACTERS: usize = 4;
const CLOSE_MATCH: f32 = 0.35;
/// ...after a blank margin of this many modules, which is wider than any space in a barcode.
const CONVINCING_MARGIN: f32 = 4.5;

pub struct Scan<'a> {
    pub subject: &'a Subject,
    pub line: LineTrace,
    /// The stretch of the line that is shown, in the line's own direction.
    pub axis: Axis,
    /// `None` if nothing on the line is a barcode. It has at least one character.
    pub read: Option<Read>,
    /// The comparison of curves that gave the read, where the lesson follows that and not the line.
    pub fit: Option<&'a FitTrace>,
}

impl<'a> Scan<'a> {
    pub fn new(subject: &'a Subject) -> Self {
        let trace = |Axis { from, to }| {
            Scanner::new(subject.options.clone()).trace_line(&*subject.shot.luma, from, to)
        };
        let (symbol, detection) = (subject.symbol(), subject.detection());
        let was_fitted =
            detection.is_some_and(|found| matches!(found.method, Method::Fit | Method::PooledFit));
        let fit = symbol.and_then(|symbol| symbol.fit.as_ref()).filter(|fit| {
            was_fitted
                && subject.own_line.is_none()
                && detection.is_some_and(|found| found.text == fit.best.text)
        });
        let fitted = fit.map(Read::of_fit);
        let line = match (subject.own_line, fitted.as_ref().and_then(Read::ends), symbol) {
            (Some([from, to]), ..) => trace(Axis { from, to }),
            (None, Some([start, end]), _) => trace(Axis::around(start, end).as_it_lies()),
            (None, None, Some(symbol)) => {
                typical_line(symbol, trace(Axis::through(symbol.corners).as_it_lies()), detection)
            }
            (None, None, None) => {
                let bounds = subject.bounds();
                trace(Axis { from: bounds.at(0.1, 0.5), to: bounds.at(0.9, 0.5) })
            }
        };
        let read = fitted.or_else(|| {
            let mut read = Read::of_attempt(telling_attempt(&line, detection)?, &line);
            // A failed try cannot tell a UPC-A from an EAN-13.
            if let Some(found) =
                detection.filter(|found| read.fault().is_some() && is_kin(found, read.symbology))
            {
                read.symbology = found.symbology;
            }
            Some(read)
        });
        let mut axis = Axis { from: line.from, to: line.to };
        // The decoder's own lines may reach far beyond the symbol, and a fit a little beyond its line.
        if let Some(symbol) = symbol.filter(|_| subject.own_line.is_none()) {
            let whole = read.as_ref().filter(|read| read.is_whole()).and_then(Read::ends);
            let wanted = whole.map_or(Axis::through(symbol.corners), |[start, end]| Axis::around(start, end));
            let met = read
                .iter()
                .flat_map(|read| read.ends().into_iter().chain(read.fault().map(|fault| fault.ends)));
            let shares =
                [wanted.from, wanted.to].into_iter().chain(met.flatten()).map(|end| axis.place(end).x);
            let (first, last) =
                shares.fold((1.0_f32, 0.0_f32), |(first, last), share| (first.min(share), last.max(share)));
            axis = Axis { from: axis.point(first.max(0.0), 0.0), to: axis.point(last.min(1.0), 0.0) };
        }
        Self { subject, line, axis, read, fit }
    }

    /// Whether `read` goes against the axis, as it does for a symbol that is upside down.
    pub fn runs_backwards(&self, read: &Read) -> bool {
        read.ends().is_some_and(|[start, end]| self.axis.place(start).x > self.axis.place(end).x)
    }

    /// The axis, turned round if need be, so that `read` goes from left to right.
    pub fn axis_along(&self, read: &Read) -> Axis {
        if self.runs_backwards(read) { self.axis.turned() } else { self.axis }
    }

    pub fn ends_of(&self, run: &Run) -> [Point; 2] {
        [run.start, run.end].map(|sample| self.line.point(sample))
    }

    /// The runs that the axis shows.
    pub fn runs(&self) -> Vec<&Run> {
        self.line
            .runs
            .iter()
            .filter(|run| self.axis.area(self.ends_of(run), 0.0..0.0).width() > 0.01)
            .collect()
    }
}

fn is_kin(found: &Detection, tried: Symbology) -> bool {
    found.symbology == tried || (found.symbology, tried) == (Symbology::UpcA, Symbology::Ean13)
}

/// The line's best try that is not chance: it reads, or is of the reported kind, or gets far.
fn telling_attempt<'a>(line: &'a LineTrace, detection: Option<&Detection>) -> Option<&'a Attempt> {
    let is_telling = |attempt: &&Attempt| {
        let errors = attempt.parts.iter().filter(|part| part.role != Role::Guard).map(|part| part.error);
        let characters = errors.clone().count();
        // The kinds without a check only sort runs into thin and wide, which any stripes pass well.
        let is_close = attempt.symbology.check() != Check::None
            && characters >= FEW_CHARACTERS
            && errors.sum::<f32>() < CLOSE_MATCH * characters as f32;
        // A DataBar needs no margin.
        let starts_well = attempt.symbology.is_databar() || has_margin(line, attempt);
        match detection {
            _ if characters == 0 => false,
            _ if attempt.outcome.is_ok() => true,
            Some(found) => is_kin(found, attempt.symbology) && (characters > 2 || starts_well),
            None => starts_well && (characters >= MANY_CHARACTERS || is_close),
        }
    };
    let best = line.best_attempt()?;
    let telling = [best].into_iter().chain(&line.attempts).find(is_telling)?;
    // A long try from the wrong end vouches for a short one from the start.
    let is_vouched_for =
        best.symbology == telling.symbology && best.parts.iter().any(|part| part.set == Some('L'));
    Some(if is_vouched_for { best } else { telling })
}

fn has_margin(line: &LineTrace, attempt: &Attempt) -> bool {
    let Some(first) = attempt.parts.first() else { return false };
    let outside = first.start + if attempt.backwards { 0.1 } else { -0.1 };
    let before = line.runs.iter().find(|run| (run.start..run.end).contains(&outside));
    before.is_some_and(|run| run.end - run.start >= CONVINCING_MARGIN * first.module)
}

/// The line that reads what was reported, or else comes farthest. Among equals the `middle` one is
/// the easiest to follow, then one that was not sharpened, then the most central.
fn typical_line(symbol: &SymbolTrace, middle: LineTrace, detection: Option<&Detection>) -> LineTrace {
    let progress = |line: &LineTrace| {
        let agrees = detection.is_some_and(|found| line.text() == Some(&found.text));
        (agrees, telling_attempt(line, detection).map_or(0, |attempt| attempt.parts.len()))
    };
    // The middle of a stacked DataBar lies between two rows, so the middle of a row is taken.
    if detection.is_some_and(|found| found.symbology.is_databar() && middle.text() != Some(&found.text)) {
        let patterns = |line: &LineTrace| -> Vec<Vec<u8>> {
            line.attempts.iter().flat_map(|tried| &tried.parts).map(|part| part.pattern.clone()).collect()
        };
        let rows = symbol.lines.chunk_by(|one, next| patterns(one) == patterns(next));
        if let Some(row) = rows.max_by_key(|row| (progress(&row[0]), row.len())) {
            return row[row.len() / 2].clone();
        }
    }
    let centre = symbol.lines.len() / 2;
    let rank = |(index, line): &(usize, &LineTrace)| {
        (Reverse(progress(line)), line.sharpened, index.abs_diff(centre))
    };
    match symbol.lines.iter().enumerate().min_by_key(rank) {
        Some((_, line)) if progress(line) > progress(&middle) => line.clone(),
        _ => middle,
    }
}
