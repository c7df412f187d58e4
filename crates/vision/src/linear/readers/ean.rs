//! EAN-13, UPC-A, EAN-8 and UPC-E.
//!
//! A digit is given by its *shape*, an index into [`SHAPES`]: 0 to 9 for sets L and R, and 10 to
//! 19 for set G. The digit vote and the fit speak of digits in the same way.

use guardbar_codes::ean::{FIRST_DIGIT_PARITY, L_WIDTHS, UPCE_PARITY, check_digit, expand_upce, spell};
use guardbar_codes::{Role, Symbology};

use super::reader::Reader;
use super::starts::{Starts, are_near};
use super::walk::{MAX_FIRST_WIDTH_CHANGE, MAX_WIDTH_CHANGE, QuietZone, START_TOLERANCE, Table, Walk};
use crate::Content;
use crate::lanes::Lanes;
use crate::{Options, Reason};

pub(super) const EAN_13: Reader = Reader {
    symbologies: &[Symbology::Ean13, Symbology::UpcA],
    min_runs: 11,
    may_start: may_start_long,
    read: read_ean13,
};
pub(super) const EAN_8: Reader =
    Reader { symbologies: &[Symbology::Ean8], min_runs: 43, may_start: may_start_short, read: read_ean8 };
pub(super) const UPC_E: Reader =
    Reader { symbologies: &[Symbology::UpcE], min_runs: 33, may_start: may_start_short, read: read_upce };

/// The standard asks for 7 to 11 modules, but packs are often printed with less, and three guards,
/// parity and a check digit leave little room for chance.
const LONG_QUIET_ZONE: QuietZone = QuietZone { usual: 1.7, at_border: 0.0 };
/// The short symbols have less to check.
pub(crate) const SHORT_QUIET_ZONE: QuietZone = QuietZone { usual: 3.2, at_border: 0.0 };

/// The modules of a digit.
pub(crate) const DIGIT_MODULES: usize = 7;

/// The widths of every shape.
pub(crate) const SHAPES: [[u8; 4]; 20] = {
    let mut shapes = [[0; 4]; 20];
    let mut digit = 0;
    while digit < 10 {
        let [a, b, c, d] = L_WIDTHS[digit];
        (shapes[digit], shapes[digit + 10]) = ([a, b, c, d], [d, c, b, a]);
        digit += 1;
    }
    shapes
};

pub(super) static ANY_SET: Table<4, 20> = Table::new(&SHAPES);
static SET_R: Table<4, 12> = Table::new(&L_WIDTHS);

/// The set of a shape: in the right half, where digits begin with a bar, set L is called R.
pub(crate) fn set_of(shape: u8, starts_with_bar: bool) -> char {
    match (shape >= 10, starts_with_bar) {
        (true, _) => 'G',
        (false, true) => 'R',
        (false, false) => 'L',
    }
}

/// One bit a shape, set for G, with the first in the highest place.
pub(crate) fn parity(shapes: &[u8]) -> u8 {
    shapes.iter().fold(0, |mask, &shape| mask << 1 | u8::from(shape >= 10))
}

/// A UPC-E of number system 1 begins with set L and is, bar for bar, the left half of an EAN-13.
pub(crate) fn may_be_half_of_ean13(shapes: &[u8], options: &Options) -> bool {
    shapes.len() == 6 && shapes[0] < 10 && options.wants(Symbology::Ean13)
}

/// The digits of a number, with those that the parity gives. A plain array, since the fit tries many.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Number {
    symbology: Symbology,
    digits: [u8; 13],
    length: usize,
}

impl Number {
    /// What 12 shapes (EAN-13), 8 (EAN-8) or 6 (UPC-E) spell, if parity and check digit hold.
    pub fn from_shapes(shapes: &[u8]) -> Result<Self, Reason> {
        let mut digits = [0; 13];
        let lead = usize::from(shapes.len() != 8);
        digits[lead..].iter_mut().zip(shapes).for_each(|(digit, shape)| *digit = shape % 10);
        let find = |table: &[u8; 10], mask: u8| {
            table.iter().position(|&known| known == mask).map(|digit| digit as u8)
        };
        let (symbology, length, expected) = match shapes.len() {
            12 if parity(&shapes[6..]) == 0 => {
                digits[0] = find(&FIRST_DIGIT_PARITY, parity(&shapes[..6])).ok_or(Reason::Parity)?;
                (Symbology::Ean13, 13, check_digit(&digits[..12]))
            }
            8 if parity(shapes) == 0 => (Symbology::Ean8, 8, check_digit(&digits[..7])),
            6 => {
                let system = u8::from(shapes[0] < 10);
                let mask = parity(shapes) ^ (system * 0b11_1111);
                (digits[0], digits[7]) = (system, find(&UPCE_PARITY, mask).ok_or(Reason::Parity)?);
                let six = std::array::from_fn(|place| digits[place + 1]);
                (Symbology::UpcE, 8, check_digit(&expand_upce(system, six)))
            }
            _ => return Err(Reason::Parity),
        };
        if digits[length - 1] == expected {
            Ok(Self { symbology, digits, length })
        } else {
            Err(Reason::Check)
        }
    }

    /// The value to report.
    pub fn value(&self, options: &Options) -> Content {
        let is_upca =
            self.symbology == Symbology::Ean13 && self.digits[0] == 0 && options.wants(Symbology::UpcA);
        let text = spell(&self.digits[usize::from(is_upca)..self.length]);
        Content::new(if is_upca { Symbology::UpcA } else { self.symbology }, text)
    }
}

