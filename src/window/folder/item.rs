//! A file of the folder: what was read in it, and what the user has added by hand.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, anyhow, bail};
use guardbar_codes::meaning::interpret;
use guardbar_codes::{Content, Symbol, Symbology, encode};
use guardbar_vision::{Options, Point, Scanner};
use image::RgbImage;
use serde::{Deserialize, Serialize};

use crate::batch::{Code, Media, Place, Record, Status, cut_around};
use crate::explain::Shot;
use crate::tables::numbers;

/// What the user did about a miss. This is stored, so a field is never renamed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Correction {
    /// Counted from 1. In a video it is 0, and `time_ms` tells the frame.
    page: usize,
    #[serde(default)]
    time_ms: u64,
    #[serde(flatten)]
    means: Means,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Means {
    Typed {
        symbology: String,
        text: String,
        addon: Option<String>,
        gs1: bool,
    },
    /// Two opposite corners of a box, in pixels. What lies in it is read anew each time.
    Boxed([[f32; 2]; 2]),
    /// The user has looked, and the file has no code. It is stored as an object, as the others are values.
    Codeless {},
}

/// A correction, and the codes that it gives.
#[derive(Debug, Clone)]
pub struct Fix {
    pub correction: Correction,
    pub codes: Vec<Code>,
}

impl Correction {
    fn at(place: Place, means: Means) -> Self {
        match place {
            Place::Page(index) => Self { page: index + 1, time_ms: 0, means },
            Place::Time(time) => Self { page: 0, time_ms: time.as_millis() as u64, means },
        }
    }

    pub fn place(&self) -> Place {
        self.page.checked_sub(1).map_or(Place::Time(Duration::from_millis(self.time_ms)), Place::Page)
    }

    pub fn area(&self) -> Option<[Point; 2]> {
        let Means::Boxed(corners) = self.means else { return None };
        Some(corners.map(|[x, y]| Point::new(x, y)))
    }

    /// Does again what the user once did.
    pub fn redo(self, media: &Media, options: &Options) -> anyhow::Result<Fix> {
        match self.area() {
            Some(area) => Ok(Fix::boxed(&media.picture(self.place())?, self.place(), area, options).0),
            None => Ok(Fix { codes: self.typed_code().into_iter().collect(), correction: self }),
        }
    }

    fn typed_code(&self) -> Option<Code> {
        let Means::Typed { symbology, text, addon, gs1 } = &self.means else { return None };
        let content = Content::new(symbology.parse().ok()?, text).with_gs1(*gs1);
        Some(Code { place: self.place(), content, addon: addon.clone(), detection: None })
    }
}

impl Fix {
    /// Reads a box with no limit on effort. It also gives the cutting, with the trace of that work.
    pub fn boxed(picture: &RgbImage, place: Place, area: [Point; 2], options: &Options) -> (Self, Shot) {
        let (cutting, origin) = cut_around(picture, &area);
        let (reading, luma) = Scanner::new(options.clone()).inspect_closely(&cutting);
        let codes = reading.detections.iter().cloned().map(|mut detection| {
            detection.corners = detection.corners.map(|corner| corner + origin);
            Code::read(place, detection)
        });
        let correction = Correction::at(place, Means::Boxed(area.map(|corner| [corner.x, corner.y])));
        let fix = Self { correction, codes: codes.collect() };
        (fix, Shot { picture: Arc::new(cutting), luma: Arc::new(luma), reading })
    }

    /// The user's word that the file has no code.
    pub fn codeless(place: Place) -> Self {
        Self { correction: Correction::at(place, Means::Codeless {}), codes: Vec::new() }
    }

    /// A product's number, which must pass its check; or, with a `symbology`, any text that it can hold.
    pub fn typed(typed: &str, symbology: Option<Symbology>, place: Place) -> anyhow::Result<Self> {
        let symbol = match symbology {
            Some(symbology) => encode(symbology, typed.trim())?,
            None => checked_number(typed)?,
        };
        let Symbol { symbology, text, addon, gs1, .. } = symbol;
        let means = Means::Typed {
            symbology: symbology.id().into(),
            text,
            addon: addon.map(|addon| addon.text),
            gs1,
        };
        let correction = Correction::at(place, means);
        Ok(Self { codes: correction.typed_code().into_iter().collect(), correction })
    }
}

/// The right check digit is not told: whoever has mistyped another digit would take it.
fn checked_number(typed: &str) -> anyhow::Result<Symbol> {
    let plain = numbers::plain(typed).map_err(|error| anyhow!("this number {error}"))?;
    let ways = interpret(&plain)
        .map_err(|error| anyhow!("{error}; for other text, choose its symbology beside Keep"))?;
    let verdicts: Vec<_> =
        ways.iter().map(|way| way.check.as_ref().map_or(Some(true), |check| check.is_right())).collect();
    match verdicts.iter().position(|&is_right| is_right == Some(true)) {
        Some(right) => ways.into_iter().nth(right).map(|way| way.symbol).context("that is no number"),
        None if verdicts.contains(&Some(false)) => {
            bail!("this number fails its check, so a digit is wrong or missing")
        }
        None => bail!("a digit is missing; type all of them, also those beside the bars"),
    }
}

