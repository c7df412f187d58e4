//! From what the user typed to a symbol, choosing the symbology where none is named.

use anyhow::{Context, anyhow, bail};
use guardbar_codes::meaning::{CheckSum, Fields, from_bracketed, interpret};
use guardbar_codes::{Family, MatrixOptions, Symbol, Symbology, code39, encode, gtin};

use super::barcode::Barcode;
use crate::tables::numbers;

/// How texts are to be encoded.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Request {
    /// If `None`, each text's form decides.
    pub symbology: Option<Symbology>,
    pub code39: code39::Options,
    pub matrix: MatrixOptions,
    /// Whether brackets and links are plain text, and not GS1 fields.
    pub literal: bool,
    /// Whether other barcodes on the item may have the GS1 fields that this one's need.
    pub partial: bool,
}

impl Request {
    pub fn symbol(&self, text: &str) -> anyhow::Result<Barcode> {
        let has_brackets = !self.literal && begins_with_identifier(text);
        Ok(match self.symbology {
            Some(chosen) if !chosen.is_drawn() => {
                bail!("{chosen} can be read but not drawn; Code 128 and Data Matrix hold the same GS1 fields")
            }
            Some(chosen) if chosen.family() == Family::Matrix => {
                if let Some(fields) = Fields::of_link(text).filter(|_| !self.literal) {
                    self.check(&fields).context("taken as a GS1 Digital Link")?;
                }
                let text = if has_brackets { self.gs1_text(text)? } else { text.into() };
                self.matrix.encode(chosen, &text)?.into()
            }
            None | Some(Symbology::Code128) if has_brackets => {
                encode(Symbology::Code128, &self.gs1_text(text)?)?.into()
            }
            _ => self.bars(text)?.into(),
        })
    }

    /// A warning if `text` has a whole product number where a longer one is expected. That is taken to lack its check
    /// digit, as one in ten such numbers does, and so becomes the number of another product.
    pub fn doubt(&self, text: &str) -> Option<String> {
        let (number, whole) = if !self.literal && begins_with_identifier(text) {
            let (_, field) = ["(01)", "(02)"].into_iter().find_map(|ai| text.split_once(ai))?;
            (number(field.split('(').next()?)?, Symbology::Ean13)
        } else {
            match self.symbology? {
                Symbology::Itf => (number(text)?, Symbology::Ean13),
                // Numbers for a shop's own goods are made up without a check digit.
                Symbology::Ean13 => {
                    (number(text).filter(|number| !number.starts_with('2'))?, Symbology::UpcA)
                }
                _ => return None,
            }
        };
        let is_whole = encode(whole, &number).is_ok_and(|symbol| symbol.text == number);
        is_whole.then(|| {
            format!(
                "{number} got a check digit, but is also a whole {whole}; for that product write 0{number}"
            )
        })
    }

    fn gs1_text(&self, written: &str) -> anyhow::Result<String> {
        let text =
            from_bracketed(written).context("taken as GS1 fields (mark it as literal for a plain text)")?;
        self.check(&Fields::of_text(&text))?;
        Ok(text)
    }

    fn check(&self, fields: &Fields) -> anyhow::Result<()> {
        match (fields.faults().first(), fields.lacks().first()) {
            (Some(fault), _) => bail!("{fault}"),
            (_, Some(lack)) if !self.partial => bail!("{lack}; add that, or mark this barcode as partial"),
            _ => Ok(()),
        }
    }

    fn bars(&self, text: &str) -> anyhow::Result<Symbol> {
        // In a symbology for text, 1000.0 may be meant as it stands.
        let is_for_numbers =
            self.symbology.is_none_or(|chosen| chosen.is_retail() || chosen == Symbology::Itf);
        let plain = match is_for_numbers {
            true => numbers::plain(text).map_err(|error| anyhow!("the number {text} {error}"))?,
            false => text.into(),
        };
        let text = if number(&plain).is_some_and(|digits| digits.len() >= 7) { &plain } else { text };
        let is_titled = ["ISBN", "ISSN", "ISMN"].iter().any(|title| text.to_uppercase().starts_with(title));
        if is_titled && self.symbology.is_none_or(|chosen| chosen == Symbology::Ean13) {
            return publication(text)
                .context("taken as the number of a publication (name a symbology for a text)");
        }
        match self.symbology {
            Some(Symbology::Code39) => Ok(code39::encode(text, self.code39)?),
            Some(chosen) if chosen.is_retail() || chosen == Symbology::Itf => {
                Ok(encode(chosen, &bare(text))?)
            }
            Some(chosen) => Ok(encode(chosen, text)?),
            None => match number_symbology(text) {
                Some(guess) => encode(guess, &bare(text))
                    .with_context(|| format!("taken as {guess} (name a symbology for another kind)")),
                None => {
                    encode(Symbology::Code128, text).context("taken as Code 128 (a QR Code holds any text)")
                }
            },
        }
    }
}

