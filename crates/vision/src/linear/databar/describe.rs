//! Tells what a line made of a row, for the trace.

use guardbar_codes::Role;

use super::join::{Assembly, Row};
use super::links::Links;
use super::matcher::{self, Form, Side};
use super::tiles::{self, Mark, Tile};
use crate::linear::binarize::Runs;
use crate::{Attempt, Failure, Options, PartTrace, Reason};

/// The try that came farthest on a line by itself, among the characters at whose places along it
/// `is_relevant` holds. A row of a stacked symbol ends in [`Reason::LineEnds`].
pub(crate) fn lone_line(
    runs: &Runs,
    options: &Options,
    is_relevant: impl Fn(f32) -> bool,
) -> Option<Attempt> {
    let (edges, mut marks) = (&runs.edges[..], Vec::new());
    matcher::find(edges, runs.first_is_dark, &Form::wanted(options), |seen| {
        // One line has no modules of its own, and on it edges that meet are the very same.
        marks.extend(is_relevant(edges[seen.origin]).then(|| Mark::new(seen, edges, 0, 0.0)));
    });
    let all = tiles::gather(marks);
    let links = Links::new(&all);
    let whole = all.iter().flat_map(|first| Assembly::starting_at(&links, first, 0.0));
    let whole = whole.map(|symbol| (symbol.text(), symbol));
    if let Some((text, symbol)) =
        whole.max_by_key(|(text, symbol)| (text.is_some(), !symbol.is_light_on_dark()))
    {
        let outcome = text.ok_or(Reason::Check);
        return Some(attempt(edges, &symbol.rows[0], 0, true, symbol.is_light_on_dark(), outcome));
    }
    let rows = all.iter().map(|first| Row::follow(&links, first, 0.0, usize::MAX));
    // One character beside a finder is often chance.
    let longest =
        rows.filter(|row| row.tiles.len() > 1).max_by_key(|row| (row.tiles.len(), !row.is_backwards()))?;
    Some(attempt(edges, &longest, 0, false, false, Err(Reason::LineEnds)))
}

/// What line number `line`, whose `edges` these are, read of `row`. It has
/// that `outcome` if it read all of the row.
pub(super) fn attempt(
    edges: &[f32],
    row: &Row<'_>,
    line: usize,
    is_first_row: bool,
    light_on_dark: bool,
    outcome: Result<String, Reason>,
) -> Attempt {
    let on_line = |tile: &Tile| tile.marks.iter().find(|mark| mark.line == line).copied();
    let marks: Vec<Option<Mark>> = row.tiles.iter().map(|tile| on_line(tile)).collect();
    let mut parts = Vec::new();
    for (index, mark) in marks.iter().enumerate() {
        let Some(Mark { seen, .. }) = mark else { continue };
        let finder = seen.finder;
        let [finder_end, joint, end] = seen.bounds();
        // A part between two edges, which are counted in the finder's direction.
        let part = |role: Role, label: String, [from, to]: [isize; 2], pattern: Vec<u8>| {
            let counts = (0..=(to - from).abs()).map(|step| from + step * (to - from).signum());
            let places =
                counts.map(|count| edges.get(seen.edge(count)?).copied()).collect::<Option<Vec<f32>>>()?;
            let first_run = if to > from { from } else { from - 1 };
            Some(measured(
                role,
                label,
                &places,
                pattern,
                (finder.starts_dark == (first_run % 2 == 0)) != light_on_dark,
            ))
        };
        let ordered = |widths: &[u8], is_reversed: bool| {
            if is_reversed { widths.iter().rev().copied().collect() } else { widths.to_vec() }
        };
        let guard = |label: &str, bounds: [isize; 2]| {
            part(Role::Guard, label.to_owned(), bounds, vec![1; bounds[0].abs_diff(bounds[1])])
        };
        let outwards = (end - joint).signum();
        let is_leading = index % 2 == 0;
        // The outer element of a guard is left out where it is a space, which joins the paper.
        let guard_runs = |edge: isize, outwards: isize| {
            let first_run = if outwards > 0 { edge } else { edge - 1 };
            outwards * if (finder.starts_dark == (first_run % 2 == 0)) != light_on_dark { 1 } else { 2 }
        };

        let is_check = finder.form == Form::Expanded && is_first_row && index == 0;
        let role = if is_check { Role::Check } else { Role::Data };
        let counts_outwards = finder.form == Form::Limited && seen.side == Side::After;
        let pattern = ordered(seen.character.widths(), is_leading == counts_outwards);
        let character = part(
            role,
            seen.character.value.to_string(),
            if is_leading { [end, joint] } else { [joint, end] },
            pattern,
        );
        let [from, to] = if is_leading { [joint, finder_end] } else { [finder_end, joint] };
        let (role, label) = match finder.form {
            Form::Omni => (Role::Guard, format!("finder {}", finder.value)),
            Form::Limited => (Role::Check, finder.value.to_string()),
            Form::Expanded => {
                let is_mirrored = finder.starts_dark != light_on_dark;
                (
                    Role::Guard,
                    format!("finder {}{}", char::from(b'A' + finder.value), 1 + u8::from(is_mirrored)),
                )
            }
        };
        let middle = part(role, label, [from, to], ordered(finder.widths(), from > to));

        if index == 0 {
            parts.extend(guard("start", [end + guard_runs(end, outwards), end]));
        }
        match (is_leading, index.checked_sub(1).and_then(|leading| marks[leading])) {
            (true, _) => parts.extend([character, middle].into_iter().flatten()),
            (false, Some(_)) => parts.extend(character),
            (false, None) => parts.extend([middle, character].into_iter().flatten()),
        }
        if index + 1 == marks.len() {
            let (last, outwards) = if is_leading { (finder_end, -outwards) } else { (end, outwards) };
            parts.extend(guard("end", [last, last + guard_runs(last, outwards)]));
        }
    }
    let outcome = if marks.iter().all(Option::is_some) { outcome } else { Err(Reason::Pattern) };
    let outcome = outcome.map_err(|reason| failure(&parts, reason));
    let symbology = row.tiles[0].seen().finder.form.symbology();
    Attempt { symbology, backwards: row.is_backwards(), light_on_dark, parts, outcome }
}

fn measured(role: Role, label: String, places: &[f32], pattern: Vec<u8>, starts_with_bar: bool) -> PartTrace {
    let widths: Vec<f32> = places.array_windows().map(|[from, to]| (to - from).abs()).collect();
    let module = widths.iter().sum::<f32>() / f32::from(pattern.iter().sum::<u8>());
    let squares =
        widths.iter().zip(&pattern).map(|(width, &modules)| (width / module - f32::from(modules)).powi(2));
    let (start, end, error) = (places[0], places[places.len() - 1], squares.sum::<f32>().sqrt());
    PartTrace { role, label, set: None, start, end, starts_with_bar, widths, module, pattern, error }
}

/// A wrong check sum is the fault of all `parts`. Otherwise it is the first stretch that none covers.
fn failure(parts: &[PartTrace], reason: Reason) -> Failure {
    let (start, end) =
        (parts.first().map_or(0.0, |part| part.start), parts.last().map_or(0.0, |part| part.end));
    let gap = parts.array_windows().map(|[a, b]| (a.end, b.start)).find(|(from, to)| from != to);
    let (start, end) = match (reason, gap) {
        (Reason::Check, _) => (start, end),
        (_, Some(gap)) => gap,
        (_, None) if parts.first().is_some_and(|part| part.label != "start") => (start, start),
        (_, None) => (end, end),
    };
    Failure { start, end, reason }
}