#[derive(Debug, Clone)]
pub struct Item {
    /// With the codes of the fixes among its own.
    record: Record,
    read: Vec<Code>,
    fixes: Vec<Fix>,
}

impl Item {
    pub fn new(record: Record, fixes: Vec<Fix>) -> Self {
        Self { read: record.codes.clone(), record, fixes: Vec::new() }.with_fixes(fixes)
    }

    pub fn record(&self) -> &Record {
        &self.record
    }

    pub fn fixes(&self) -> &[Fix] {
        &self.fixes
    }

    /// The same file with other fixes.
    pub fn with_fixes(mut self, fixes: Vec<Fix>) -> Self {
        self.record.codes.clone_from(&self.read);
        for code in fixes.iter().flat_map(|fix| &fix.codes) {
            if !self.has(code) {
                self.record.codes.push(code.clone());
            }
        }
        self.record.codes.sort_by_key(|code| code.place);
        Self { fixes, ..self }
    }

    /// Whether the same was read in both without help, as it is in two copies of one file.
    pub fn reads_like(&self, other: &Self) -> bool {
        self.read.iter().map(|code| &code.content).eq(other.read.iter().map(|code| &code.content))
    }

    pub fn has(&self, code: &Code) -> bool {
        self.record.codes.iter().any(|known| is_same(known, code))
    }

    /// The index of the fix that says that the file has no code.
    pub fn codeless_fix(&self) -> Option<usize> {
        self.fixes.iter().position(|fix| matches!(fix.correction.means, Means::Codeless {}))
    }

    /// Whether it lacks a code, and the user has yet to see to that.
    pub fn is_miss(&self) -> bool {
        self.record.status() == Status::NoCode && self.codeless_fix().is_none()
    }

    /// What `fix` would add, in words. A box may take in codes that the file has already.
    pub fn gain(&self, fix: &Fix) -> Vec<String> {
        const MAX_CHARACTERS: usize = 40;
        fix.codes.iter().filter(|code| !self.has(code)).map(|code| code.gist(MAX_CHARACTERS)).collect()
    }

    /// The index of the fix that a code comes from, unless it was read without help.
    pub fn fix_of(&self, code: &Code) -> Option<usize> {
        let is_among = |codes: &[Code]| codes.iter().any(|other| is_same(other, code));
        self.fixes.iter().position(|fix| is_among(&fix.codes)).filter(|_| !is_among(&self.read))
    }
}

/// Two copies of a code in one picture are two codes.
fn is_same(one: &Code, other: &Code) -> bool {
    let lie_together = one.detection.as_ref().zip(other.detection.as_ref()).is_none_or(|(one, other)| {
        let ([a, b, c, _], [d, _, f, _]) = (one.corners, other.corners);
        a.lerp(c, 0.5).distance(d.lerp(f, 0.5)) < a.distance(b) / 2.0
    });
    one.place == other.place && one.content.text == other.content.text && lie_together
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_number_must_be_whole_and_pass_its_check() {
        let typed = |text, symbology| {
            let fix = Fix::typed(text, symbology, Place::Page(0)).map_err(|error| error.to_string())?;
            Ok::<_, String>(format!("{} {}", fix.codes[0].content.symbology, fix.codes[0].gist(99)))
        };
        assert_eq!(typed("8 710400 045533", None).unwrap(), "EAN-13 8710400045533");
        assert_eq!(typed("ISBN 0-306-40615-2 +51995", None).unwrap(), "EAN-13 9780306406157 +51995");
        assert_eq!(typed("PART-7", Some(Symbology::Code39)).unwrap(), "Code 39 PART-7");
        for (text, cause) in [
            ("8710400045534", "fails its check"),
            ("871040004553", "fails its check"),
            ("9638507", "missing"),
        ] {
            assert!(typed(text, None).unwrap_err().contains(cause), "{text}");
        }
    }

    #[test]
    fn corrections_are_read_as_they_were_first_stored() {
        let stored = r#"[{"page":1,"time_ms":0,"typed":{"symbology":"ean8","text":"96385074","addon":null,"gs1":false}},
            {"page":0,"time_ms":1500,"boxed":[[1.0,2.0],[30.0,40.5]]}]"#;
        let [typed, boxed]: [Correction; 2] = serde_json::from_str(stored).unwrap();
        assert_eq!(typed, Fix::typed("96385074", None, Place::Page(0)).unwrap().correction);
        assert_eq!(boxed.place(), Place::Time(Duration::from_millis(1500)));
        assert_eq!(boxed.area(), Some([Point::new(1.0, 2.0), Point::new(30.0, 40.5)]));
    }
}
