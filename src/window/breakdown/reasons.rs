//! Why a read can be believed, in words: the evidence, the parity pattern and the check.

use eframe::egui::{Label, RichText, TextStyle, TextWrapMode, Ui, WidgetText, vec2};
use guardbar_codes::meaning::CheckSum;
use guardbar_codes::{Role, Symbology, code128};
use guardbar_vision::{Detection, Method, SymbolTrace, Vote};

use super::cells::Cell;
use crate::window::theme;

/// The digits of the left half of an EAN-13, and all those of a UPC-E that have bars.
const PARITY_DIGITS: usize = 6;
const CODE128_MODULUS: usize = 103;
/// The sum of an EAN-13 fits a column of this width on one line.
const SUM_WIDTH: f32 = 256.0;
/// In less room than this the other columns would break their lines, and run out at the bottom.
const WIDTH_FOR_COLUMNS: f32 = 660.0;
/// The longest title fits.
const TITLE_WIDTH: f32 = 118.0;
const TYPE_SIZE: f32 = 13.5;

pub struct Reason {
    pub title: &'static str,
    pub lines: Vec<String>,
}

impl Reason {
    pub fn show(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.y = 2.0;
        theme::section(ui, self.title);
        self.lines.iter().for_each(|line| drop(ui.label(RichText::new(line).size(TYPE_SIZE))));
    }
}

pub fn show(ui: &mut Ui, reasons: &[Reason]) {
    if ui.available_width() < WIDTH_FOR_COLUMNS { show_rows(ui, reasons) } else { show_columns(ui, reasons) }
}

fn show_rows(ui: &mut Ui, reasons: &[Reason]) {
    ui.spacing_mut().item_spacing = vec2(theme::GAP / 2.0, 2.0);
    ui.spacing_mut().interact_size.y = 0.0;
    for reason in reasons {
        ui.horizontal_top(|ui| {
            let title = theme::section(ui, reason.title);
            ui.add_space((TITLE_WIDTH - title.rect.width()).max(0.0));
            // Where they do not fit side by side, each sentence gets a line, so that no sum is broken.
            let joined = |between| RichText::new(reason.lines.join(between)).size(TYPE_SIZE);
            let line = WidgetText::from(joined("   "));
            let width = line.into_galley(ui, Some(TextWrapMode::Extend), 0.0, TextStyle::Body).size().x;
            ui.add(Label::new(joined(if width <= ui.available_width() { "   " } else { "\n" })).wrap());
        });
    }
}

/// The last column has room for a sum.
fn show_columns(ui: &mut Ui, reasons: &[Reason]) {
    let room = ui.available_width() - theme::GAP * reasons.len() as f32;
    let last = (room / reasons.len() as f32).max(SUM_WIDTH.min(room / 2.0));
    let other = (room - last) / (reasons.len() - 1).max(1) as f32;
    ui.horizontal_top(|ui| {
        for (place, reason) in (1..).zip(reasons) {
            ui.vertical(|ui| {
                ui.set_width(if place == reasons.len() { last } else { other });
                reason.show(ui);
            });
        }
    });
}

pub fn of(detection: &Detection, trace: Option<&SymbolTrace>, cells: &[Cell]) -> Vec<Reason> {
    let evidence = trace.map(|trace| evidence(detection, trace));
    [evidence, parity(detection, cells).or_else(|| databar_build(detection)), Some(check(detection, cells))]
        .into_iter()
        .flatten()
        .collect()
}

fn evidence(detection: &Detection, trace: &SymbolTrace) -> Reason {
    let lines = match (detection.method, &trace.fit) {
        (Method::Fit | Method::PooledFit, Some(fit)) => vec![
            format!("Through a blur of {:.1} modules.", fit.blur),
            "This fits the grey levels best.".into(),
        ],
        (Method::DigitVote, _) => vec!["Around the damage: scanlines voted on each digit.".into()],
        (_, fit) => {
            let is_fitted = fit.as_ref().is_some_and(|fit| fit.accepted && fit.best.text == detection.text);
            let agreeing = trace.lines.iter().filter(|line| line.vote == Vote::Agrees).count();
            let witness = match agreeing {
                _ if is_fitted => Some("The grey levels confirm it."),
                2.. => Some("Separate scanlines agree."),
                _ => None,
            };
            ["By the widths of its bars."].into_iter().chain(witness).map(String::from).collect()
        }
    };
    Reason { title: "How it was read", lines }
}