fn begins_with_identifier(text: &str) -> bool {
    let inside = text.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    inside.is_some_and(|(ai, _)| (2..=4).contains(&ai.len()) && is_number(ai))
}

/// The EAN-13 of an ISBN, ISSN or ISMN in any of its spellings.
fn publication(text: &str) -> anyhow::Result<Symbol> {
    let way = interpret(text)?.swap_remove(0);
    match way.check.filter(|check| check.is_right() == Some(false)).as_ref().map(CheckSum::verdict) {
        Some(verdict) => bail!("the check digit {verdict}; look for a typing error"),
        None => Ok(way.symbol),
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A number without the spaces and hyphens that group its digits.
fn bare(text: &str) -> String {
    text.replace(|character: char| character.is_whitespace() || character == '-', "")
}

/// The digits before any add-on, if the text is a number.
fn number(text: &str) -> Option<String> {
    text.split('+').next().map(bare).filter(|number| is_number(number))
}

/// The symbology of the GS1 number that has this many digits.
fn number_symbology(text: &str) -> Option<Symbology> {
    let number = number(text)?;
    match number.len() {
        // The likes of 123-4567 and 2026-03-31 are not product numbers.
        ..12 if text.contains('-') => None,
        8 if number.starts_with('0') && gtin(Symbology::UpcE, &number).is_some() => Some(Symbology::UpcE),
        7 | 8 => Some(Symbology::Ean8),
        11 => Some(Symbology::UpcA),
        // An EAN-13 that begins with 0 is a UPC-A, so nobody means that.
        12 if number.starts_with('0') || gtin(Symbology::UpcA, &number).is_some() => Some(Symbology::UpcA),
        12 | 13 => Some(Symbology::Ean13),
        14 => Some(Symbology::Itf),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_form_of_a_text_picks_its_symbology() {
        for (typed, symbology, text) in [
            ("8 710400 045533", Symbology::Ean13, "8710400045533"),
            ("872010000670", Symbology::Ean13, "8720100006703"),
            ("036000291452", Symbology::UpcA, "036000291452"),
            ("03600029145", Symbology::UpcA, "036000291452"),
            ("04252614", Symbology::UpcE, "04252614"),
            ("9638507", Symbology::Ean8, "96385074"),
            ("15400141288763", Symbology::Itf, "15400141288763"),
            ("isbn 0-8044-2957-x", Symbology::Ean13, "9780804429573"),
            ("(01)08710400045533(10)A7", Symbology::Code128, "010871040004553310A7"),
            ("2026-03-31", Symbology::Code128, "2026-03-31"),
            ("1001", Symbology::Code128, "1001"),
        ] {
            let symbol = Request::default().symbol(typed).unwrap();
            assert_eq!((symbol.symbology(), symbol.text()), (symbology, text));
        }
    }

    #[test]
    fn a_text_that_only_begins_like_a_number_is_told_the_way_out() {
        for (typed, remedy) in [("(555) 123-4567", "mark it as literal"), ("ISBN shelf", "name a symbology")]
        {
            let error = format!("{:#}", Request::default().symbol(typed).unwrap_err());
            assert!(error.contains(remedy), "{error}");
        }
    }

    #[test]
    fn a_whole_number_that_gets_a_check_digit_is_pointed_out() {
        for (symbology, typed, meant) in [
            (None, "(01)8710400045533(10)A7", Some("08710400045533")),
            (Some(Symbology::DataMatrix), "(02)8710400045533(37)6", Some("08710400045533")),
            (Some(Symbology::Itf), "8710400045533", Some("08710400045533")),
            (Some(Symbology::Ean13), "036000291452", Some("0036000291452")),
            (Some(Symbology::Ean13), "871040004553", None),
            (Some(Symbology::Itf), "871040004553", None),
            (None, "(01)0871040004553", None),
            (None, "(01)08710400045533", None),
            (None, "036000291452", None),
        ] {
            let doubt = Request { symbology, ..Request::default() }.doubt(typed);
            assert_eq!(doubt.as_ref().and_then(|doubt| doubt.split(' ').next_back()), meant, "{typed}");
        }
    }

    #[test]
    fn a_wrong_check_digit_is_never_printed() {
        for typed in ["8710400045534", "036000291453", "96385075", "ISBN 0-8044-2957-1", "(01)08710400045534"]
        {
            let error = Request::default().symbol(typed).unwrap_err();
            assert!(format!("{error:#}").contains("should be"), "{typed}: {error:#}");
        }
    }
}
