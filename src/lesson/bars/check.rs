//! The sum that shows whether the characters were read right.

use guardbar_codes::ean::expand_upce;
use guardbar_codes::meaning::CheckSum;
use guardbar_codes::{code39, code93, code128};
use guardbar_vision::{Role, Symbology};

use super::characters::Hiding;
use super::read::{Part, Read};
use crate::lesson::figure::{Figure, LARGE, MEDIUM, Panel, Pen, Tone};
use crate::lesson::sentence::Sentence;
use crate::lesson::step::{Step, Topic};
use crate::lesson::words;

/// A weighted sum, and the check that it must agree with.
struct Sum {
    /// Each value with its weight.
    terms: Vec<(usize, usize)>,
    check: usize,
    /// What the sum is divided by to leave the check. Without one, sum and check end in 0 together.
    divisor: Option<usize>,
    how: Sentence,
}

/// The check of a read that matched all its characters.
pub fn step(read: &Read, photo: &Panel) -> Step {
    let Some(Sum { terms, check, divisor, how }) = sum(read) else {
        let figure = Figure::note(photo.clone(), words::no_check_note());
        return Step::new(Topic::Check, [words::no_check(read.symbology)], figure);
    };
    let products: Vec<usize> = terms.iter().map(|(value, weight)| value * weight).collect();
    let sum: usize = products.iter().sum();
    let is_right = divisor.map_or((sum + check).is_multiple_of(10), |divisor| sum % divisor == check);
    let (tone, mut chart) = (Tone::of_outcome(is_right), Panel::wide());

    let rows = (terms.len() + 1).div_ceil(20);
    let mut cards = chart.row(0.0..310.0).cells(terms.len() + 1, (terms.len() + 1).div_ceil(rows));
    for ((value, weight), card) in terms.iter().zip(&mut cards) {
        let card = card.inset(3.0);
        chart.wash(card, Tone::Muted);
        chart.figures(card.band(0.04..0.38).inset(3.0), 52.0, value, Tone::Text);
        chart.figures(card.band(0.38..0.62).inset(3.0), 26.0, format!("×{weight}"), Tone::Muted);
        chart.curve([card.at(0.15, 0.65), card.at(0.85, 0.65)], Tone::Muted, Pen::Solid);
        chart.figures(card.band(0.68..0.96).inset(3.0), LARGE, value * weight, Tone::Accent);
    }
    if let Some(card) = cards.next().map(|card| card.inset(3.0)) {
        chart.wash(card, tone);
        chart.figures(card.band(0.04..0.38).inset(3.0), 52.0, check, Tone::Text);
        chart.caption(card.band(0.38..0.62).inset(3.0), MEDIUM, words::check_card(), tone);
    }
    let addition = match rows {
        1 => format!("{} = {sum}", products.iter().map(usize::to_string).collect::<Vec<_>>().join(" + ")),
        _ => words::sum_is(sum).to_string(),
    };
    chart.figures(chart.row(330.0..400.0), 30.0, addition, Tone::Accent);
    let outcome = match divisor {
        None if is_right => words::ends_in_zero(sum, check, sum + check),
        None => words::does_not_end_in_zero(sum, check, sum + check),
        Some(divisor) if is_right => words::leaves_check(sum, divisor, check),
        Some(divisor) => words::leaves_other(sum, divisor, sum % divisor, check),
    };
    chart.caption(chart.row(410.0..490.0), LARGE + 4.0, outcome, tone);
    let moral = match (is_right, read.fault()) {
        (true, None) => words::check_holds(),
        (true, Some(_)) => words::other_check_fails(),
        (false, _) => words::check_fails(),
    };
    Step::new(Topic::Check, [how, moral], chart)
}

fn sum(read: &Read) -> Option<Sum> {
    let characters = read.characters();
    let has_check = read.fault().is_some() || characters.iter().any(|part| part.trace.role == Role::Check);
    match read.symbology {
        Symbology::Code128 => {
            // The start counts too, and the stop does not.
            let counted: Vec<&Part> = read.parts.split_last()?.1.iter().collect();
            tabled(&counted, &code128::PATTERNS, 103, |place, _| place.max(1), words::code128_check())
        }
        Symbology::Code93 => {
            let weight = |_, to_go: usize| (to_go - 1) % 20 + 1;
            tabled(characters.split_last()?.1, &code93::PATTERNS, 47, weight, words::code93_check())
        }
        Symbology::Code39 if has_check => {
            tabled(&characters, &code39::PATTERNS, 43, |_, _| 1, words::code39_check())
        }
        _ => {
            let digits = gs1_digits(read)?;
            let (&check, payload) = digits.split_last()?;
            let sum = CheckSum::gs1(payload, Some(check));
            // Only a carton's ITF has a check digit; in any other, a last digit is just a digit.
            if read.symbology == Symbology::Itf && (digits.len() != 14 || sum.is_right() != Some(true)) {
                return None;
            }
            let terms =
                payload.iter().zip(&sum.weights).map(|(&digit, &weight)| (digit.into(), weight.into()));
            let how =
                if read.symbology == Symbology::UpcE { words::upce_check() } else { words::gs1_check() };
            Some(Sum { terms: terms.collect(), check: check.into(), divisor: None, how })
        }
    }
}

/// A sum of rows of `table`. The last of `parts` is the check; `weight` gets each other one's place,
/// and its distance from the check.
fn tabled<const N: usize>(
    parts: &[&Part],
    table: &[[u8; N]],
    divisor: usize,
    weight: fn(usize, usize) -> usize,
    how: Sentence,
) -> Option<Sum> {
    let row = |part: &&Part| table.iter().position(|pattern| part.trace.pattern == pattern);
    let mut values = parts.iter().map(row).collect::<Option<Vec<usize>>>()?;
    let check = values.pop()?;
    let terms = values.iter().enumerate().map(|(place, &value)| (value, weight(place, values.len() - place)));
    Some(Sum { terms: terms.collect(), check, divisor: Some(divisor), how })
}

/// The digits that a GS1 check covers, those that have no bars included.
fn gs1_digits(read: &Read) -> Option<Vec<u8>> {
    let labels: String = read.characters().iter().map(|part| part.trace.label.as_str()).collect();
    let digits = labels.chars().map(|letter| letter.to_digit(10).map(|digit| digit as u8));
    let digits: Vec<u8> = digits.collect::<Option<_>>()?;
    let hidden = || Hiding::of(read).digit().map(|digit| digit as u8);
    match read.symbology {
        Symbology::UpcA if hidden()? == 0 => Some(digits),
        Symbology::Ean13 | Symbology::UpcA => Some([vec![hidden()?], digits].concat()),
        Symbology::UpcE => {
            let system = u8::from(Hiding::of(read).rows.starts_with('L'));
            Some([&expand_upce(system, digits.try_into().ok()?)[..], &[hidden()?]].concat())
        }
        Symbology::Ean8 | Symbology::Itf => Some(digits),
        _ => None,
    }
}