fn parity(detection: &Detection, cells: &[Cell]) -> Option<Reason> {
    let sets: String = cells.iter().filter_map(|cell| cell.set).take(PARITY_DIGITS).collect();
    let (first, last) = (detection.text.chars().next()?, detection.text.chars().last()?);
    let (title, lines) = match detection.symbology {
        _ if sets.len() < PARITY_DIGITS => return None,
        Symbology::Ean13 => {
            ("First digit", ["It has no bars.".into(), format!("Sets {sets} stand for {first}.")])
        }
        Symbology::UpcA => ("Sets", [format!("Sets {sets} stand for 0."), "That makes it a UPC-A.".into()]),
        Symbology::UpcE => (
            "First and last digit",
            ["They have no bars.".into(), format!("Sets {sets} stand for {first} and {last}.")],
        ),
        _ => return None,
    };
    Some(Reason { title, lines: lines.into() })
}

fn databar_build(detection: &Detection) -> Option<Reason> {
    let words = match detection.symbology {
        Symbology::DataBar => "Its four values are the digits of one large number, the GTIN.",
        Symbology::DataBarLimited => "Its two values are the digits of one large number, the GTIN.",
        Symbology::DataBarExpanded => "Each value is 12 bits of the packed GS1 fields.",
        _ => return None,
    };
    Some(Reason { title: detection.symbology.name(), lines: vec![words.into()] })
}

fn check(detection: &Detection, cells: &[Cell]) -> Reason {
    let has_check = cells.iter().any(|cell| cell.role == Role::Check);
    let (title, lines) = match (detection.symbology, detection.gtin()) {
        (Symbology::Code128, _) => ("Check character", code128_sum(cells).unwrap_or_default()),
        (Symbology::DataBar, _) => (
            "Check sum",
            vec!["The two finders spell a weighted sum of all widths, modulo 79. It is right.".into()],
        ),
        (Symbology::DataBarLimited, _) => (
            "Check sum",
            vec!["The middle pattern is a weighted sum of all widths, modulo 89. It is right.".into()],
        ),
        (Symbology::DataBarExpanded, _) => (
            "Check character",
            vec![
                "The first holds the length, and a weighted sum of all widths, modulo 211. Both are right."
                    .into(),
            ],
        ),
        (Symbology::Code93, _) => (
            "Check characters",
            vec!["The last two are weighted sums of the rest, modulo 47. Both are right.".into()],
        ),
        (Symbology::Code39, _) if has_check => {
            ("Check character", vec!["The last is the sum of the rest, modulo 43. It is right.".into()])
        }
        (symbology, Some(gtin)) if symbology.is_retail() || symbology == Symbology::Itf => {
            // The check digit of a UPC-E is that of the UPC-A which it abbreviates.
            let is_short = symbology == Symbology::UpcE;
            let title = if is_short { "Check, as a UPC-A" } else { "Check digit" };
            (title, gs1_sum(if is_short { &gtin[2..] } else { &detection.text }))
        }
        _ => ("Check", vec!["No check character is used here, so the scanlines had to agree.".into()]),
    };
    Reason { title, lines }
}

fn gs1_sum(number: &str) -> Vec<String> {
    let digits: Vec<u8> = number.chars().filter_map(|digit| Some(digit.to_digit(10)? as u8)).collect();
    let Some((&given, payload)) = digits.split_last() else { return Vec::new() };
    let check = CheckSum::gs1(payload, Some(given));
    let terms = |wanted| {
        let digits = check.digits.iter().zip(&check.weights).filter(|&(_, &weight)| weight == wanted);
        digits.map(|(digit, _)| digit.to_string()).collect::<Vec<_>>().join("+")
    };
    let sum = check.sum();
    vec![
        format!("3×({}) + {} = {sum}.", terms(3), terms(1)),
        format!("{sum} + {given} = {}, a multiple of 10.", sum + u32::from(given)),
    ]
}

fn code128_sum(cells: &[Cell]) -> Option<Vec<String>> {
    let value = |cell: &Cell| code128::PATTERNS.iter().position(|pattern| cell.pattern == pattern);
    let check = cells.iter().position(|cell| cell.role == Role::Check)?;
    let terms = cells[..check].iter().enumerate().map(|(place, cell)| Some(place.max(1) * value(cell)?));
    let (sum, given) = (terms.sum::<Option<usize>>()?, value(&cells[check])?);
    Some(vec![
        format!("Each value times its place adds up to {sum}."),
        format!(
            "{sum} = {}×{CODE128_MODULUS} + {given}, and the check character is {given}.",
            sum / CODE128_MODULUS
        ),
    ])
}
