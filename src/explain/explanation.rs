//! All that `explain` says about one typed number or one barcode in a picture.

use base64::prelude::{BASE64_STANDARD, Engine};
use guardbar_codes::meaning::{CheckSum, Code, Interpretation, Meaning, Region};
use guardbar_codes::{Content, MatrixSymbol, Symbol, Symbology, encode};
use guardbar_vision::{Detection, Method, Reading, SymbolTrace};
use serde::{Serialize, Serializer};

use super::bars::{Bars, clearest_line, clearest_rows, pixels_per_module};
use super::grid::{self, Modules};
use super::link::Link;
use super::wording;

#[derive(Debug, Serialize)]
pub struct Explanation {
    /// What it was taken for, which for an ISBN-10 is not its symbology.
    pub read_as: &'static str,
    #[serde(serialize_with = "by_name")]
    pub symbology: Symbology,
    /// With the right check digit.
    pub text: String,
    /// Of a 2D code in a picture, in Base64.
    pub bytes: Option<String>,
    /// Whether the text is whole, and marked as GS1 fields.
    #[serde(skip)]
    pub gs1: bool,
    pub gtin: Option<String>,
    pub addon: Option<String>,
    /// Whether it passes its checks; `None` if it was typed without a check digit.
    pub valid: Option<bool>,
    /// Its check is that of the number as it was typed.
    pub meaning: Meaning,
    pub link: Option<Link>,
    pub bars: Option<Bars>,
    pub grid: Option<Modules>,
    /// How the decoder came by it, if it is from a picture.
    pub read: Option<Evidence>,
}

#[derive(Debug, Serialize)]
pub struct Evidence {
    pub method: &'static str,
    /// The method and its figures, as a sentence.
    pub account: String,
    pub votes: u32,
    pub angle: u16,
    pub corners: [[i32; 2]; 4],
}

fn by_name<S: Serializer>(symbology: &Symbology, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(symbology.name())
}

fn validity(meaning: &Meaning) -> Option<bool> {
    let fields_are_sound = meaning.fields.iter().all(|field| field.problem.is_none());
    meaning.check.as_ref().map_or(Some(true), CheckSum::is_right).map(|right| right && fields_are_sound)
}

impl Explanation {
    pub fn of_typed(way: Interpretation, region: Option<&Region>) -> Self {
        let mut explanation = Self::of_symbol(&way.symbol, region);
        explanation.read_as = way.name;
        if way.check.as_ref().is_some_and(|check| check.modulus == 11) {
            // The sum of an ISBN-10 or an ISSN is now the main one, and need not be a fact as well.
            explanation.meaning.facts.retain(|fact| !fact.key.ends_with("_check"));
        }
        explanation.meaning.check = way.check.or(explanation.meaning.check);
        Self { valid: validity(&explanation.meaning), ..explanation }
    }

    pub fn of_symbol(symbol: &Symbol, region: Option<&Region>) -> Self {
        let content = Content::new(symbol.symbology, &symbol.text).with_gs1(symbol.gs1);
        let addon = symbol.addon.as_ref().map(|addon| addon.text.as_str());
        Self { bars: Some(Bars::of_symbol(symbol)), ..Self::of_content(&content, addon, region) }
    }

    pub fn of_matrix(symbol: &MatrixSymbol, region: Option<&Region>) -> Self {
        Self { grid: Some(Modules::of_symbol(symbol)), ..Self::of_content(&symbol.content(), None, region) }
    }

    fn of_content(content: &Content, addon: Option<&str>, region: Option<&Region>) -> Self {
        let mut code = Code::from(content);
        code.addon = addon;
        let meaning = Meaning::of(code, region);
        Self {
            read_as: code.carrier(),
            symbology: content.symbology,
            text: content.text.clone(),
            bytes: content.bytes.as_ref().map(|bytes| BASE64_STANDARD.encode(bytes)),
            gs1: content.gs1 && content.sequence.is_none(),
            gtin: content.gtin(),
            addon: addon.map(str::to_owned),
            valid: validity(&meaning),
            meaning,
            link: wording::link(content),
            bars: None,
            grid: None,
            read: None,
        }
    }

    /// One for each barcode of a reading that has its trace.
    pub fn of_reading(reading: &Reading, region: Option<&Region>) -> Vec<Self> {
        let trace = |index| reading.trace.symbols.iter().find(|trace| trace.detection == Some(index));
        let explain = |(index, detection)| Self::of_detection(detection, trace(index), region);
        reading.detections.iter().enumerate().map(explain).collect()
    }

    fn of_detection(detection: &Detection, trace: Option<&SymbolTrace>, region: Option<&Region>) -> Self {
        let Detection { symbology, text, addon, .. } = detection.clone();
        // Only a retail number has just one way of being printed.
        let whole = addon.iter().fold(text.clone(), |text, addon| format!("{text}+{addon}"));
        let symbol = encode(symbology, &whole).ok().filter(|_| symbology.is_retail());
        let bars = match trace.map(|trace| clearest_rows(trace, symbology)).filter(|rows| !rows.is_empty()) {
            Some(rows) => Some(Bars::of_trace(&rows, symbol.as_ref())),
            None => symbol.as_ref().map(Bars::of_symbol),
        };
        Self {
            bars,
            grid: trace.and_then(|trace| trace.grid.as_ref()).map(Modules::of_trace),
            read: trace.map(|trace| Evidence::new(detection, trace)),
            ..Self::of_content(&detection.content(), addon.as_deref(), region)
        }
    }
}

impl Evidence {
    fn new(detection: &Detection, trace: &SymbolTrace) -> Self {
        let votes = detection.votes;
        let (method, account) = match (detection.method, &trace.fit, &trace.grid) {
            (Method::GridFit, _, Some(grid)) => ("grid_fit", grid::account(grid)),
            (_, _, Some(grid)) => ("grid", grid::account(grid)),
            (Method::DigitVote, ..) => {
                let tally =
                    trace.digit_votes.iter().map(|digit| format!("{}:{}", digit.votes, digit.against));
                let tally = tally.collect::<Vec<_>>().join(" ");
                ("digit_vote", format!("The scanlines voted digit by digit. For and against: {tally}."))
            }
            (Method::Fit | Method::PooledFit, Some(fit), _) => (
                "fit",
                format!(
                    "Edges were too soft to measure, so the grey levels were fitted, with a blur of {:.2} modules. \
                     This number misses them by {:.1}% of the contrast; the next best, {}, by {:.1}%.",
                    fit.blur,
                    100.0 * fit.best.residual,
                    fit.runner_up.text,
                    100.0 * fit.runner_up.residual
                ),
            ),
            _ => {
                let scale = clearest_line(trace).map(|(line, parts)| {
                    format!(", at {:.1} pixels a module", pixels_per_module(line, parts))
                });
                let lines = match votes {
                    _ if detection.symbology.is_databar() => {
                        "Scanlines read the characters beside each finder pattern, and their check sum is right".into()
                    }
                    1 => "One scanline read it whole and the grey levels agreed".to_owned(),
                    _ => format!("{votes} scanlines read it whole and agreed"),
                };
                ("scanlines", format!("{lines}{}.", scale.unwrap_or_default()))
            }
        };
        let corners =
            detection.corners.map(|corner| [corner.x, corner.y].map(|pixels| pixels.round() as i32));
        Self { method, account, votes, angle: detection.angle.round() as u16 % 360, corners }
    }
}