#[inline(always)]
fn may_start_long(starts: &Starts<'_>) -> Lanes {
    // After such a margin, even one digit may count in the vote on digits.
    const WIDE_MARGIN: f32 = 3.0;
    let (module, begins, goes_on) = guard_and_digits(starts, LONG_QUIET_ZONE);
    begins & (goes_on | starts.margin.simd_ge(WIDE_MARGIN * module))
}

#[inline(always)]
fn may_start_short(starts: &Starts<'_>) -> Lanes {
    let (_, begins, goes_on) = guard_and_digits(starts, SHORT_QUIET_ZONE);
    begins & goes_on
}

/// The guard's module, whether margin, guard and first digit have their widths, and whether two more digits do.
#[inline(always)]
fn guard_and_digits(starts: &Starts<'_>, zone: QuietZone) -> (Lanes, Lanes, Lanes) {
    let [a, b, c, digits @ ..] = starts.runs::<15>();
    let module = (a + 2.0 * b + c) * 0.25;
    let width = |digit: usize| {
        digits[4 * digit] + digits[4 * digit + 1] + digits[4 * digit + 2] + digits[4 * digit + 3]
    };
    let (first, second, third) = (width(0), width(1), width(2));
    let begins = starts.margin.simd_ge(zone.usual * module)
        & (a - c).abs().simd_le(4.0 * START_TOLERANCE * module)
        & are_near(first, DIGIT_MODULES as f32 * module, MAX_FIRST_WIDTH_CHANGE);
    (module, begins, are_near(first, second, MAX_WIDTH_CHANGE) & are_near(second, third, MAX_WIDTH_CHANGE))
}

fn read_ean13(walk: &mut Walk<'_>, options: &Options) -> Result<Content, Reason> {
    start(walk, LONG_QUIET_ZONE)?;
    digits(walk, 6, &ANY_SET)?;
    if walk.steps[1..].iter().all(|step| step.value >= 10) {
        return walk.blame(1..7, Reason::Reversed);
    }
    walk.even_guard::<5>("centre")?;
    digits(walk, 6, &SET_R)?;
    walk.even_guard::<3>("end")?;
    walk.quiet_ahead(0, LONG_QUIET_ZONE)?;
    finish(walk, options)
}

fn read_ean8(walk: &mut Walk<'_>, options: &Options) -> Result<Content, Reason> {
    start(walk, SHORT_QUIET_ZONE)?;
    // Matching against set G as well keeps a symbol read from its end from passing for another.
    digits(walk, 4, &ANY_SET)?;
    walk.even_guard::<5>("centre")?;
    digits(walk, 4, &ANY_SET)?;
    walk.even_guard::<3>("end")?;
    end_of_short(walk)?;
    if walk.steps.iter().all(|step| step.role == Role::Guard || step.value >= 10) {
        return walk.blame(1..5, Reason::Reversed);
    }
    finish(walk, options)
}

fn read_upce(walk: &mut Walk<'_>, options: &Options) -> Result<Content, Reason> {
    start(walk, SHORT_QUIET_ZONE)?;
    digits(walk, 6, &ANY_SET)?;
    walk.even_guard::<6>("end")?;
    end_of_short(walk)?;
    if may_be_half_of_ean13(&walk.shapes(), options) {
        return walk.blame(1..7, Reason::Parity);
    }
    finish(walk, options)
}

#[inline(always)]
fn start(walk: &mut Walk<'_>, zone: QuietZone) -> Result<(), Reason> {
    walk.even_guard::<3>("start")?;
    walk.quiet_before(zone)
}

/// Only its guards tell a short symbol from a piece of a longer one, so they count towards its clarity.
fn end_of_short(walk: &mut Walk<'_>) -> Result<(), Reason> {
    // An outer bar that is a module too wide gives the start and the end these errors, and leaves half the clarity.
    const START_ERROR: f32 = 0.2;
    const END_ERROR: f32 = 0.4;
    let doubt = (walk.steps[0].error / START_ERROR).max(walk.steps[walk.steps.len() - 1].error / END_ERROR);
    walk.clarity = walk.clarity.min(1.0 - doubt / 2.0);
    walk.quiet_ahead(0, SHORT_QUIET_ZONE)
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(super) fn digits<const V: usize>(
    walk: &mut Walk<'_>,
    count: usize,
    shapes: &Table<4, V>,
) -> Result<(), Reason> {
    for _ in 0..count {
        let starts_with_bar = (walk.at - walk.start).is_multiple_of(2);
        let step = walk.modular(DIGIT_MODULES as f32, shapes)?;
        let digit = usize::from(step.value % 10);
        (step.label, step.set) =
            (Some("0123456789"[digit..=digit].into()), Some(set_of(step.value, starts_with_bar)));
    }
    Ok(())
}

fn finish(walk: &mut Walk<'_>, options: &Options) -> Result<Content, Reason> {
    let (shapes, last) = (walk.shapes(), walk.steps.len() - 2);
    // The check digit of UPC-E is in its parity, and has no bars of its own.
    let check = if shapes.len() == 6 {
        1..last + 1
    } else {
        walk.steps[last].role = Role::Check;
        last..last + 1
    };
    match Number::from_shapes(&shapes) {
        Ok(number) => Ok(number.value(options)),
        Err(Reason::Check) => walk.blame(check, Reason::Check),
        Err(reason) => walk.blame(1..7, reason),
    }
}
