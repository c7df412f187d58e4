//! A barcode as bars and spaces, grouped into guards and characters.

use crate::Symbology;

/// The job of a part of a symbol.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It marks the start, the middle or the end.
    Guard,
    /// It carries the text.
    Data,
    /// It lets a reader test the rest.
    Check,
}

/// A guard or a character.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Its job.
    pub role: Role,
    /// What it stands for, such as `7`, `FNC1` or `start`.
    pub label: String,
    /// Its character set: `L`, `G` or `R`; for Code 128 `A`, `B` or `C`.
    pub set: Option<char>,
    /// Whether its first element is a bar.
    pub starts_with_bar: bool,
    /// The widths of its bars and spaces in modules. A wide element is 3.
    pub widths: Vec<u8>,
}

impl Part {
    pub(crate) fn guard(label: &str, starts_with_bar: bool, widths: &[u8]) -> Self {
        Self { starts_with_bar, ..Character::new(Role::Guard, label, None).part(widths) }
    }

    /// Its modules, `true` for ink.
    pub fn modules(&self) -> impl Iterator<Item = bool> {
        modules(&self.widths, self.starts_with_bar)
    }
}

/// The modules of bars and spaces that have these `widths`, `true` for ink.
pub fn modules(widths: &[u8], starts_with_bar: bool) -> impl Iterator<Item = bool> {
    let colours = [starts_with_bar, !starts_with_bar].into_iter().cycle();
    widths.iter().zip(colours).flat_map(|(&width, ink)| std::iter::repeat_n(ink, width.into()))
}

/// The small symbol to the right of an EAN or UPC.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Addon {
    /// Its two or five digits.
    pub text: String,
    /// The blank modules before it.
    pub gap: u8,
    /// Its guards and digits.
    pub parts: Vec<Part>,
}

/// A whole barcode.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// Its kind.
    pub symbology: Symbology,
    /// What a reader reports, with any check digit of EAN, UPC or ITF-14.
    pub text: String,
    /// Whether it is GS1-128.
    pub gs1: bool,
    /// Its guards and characters. Where one ends with a bar and the next begins with one, as in
    /// Code 39 and Codabar, a blank module parts them.
    pub parts: Vec<Part>,
    /// Its add-on.
    pub addon: Option<Addon>,
}

impl Symbol {
    pub(crate) fn new(symbology: Symbology, text: String, parts: Vec<Part>) -> Self {
        Self { symbology, text, gs1: false, parts, addon: None }
    }

    /// Each part, add-on included, with the module at which it begins.
    pub fn placed_parts(&self) -> Vec<(usize, &Part)> {
        let (mut placed, mut module) = (Vec::new(), 0);
        let addon = self.addon.iter().map(|addon| (addon.gap, &addon.parts));
        for (gap, parts) in [(0, &self.parts)].into_iter().chain(addon) {
            module += usize::from(gap);
            let mut after_bar = false;
            for part in parts {
                module += usize::from(after_bar && part.starts_with_bar);
                placed.push((module, part));
                module += part.modules().count();
                after_bar = part.modules().last() == Some(true);
            }
        }
        placed
    }

    /// The modules from the first bar to the last, add-on included; `true` for ink.
    pub fn modules(&self) -> Vec<bool> {
        let mut modules = Vec::new();
        for (first, part) in self.placed_parts() {
            modules.resize(first, false);
            modules.extend(part.modules());
        }
        modules
    }
}

/// Why a text cannot be made into a symbol.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// There is no text.
    #[error("there is nothing to encode; give a number or a text")]
    Empty,
    /// The symbology lacks a character.
    #[error("{symbology} cannot hold {character:?} there; it takes {allowed}")]
    #[non_exhaustive]
    Character {
        /// The symbology asked for.
        symbology: Symbology,
        /// The first character that it lacks.
        character: char,
        /// What it has.
        allowed: &'static str,
    },
    /// The text has the wrong length.
    #[error("{symbology} takes {wanted}, but this has {given}")]
    #[non_exhaustive]
    Length {
        /// The symbology asked for.
        symbology: Symbology,
        /// The length of the text.
        given: usize,
        /// The lengths that it takes.
        wanted: String,
    },
    /// A grid was asked of a symbology that has bars.
    #[error("{symbology} is no 2D code; choose QR Code or Data Matrix")]
    #[non_exhaustive]
    NoGrid {
        /// The symbology asked for.
        symbology: Symbology,
    },
    /// The check digit does not suit the other digits.
    #[error(
        "the check digit is {given} but should be {right}; look for a typing error, or leave it off to have it added"
    )]
    #[non_exhaustive]
    CheckDigit {
        /// The one in the text.
        given: u8,
        /// The one that suits the others.
        right: u8,
    },
    /// The symbology is a grid, or one that is only read.
    #[error("{symbology} cannot be drawn as a row of bars; choose another symbology")]
    #[non_exhaustive]
    NoBars {
        /// The symbology asked for.
        symbology: Symbology,
    },
}

impl EncodeError {
    pub(crate) fn character(symbology: Symbology, character: char, allowed: &'static str) -> Self {
        Self::Character { symbology, character, allowed }
    }
}

/// What the values of a symbol's characters say.
#[doc(hidden)]
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// Whether FNC1 comes first. That one is not in the text.
    pub gs1: bool,
    /// One for each value.
    pub characters: Vec<Character>,
}

/// What one value stands for.
#[doc(hidden)]
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Character {
    pub role: Role,
    pub label: String,
    pub set: Option<char>,
}

impl Character {
    pub(crate) fn new(role: Role, label: impl Into<String>, set: Option<char>) -> Self {
        Self { role, label: label.into(), set }
    }

    /// A label that can be seen, also for a space or a control character.
    pub(crate) fn label_of(character: char) -> String {
        match character {
            ' ' => "space".to_owned(),
            _ if character.is_control() => format!("\\x{:02x}", u32::from(character)),
            _ => character.to_string(),
        }
    }

    pub(crate) fn part(self, widths: &[u8]) -> Part {
        Part {
            role: self.role,
            label: self.label,
            set: self.set,
            starts_with_bar: true,
            widths: widths.to_vec(),
        }
    }
}

/// A table of widths from numbers whose decimal digits are the widths, as the standards print them.
pub(crate) const fn table<const ELEMENTS: usize, const VALUES: usize>(
    mut numbers: [u32; VALUES],
) -> [[u8; ELEMENTS]; VALUES] {
    let mut patterns = [[0; ELEMENTS]; VALUES];
    let mut cell = ELEMENTS * VALUES;
    while cell > 0 {
        cell -= 1;
        patterns[cell / ELEMENTS][cell % ELEMENTS] = (numbers[cell / ELEMENTS] % 10) as u8;
        numbers[cell / ELEMENTS] /= 10;
    }
    patterns
}
